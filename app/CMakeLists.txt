find_package(CLI11 REQUIRED)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(flingbn-cli ${cli_sources})
flingbn_compile_by_folder(flingbn-cli ${cli_sources})
target_link_libraries(flingbn-cli PRIVATE flingbn_jobs flingbn_figures CLI11::CLI11)
target_compile_options(flingbn-cli PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(flingbn WIN32 MACOSX_BUNDLE window/main.cpp)
target_link_libraries(flingbn PRIVATE flingbn_window)
set_target_properties(flingbn PROPERTIES MACOSX_BUNDLE_BUNDLE_NAME FLiNG-BN MACOSX_BUNDLE_GUI_IDENTIFIER org.flingbn.flingbn
                                         MACOSX_BUNDLE_SHORT_VERSION_STRING ${PROJECT_VERSION})

if(WIN32)
    foreach(program flingbn flingbn-cli)
        target_sources(${program} PRIVATE ../resources/utf8.$<IF:$<BOOL:${MINGW}>,rc,manifest>)
    endforeach()
endif()
