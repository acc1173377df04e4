#pragma once

#include "core/base/task.h"
#include "core/data/view.h"

#include <array>
#include <string_view>

namespace flingbn::cli {

enum class FigureKind {
    Network,
    Matrix,
    Basis,
    Traces,
    Effect,
    Comparison,
    Groups,
    Differences,
    Test,
    Report,
    Adjacency,
    Draws,
    Lags,
    Hidden,
    Opinions,
    Quality,
    Fitted,
    Subjects,
    Joint,
    Difference,
    Summary,
    Validation,
    Shareable,
    Planning
};

inline constexpr auto figureKindNames = std::to_array<std::string_view>(
    {"network", "matrix",   "basis",     "traces",     "effect",  "comparison", "groups",    "differences",
     "test",    "report",   "adjacency", "draws",      "lags",    "hidden",     "opinions",  "quality",
     "fitted",  "subjects", "joint",     "difference", "summary", "validation", "shareable", "planning"});

/// The arguments of `figure`. Whatever is empty comes from the analysis's saved view.
struct FigureRequest {
    std::string analysis;
    std::string out;
    std::string fit;
    std::string edge;
    std::string variable;
    std::string subject;
    std::optional<FigureKind> kind;
    std::optional<double> threshold;
    std::optional<double> falseRate;
    std::optional<EdgeMeasure> measure;
    std::optional<NetworkKind> network;
    std::optional<NetworkLayout> layout;
    std::optional<NodeSizing> sizing;
    std::optional<Interval> band;
    std::optional<double> moment;
    std::optional<double> interval;
    bool colourRegions = false;
    bool hideUncertain = false;
    bool hideHidden = false;
    bool modelAlone = false;
    bool paperColours = false;
    bool plainEdges = false;
    bool caption = false;
    bool withIds = false;
    std::optional<JournalPreset> preset;
    std::optional<double> widthMm;
    std::optional<double> heightMm;
    std::optional<double> fontPoints;
    std::optional<int> dpi;
};

/// Writes the file, and warns if its text would be hard to read. Needs a QGuiApplication.
void writeFigure(const FigureRequest& request, const Task& task);

} // namespace flingbn::cli
