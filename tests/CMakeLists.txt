find_package(Qt6 REQUIRED COMPONENTS Test)

pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET libarchive)
flingbn_layer(support USES simulation PUBLIC Qt6::Core PRIVATE PkgConfig::ARCHIVE)

# flingbn_tests(FOLDER libraries...) makes a program and a CTest entry of each *_test.cpp in FOLDER.
function(flingbn_tests folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
    foreach(source IN LISTS sources)
        get_filename_component(name ${source} NAME_WE)
        add_executable(${name} ${source})
        set_target_properties(${name} PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
        target_link_libraries(${name} PRIVATE flingbn_support Qt6::Test ${ARGN})
        target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
        add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
        # The window remembers things, and tests must not touch what it remembers for the user.
        set(home ${CMAKE_CURRENT_BINARY_DIR}/home/${name})
        set_tests_properties(${name} PROPERTIES TIMEOUT 900
                             ENVIRONMENT "QT_QPA_PLATFORM=offscreen;XDG_CONFIG_HOME=${home};XDG_DATA_HOME=${home}")
    endforeach()
endfunction()

flingbn_tests(core/data flingbn_data)
flingbn_tests(core/numeric flingbn_numeric)
flingbn_tests(core/model flingbn_model)
flingbn_tests(core/io flingbn_io)
flingbn_tests(core/prepare flingbn_prepare)
flingbn_tests(core/pilot flingbn_pilot)
flingbn_tests(core/sampler flingbn_sampler)
flingbn_tests(core/runs flingbn_runs flingbn_posterior)
flingbn_tests(core/posterior flingbn_runs flingbn_posterior)
flingbn_tests(core/results flingbn_results)
flingbn_tests(core/workflow flingbn_workflow)
flingbn_tests(ui/figures flingbn_figures flingbn_workflow)
flingbn_tests(ui/window flingbn_window)
flingbn_tests(ui/pages flingbn_window)
flingbn_tests(ui/widgets flingbn_window)
flingbn_tests(app flingbn_workflow)

add_subdirectory(benchmarks)
add_subdirectory(fuzz)

add_executable(screenshots EXCLUDE_FROM_ALL screenshots/screenshots.cpp)
target_link_libraries(screenshots PRIVATE flingbn_window Qt6::Test)
