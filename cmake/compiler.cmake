set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

if(MSVC)
    message(FATAL_ERROR "The kernels use the vector extensions of GCC and Clang. Build with g++ or clang++.")
endif()

# A newer compiler's new warnings must not stop a user's build.
option(FLINGBN_WERROR "Treat warnings as errors" OFF)
if(DEFINED ENV{FLINGBN_WERROR})
    set(FLINGBN_WERROR $ENV{FLINGBN_WERROR} CACHE BOOL "Treat warnings as errors" FORCE)
endif()
# Designated initialisers may leave members at their defaults.
add_compile_options(-Wall -Wextra $<$<BOOL:${FLINGBN_WERROR}>:-Werror> -Wno-missing-field-initializers)
# Clang finds a deprecated call inside GCC 12's own stable_sort. A build with GCC still reports ours.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

if(FLINGBN_SANITIZE)
    # Instrumented code makes GCC report uninitialised values inside Eigen and the standard library.
    add_compile_options(-O2 -g1 -fsanitize=${FLINGBN_SANITIZE} -fno-sanitize-recover=all
                        $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
    add_compile_definitions(FLINGBN_SANITIZED _GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${FLINGBN_SANITIZE})
endif()

# With a base directory, checkouts in different folders share one cache.
find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
                                    CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${CCACHE})
endif()
