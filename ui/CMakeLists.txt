flingbn_layer(figures USES results PUBLIC Qt6::Gui PRIVATE Qt6::Svg)

flingbn_layer(window FOLDERS window pages widgets USES figures workflow PUBLIC Qt6::Widgets PRIVATE Qt6::Charts)
set_target_properties(flingbn_window PROPERTIES AUTOMOC ON)
# Widget code gains nothing from the slower optimisation levels.
target_compile_options(flingbn_window PRIVATE $<$<CONFIG:Release>:-O1>)

# Help shows the manual from within the program, so it needs no installed files.
file(GLOB manual CONFIGURE_DEPENDS ../docs/*.md ../docs/images/*.png ../README.md)
qt_add_resources(flingbn_window manual PREFIX / BASE ${PROJECT_SOURCE_DIR}
                 FILES ${manual} ${PROJECT_SOURCE_DIR}/resources/flingbn.svg ${PROJECT_SOURCE_DIR}/resources/about.md)
