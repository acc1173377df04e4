# cmake -DFOLDERS=a,b -DALLOWED=core/a,core/b -P check_layer.cmake
#
# Fails if a source under FOLDERS includes a header of the project from outside ALLOWED.
string(REPLACE "," ";" folders ${FOLDERS})
string(REPLACE "," "|" allowed ${ALLOWED})
foreach(folder IN LISTS folders)
    file(GLOB_RECURSE sources ${folder}/*.cpp ${folder}/*.h)
    foreach(source IN LISTS sources)
        file(STRINGS ${source} includes REGEX "^#include (\"|<(app|core|ui|tests)/)")
        list(FILTER includes EXCLUDE REGEX "^#include \"(${allowed})/[^.]*\\.h\"")
        if(includes)
            message(SEND_ERROR "${source} reaches outside the layers that it may use: ${includes}")
        endif()
    endforeach()
endforeach()
