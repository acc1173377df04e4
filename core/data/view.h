#pragma once

#include "core/data/input_settings.h"

#include <map>
#include <optional>
#include <set>
#include <string>

// How a result is shown and exported. None of it changes a fit.
namespace flingbn {

enum class NetworkLayout {
    Automatic, ///< The scalp if most variables are electrodes, otherwise Layered or, for many variables, Force.
    Scalp,
    Layered,
    Force,
    Circle,
    Matrix,
    BrainSide, ///< Brain regions from the side. Scalp shows them from above.
};

/// What the threshold applies to.
enum class EdgeMeasure {
    Probability,
    Stability,   ///< The share of refits on subsets of the subjects that find the edge.
    Sensitivity, ///< The share of refits with other settings that find it.
};

/// Which network of a fit with effects in time is shown.
enum class NetworkKind {
    Effects, ///< The delayed and the same-time ones together.
    Delayed,
    SameTime,
    Between, ///< The links between subjects' levels.
};

enum class NodeSizing { Equal, InDegree, OutDegree };

/// Which edges of the focused variable stay in view.
enum class Neighbourhood { Everything, Causes, Effects, CausesAndEffects };

/// A place in a layout, x to the right and y down. Layouts span about -1 to 1; the head is the unit circle.
struct NodePoint {
    double x = 0;
    double y = 0;
    bool operator==(const NodePoint&) const = default;
};

enum class JournalPreset { Custom, Nature, Plos, Elsevier };
enum class ImageFormat { Pdf, Svg, Png, Tiff };

struct ExportChoices {
    JournalPreset preset = JournalPreset::Custom;
    ImageFormat format = ImageFormat::Pdf;
    double widthMm = 183;
    std::optional<double> heightMm; ///< If empty, the height that suits the figure.
    double fontPoints = 8;
    int dpi = 600; ///< For PNG and TIFF.
    bool operator==(const ExportChoices&) const = default;
};

struct View {
    double threshold = 0.5;
    std::optional<double> falseRate; ///< If set, the threshold follows from this expected false discovery rate.
    EdgeMeasure measure = EdgeMeasure::Probability;
    NetworkLayout layout = NetworkLayout::Automatic;
    /// Nodes that are held in place, by layout (never Automatic) and variable name.
    std::map<NetworkLayout, std::map<std::string, NodePoint>> positions;
    bool uncertainLinks = true; ///< Draw links whose direction does not pass the threshold.
    bool modelAlone = false;    ///< Show the model's own probabilities, without the checks of direction.
    bool hiddenCauses = true;   ///< Ring the variables that hidden causes act on.
    bool strengths = true;      ///< Draw the size of each effect by width, and its sign by colour.
    bool colourRegions = false;
    NodeSizing sizing = NodeSizing::Equal;
    std::string focus; ///< A variable's name, or empty.
    Neighbourhood neighbourhood = Neighbourhood::Everything;
    bool paperColours = false; ///< Compare in black, red and green.
    ExportChoices exporting;
    NetworkKind network = NetworkKind::Effects;
    std::optional<Interval> band; ///< Hz. A network from trials is shown for these frequencies alone,
    std::optional<double> moment; ///< or for the window of time whose middle is nearest to this, against the baseline.
    std::optional<double> interval; ///< Effects in time are given this long after a push, and otherwise at their onset.
    std::set<std::string> hidden;   ///< Variables that are left out of the figure, with their edges.
    std::map<std::string, std::string> nodeGroups; ///< A variable, and the group whose colour its node takes.
    bool withIds = false;                          ///< A report names and lists the subjects. It is never saved.
    bool operator==(const View&) const = default;
};

} // namespace flingbn
