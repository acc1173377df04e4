#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace flingbn {

/// A direction from the centre of the head, of unit length: x to the right ear, y to the nose, z to the crown.
struct Position {
    double x = 0;
    double y = 0;
    double z = 1;
    bool operator==(const Position&) const = default;
};

struct TrialMoments;

/// What a subject's single trials held beyond their average, if it has any. Copies share it.
struct Trials {
    std::shared_ptr<const TrialMoments> moments;
    bool operator==(const Trials& other) const;
};

/// One independent unit of the sample: a person, or one of a person's trials.
struct Subject {
    std::string name;
    std::string group;  ///< Empty if there are no groups.
    std::string person; ///< Shared by subjects that are one person under different conditions; otherwise empty.
    Trials trials;
    bool operator==(const Subject&) const = default;
};

/// What a variable is, as far as that bears on how it is modelled. The reader sets it.
enum class VariableKind {
    Measurement,
    Scalp,  ///< A signal on the scalp, which picks up the same sources as the others at once.
    Region, ///< A part of the brain, whose signal is estimated from the scalp.
    Rating, ///< Ordered categories.
    Count,
    /// A yes or no, fitted as a number. It is what happened that acts, and a latent tendency would seem to follow its
    /// own effects, which record what happened.
    Binary,
    Input,   ///< An amount that is given at a moment, such as a dose. None is given at any other time.
    Fixed,   ///< A trait or an arm: one value for each subject.
    Event,   ///< One value at the end of follow-up: 1 if the event ended it, and otherwise 0.
    Endpoint ///< A number, or a yes or no, that is known when the curves have ended.
};

inline constexpr auto variableKindNames = std::to_array<std::string_view>(
    {"measurement", "scalp", "region", "rating", "count", "binary", "input", "fixed", "event", "endpoint"});

struct Variable {
    std::string name;
    std::string unit;                 ///< Empty if unknown.
    std::optional<Position> position; ///< Set for an electrode with a known place on the scalp.
    std::string label;                ///< What the user calls it, if not by its name.
    VariableKind kind = VariableKind::Measurement;
    /// The words of a rating or a trait that was read as text, in order. A rating's values count them from 1, and a
    /// trait's from 0.
    std::vector<std::string> levels;
    std::optional<double> limit;                 ///< Values at or below it were too small to be detected.
    std::optional<std::array<double, 3>> centre; ///< Of a region, in MNI millimetres.
    bool responds = false;                       ///< An input that is adjusted to the subject's state.
    bool operator==(const Variable&) const = default;
};

/// How the time axis is labelled: "Time" in "s", or "day" with no unit.
struct TimeAxis {
    std::string name = "Time";
    std::string unit;
    bool operator==(const TimeAxis&) const = default;
};

/// A curve for each subject and variable. Times rise strictly, values are finite, and a curve may be empty.
/// All text is UTF-8. Curves with the same times share one copy of them, called a grid.
class CurveSet {
public:
    CurveSet() = default;
    /// Every curve starts empty.
    CurveSet(std::vector<Subject> subjects, std::vector<Variable> variables, TimeAxis timeAxis = {});

    int subjectCount() const { return static_cast<int>(subjects_.size()); }
    int variableCount() const { return static_cast<int>(variables_.size()); }
    const std::vector<Subject>& subjects() const { return subjects_; }
    const std::vector<Variable>& variables() const { return variables_; }
    const TimeAxis& timeAxis() const { return timeAxis_; }
    void setTimeAxis(TimeAxis axis) { timeAxis_ = std::move(axis); }
    Subject& subject(int index) { return subjects_[index]; }
    Variable& variable(int index) { return variables_[index]; }

    void setCurve(int subject, int variable, std::span<const double> times, std::vector<double> values);
    std::span<const double> times(int subject, int variable) const { return grids_[at(subject, variable).grid]; }
    std::span<const double> values(int subject, int variable) const { return at(subject, variable).values; }
    std::span<double> values(int subject, int variable) { return curves_[index(subject, variable)].values; }

    /// Two curves with the same grid number have the same times.
    int gridNumber(int subject, int variable) const { return at(subject, variable).grid; }
    /// Whether every curve has the same, non-empty times.
    bool sharesOneGrid() const { return sharesOneGrid(variableCount()); }
    /// The same of the first so many variables.
    bool sharesOneGrid(int variables) const;
    /// The earliest and latest time of any curve, or {0, 0} if all are empty.
    std::pair<double, double> timeRange() const;
    long long observationCount() const;

    /// The groups' names, in order of first appearance.
    std::vector<std::string> groups() const;
    /// The subjects of a group, or all of them for an empty name.
    std::vector<int> subjectsOf(const std::string& group) const;
    CurveSet withSubjects(std::span<const int> subjects) const;

    bool operator==(const CurveSet& other) const;

private:
    struct Curve {
        int grid = 0;
        std::vector<double> values;
    };

    std::size_t index(int subject, int variable) const { return subject * variables_.size() + variable; }
    const Curve& at(int subject, int variable) const { return curves_[index(subject, variable)]; }
    int gridFor(std::span<const double> times);

    std::vector<Subject> subjects_;
    std::vector<Variable> variables_;
    TimeAxis timeAxis_;
    std::vector<std::vector<double>> grids_ = {{}};
    std::vector<Curve> curves_;
};

} // namespace flingbn
