find_package(benchmark QUIET)

# flingbn_benchmark(NAME libraries...) makes the program bin/NAME from NAME.cpp. CTest does not run it.
function(flingbn_benchmark name)
    add_executable(${name} ${name}.cpp)
    target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

flingbn_benchmark(accuracy_benchmark flingbn_jobs flingbn_support)
flingbn_benchmark(engines_benchmark flingbn_jobs flingbn_figures flingbn_support)
flingbn_benchmark(shuffle_benchmark flingbn_runs flingbn_simulation flingbn_posterior)
if(benchmark_FOUND)
    flingbn_benchmark(kernel_benchmark flingbn_sampler flingbn_simulation benchmark::benchmark)
    flingbn_benchmark(threshold_frame_benchmark flingbn_window flingbn_support benchmark::benchmark)
    flingbn_benchmark(reading_benchmark flingbn_jobs flingbn_support benchmark::benchmark)
endif()
