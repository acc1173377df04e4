find_package(CLI11 REQUIRED)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(flingbn-cli ${cli_sources})
target_link_libraries(flingbn-cli PRIVATE flingbn_workflow flingbn_figures CLI11::CLI11)
target_compile_options(flingbn-cli PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(flingbn WIN32 window/main.cpp)
target_link_libraries(flingbn PRIVATE flingbn_window)
