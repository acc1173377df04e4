flingbn_layer(figures USES results PUBLIC Qt6::Gui PRIVATE Qt6::Svg)

flingbn_layer(window FOLDERS window pages widgets USES figures workflow PUBLIC Qt6::Widgets PRIVATE Qt6::Charts)
set_target_properties(flingbn_window PROPERTIES AUTOMOC ON)
# Widget code gains nothing from the slower optimisation levels.
target_compile_options(flingbn_window PRIVATE $<$<CONFIG:Release>:-O1>)
