# flingbn_layer(NAME [FOLDERS ...] [USES layers...] [PUBLIC libraries...] [PRIVATE libraries...])
#
# Makes the static library flingbn_NAME from the sources under FOLDERS (by default the folder NAME).
# USES lists the layers that it may call, which is what keeps dependencies pointing one way.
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
    list(TRANSFORM LAYER_USES PREPEND flingbn_)
    add_library(flingbn_${name} STATIC ${sources})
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
