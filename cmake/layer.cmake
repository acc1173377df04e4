# flingbn_compile_by_folder(TARGET sources...)
#
# Compiles each folder's sources as one, so that the templates they share are compiled once. Names in unnamed
# namespaces must therefore differ within a folder. A source with options of its own is compiled alone.
function(flingbn_compile_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${FLINGBN_UNITY} UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS ARGN)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

# flingbn_layer(NAME [FOLDERS ...] [USES layers...] [PUBLIC libraries...] [PRIVATE libraries...])
#
# Makes the static library flingbn_NAME from the sources under FOLDERS (by default the folder NAME).
# USES lists the layers that it may call, with those that they use. Including a header of any other fails the build.
function(flingbn_layer name)
    cmake_parse_arguments(LAYER "" "" "FOLDERS;USES;PUBLIC;PRIVATE" ${ARGN})
    if(NOT LAYER_FOLDERS)
        set(LAYER_FOLDERS ${name})
    endif()
    set(sources)
    foreach(folder IN LISTS LAYER_FOLDERS)
        file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
        list(APPEND sources ${found})
    endforeach()
    file(RELATIVE_PATH place ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
    list(TRANSFORM LAYER_FOLDERS PREPEND ${place}/ OUTPUT_VARIABLE allowed)
    list(TRANSFORM LAYER_USES PREPEND flingbn_)
    foreach(used IN LISTS LAYER_USES)
        get_target_property(theirs ${used} FLINGBN_FOLDERS)
        list(APPEND allowed ${theirs})
    endforeach()
    list(REMOVE_DUPLICATES allowed)
    list(JOIN allowed "," allowedText)
    list(JOIN LAYER_FOLDERS "," foldersText)
    set(check ${PROJECT_SOURCE_DIR}/cmake/check_layer.cmake)
    add_custom_command(OUTPUT ${name}.checked
                       COMMAND ${CMAKE_COMMAND} -DFOLDERS=${foldersText} -DALLOWED=${allowedText} -P ${check}
                       COMMAND ${CMAKE_COMMAND} -E touch ${CMAKE_CURRENT_BINARY_DIR}/${name}.checked
                       WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} DEPENDS ${sources} ${check} VERBATIM
                       COMMENT "Checking what the layer ${name} includes")

    add_library(flingbn_${name} STATIC ${sources})
    # What the tests share may use any layer.
    if(NOT place STREQUAL "tests")
        target_sources(flingbn_${name} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${name}.checked)
    endif()
    set_target_properties(flingbn_${name} PROPERTIES FLINGBN_FOLDERS "${allowed}")
    flingbn_compile_by_folder(flingbn_${name} ${sources})
    target_include_directories(flingbn_${name} PUBLIC ${PROJECT_SOURCE_DIR})
    target_link_libraries(flingbn_${name} PUBLIC ${LAYER_USES} ${LAYER_PUBLIC} PRIVATE ${LAYER_PRIVATE})
endfunction()

# flingbn_precompile(NAME targets...)
#
# Compiles cmake/precompiled/NAME.h once, for the first target that asks, and lets later ones share it. They must have
# the same optimisation level.
function(flingbn_precompile name)
    foreach(target IN LISTS ARGN)
        get_property(owner GLOBAL PROPERTY FLINGBN_PRECOMPILED_${name})
        if(owner)
            target_precompile_headers(${target} REUSE_FROM ${owner})
        else()
            target_precompile_headers(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled/${name}.h)
            set_property(GLOBAL PROPERTY FLINGBN_PRECOMPILED_${name} ${target})
        endif()
    endforeach()
endfunction()
