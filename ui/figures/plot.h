#pragma once

#include "core/base/grid.h"
#include "ui/figures/figure.h"

#include <optional>
#include <string>
#include <utility>
#include <vector>

// General plots. Fill in a value, and turn it into a Figure.
namespace flingbn {

struct PlotAxis {
    std::string label;
    /// If empty, what the data need. Data beyond a given range are cut off.
    std::optional<std::pair<double, double>> range;
    std::vector<std::string> categories; ///< Names for the values 0, 1, 2..., shown in place of numbers.
    bool wholeNumbers = false;           ///< Put ticks only at whole numbers.
};

enum class Mark { Line, DashedLine, Points, Bars };

struct PlotSeries {
    std::string label; ///< For the legend, where a repeated label stands once. If empty it has no entry.
    Mark mark = Mark::Line;
    std::vector<double> x;
    std::vector<double> y;     ///< A value that is not finite leaves a gap.
    std::vector<double> lower; ///< With `upper`, a band around a line. Otherwise empty.
    std::vector<double> upper;
    int colour = 0;     ///< For FigureStyle::colour.
    bool faint = false; ///< Thin and pale, for one of many curves.
    Pointed owner;      ///< What pointing at it names.
};

/// A dashed reference line across the plot.
struct PlotGuide {
    enum Kind { Horizontal, Vertical, Diagonal };
    Kind kind = Horizontal;
    double at = 0; ///< Not used by the diagonal, which is y = x.
    std::string label;
};

/// A shaded stretch of the horizontal axis.
struct PlotShade {
    double from = 0;
    double to = 0;
    std::string label;
};

struct Plot {
    std::string title;
    PlotAxis x;
    PlotAxis y;
    std::vector<PlotSeries> series; ///< Later ones are drawn on top.
    std::vector<PlotGuide> guides;
    std::vector<PlotShade> shades;
    bool legend = true;
    double aspect = 0.62; ///< The height that suits it, over its width.
};

FigurePointer plotFigure(Plot plot);

struct HeatMap {
    std::string title;
    /// Columns run left to right over x.range or x.categories. Rows run upwards over y.range, or downwards over
    /// y.categories. A range gives the first and last cells' centres.
    PlotAxis x;
    PlotAxis y;
    Grid<double> values; ///< A value that is not finite leaves its cell blank.
    std::string valueLabel;
    std::vector<std::pair<int, int>> dots;               ///< The row and column of each cell to mark with a dot.
    std::string dotLabel;                                ///< What a dot means, for the legend.
    std::optional<std::pair<double, double>> valueRange; ///< If empty, what the values need.
    bool diverging = false;                              ///< Blue below zero and red above it.
    bool squareCells = false;
    double aspect = 0.75;
    Grid<double> strengths; ///< From 0 (paper) to 1 (full colour) for each cell; all 1 if empty.
};

FigurePointer heatMapFigure(HeatMap map);

/// Figures in a grid of as many columns as suit the size. `lettered` marks them a, b, c... in print.
FigurePointer panelsFigure(std::vector<FigurePointer> panels, bool lettered = false);

/// "Time (s)", or the name alone where there is no unit.
std::string labelWithUnit(const std::string& name, const std::string& unit);

} // namespace flingbn
