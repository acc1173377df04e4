flingbn_layer(figures USES results evidence PUBLIC Qt6::Gui PRIVATE Qt6::Svg)
flingbn_layer(widgets USES figures PUBLIC Qt6::Widgets)
flingbn_layer(document USES widgets jobs)
flingbn_layer(parts USES document)
flingbn_layer(pages USES parts PRIVATE Qt6::Charts)
flingbn_layer(window USES pages)

foreach(layer widgets document parts pages window)
    set_target_properties(flingbn_${layer} PROPERTIES AUTOMOC ON)
    # Widget code gains nothing from the slower optimisation levels.
    target_compile_options(flingbn_${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
flingbn_precompile(painting flingbn_figures)
flingbn_precompile(widgets flingbn_widgets flingbn_document flingbn_parts flingbn_pages flingbn_window)

# Help shows the manual from within the program, so it needs no installed files.
file(GLOB manual CONFIGURE_DEPENDS ../docs/*.md ../docs/images/*.png)
qt_add_resources(flingbn_window manual PREFIX / BASE ${PROJECT_SOURCE_DIR}
                 FILES ${manual} ${PROJECT_SOURCE_DIR}/resources/flingbn.svg ${PROJECT_SOURCE_DIR}/resources/about.md)
