add_library(flingbn_fuzz_targets STATIC targets.cpp)
target_link_libraries(flingbn_fuzz_targets PUBLIC flingbn_import flingbn_support)
flingbn_tests(. flingbn_fuzz_targets)

if(FLINGBN_SANITIZE MATCHES "fuzzer")
    add_custom_target(fuzzers)
    foreach(name delimited workbook ods xls rdata rows edf brainvision fif gdf neuroscan egi mff xdf npy objects
                 headset uci positions)
        add_executable(fuzz_${name} entry.cpp)
        target_compile_definitions(fuzz_${name} PRIVATE FUZZ_TARGET="${name}")
        target_link_libraries(fuzz_${name} PRIVATE flingbn_fuzz_targets -fsanitize=fuzzer)
        add_dependencies(fuzzers fuzz_${name})
    endforeach()
else()
    # Compiled here too, so that it cannot fall behind.
    add_library(flingbn_fuzz_entry OBJECT entry.cpp)
    target_compile_definitions(flingbn_fuzz_entry PRIVATE FUZZ_TARGET="edf")
    target_include_directories(flingbn_fuzz_entry PRIVATE ${PROJECT_SOURCE_DIR})
endif()
