#include "core/prepare/spatial_steps.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/data/recording.h"
#include "core/data/scalp_regions.h"
#include "core/numeric/spherical_splines.h"
#include "core/prepare/variable_choice.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace flingbn {
namespace {

constexpr double headRadiusCm = 9.5;
constexpr std::size_t leastForSplines = 8;

void requireSplines(std::size_t placed, const std::string& step) {
    if (placed < leastForSplines) {
        throw Error(step + " needs at least " + std::to_string(leastForSplines) +
                    " sound channels with a known place on the scalp, and there are " + std::to_string(placed) +
                    ". Positions can come from a file" + flagHint("--positions") + ".");
    }
}

Matrix rowsOf(const Matrix& matrix, std::span<const int> rows) {
    Matrix part(static_cast<int>(rows.size()), matrix.columns());
    for (int i = 0; i < part.rows(); ++i) {
        std::ranges::copy(matrix.row(rows[i]), part.row(i).begin());
    }
    return part;
}

void setRows(Matrix& matrix, std::span<const int> rows, const Matrix& part) {
    for (int i = 0; i < part.rows(); ++i) {
        std::ranges::copy(part.row(i), matrix.row(rows[i]).begin());
    }
}

Vector meanOfRows(const Matrix& matrix, std::span<const int> rows) {
    Vector mean(matrix.columns());
    std::ranges::for_each(rows, [&](int row) { addScaled(mean, 1.0 / rows.size(), matrix.row(row)); });
    return mean;
}

// Electrodes with names of the 10-05 system are held in its ideal form, whose equator runs through the nasion and the
// ears. On the sphere that fits a real head, it runs through Fpz, T7 and Oz, which are 72 degrees from that form's
// crown.
std::vector<Position> placesOnHead(const Montage& montage, const std::vector<int>& rows) {
    std::vector<std::string> names(rows.size());
    std::ranges::transform(rows, names.begin(), [&](int row) { return montage.channels[row].name; });
    const bool ideal = std::ranges::any_of(standardPositions(names), &std::optional<Position>::has_value);
    std::vector<Position> places = montage.positionsOf(rows);
    for (Position& p : std::span(places).first(ideal ? places.size() : 0)) {
        const double polar = std::acos(std::clamp(p.z, -1.0, 1.0)) * 90 / 72;
        const double azimuth = std::atan2(p.y, p.x);
        p = {std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth), std::cos(polar)};
    }
    return places;
}

bool usesAverage(const InputSettings& settings) {
    return std::ranges::count(settings.reference, "average") > 0;
}

} // namespace

SpatialSteps::SpatialSteps(const InputSettings& settings, const Montage& montage)
    : settings_(settings), montage_(montage), placed_(montage.placed(montage.scalp)) {
    for (const std::string& name : settings.interpolate) {
        if (!isOneOf(name, {"bad", "auto"})) {
            named_.push_back(rowOf(name));
            if (!montage.channels[named_.back()].position) {
                throw Error(inQuotes(name) + " cannot be interpolated, because its place on the scalp is not known.");
            }
        }
    }
    if (usesAverage(settings)) {
        reference_ = montage.scalp;
    } else {
        std::ranges::transform(settings.reference, std::back_inserter(reference_),
                               [this](const auto& name) { return rowOf(name); });
    }
    if (settings.laplacian) {
        if (std::ranges::any_of(montage.scalp, [&](int row) { return montage.channels[row].unit.ends_with("m²"); })) {
            throw Error("These channels hold current source density already, so the surface Laplacian" +
                        flagHint("--laplacian") + " must not be applied again.");
        }
        requireSplines(placed_.size(), "The surface Laplacian");
        laplacian_ = surfaceLaplacian(placesOnHead(montage, placed_), headRadiusCm);
    }
    planRegions();
}

int SpatialSteps::rowOf(const std::string& name) const {
    return requireVariable(namesOf(montage_.channels), name, "channel");
}

void SpatialSteps::planRegions() {
    for (const NamedValue& region : settings_.regions) {
        std::vector<int> rows;
        std::ranges::for_each(words(region.value, ","),
                              [&](std::string_view name) { rows.push_back(rowOf(std::string(name))); });
        if (rows.empty() || trimmed(region.name).empty()) {
            throw Error("A region needs a name and at least one channel.");
        }
        addRegion(region.name, rows);
    }
    const std::vector<Variable> kept(montage_.channels.begin(), montage_.channels.begin() + montage_.kept);
    const std::vector<ScalpRegion> regions =
        settings_.standardRegions ? scalpRegions(kept) : std::vector(kept.size(), ScalpRegion::Unplaced);
    std::map<ScalpRegion, std::vector<int>> rowsIn;
    for (int row = 0; row < montage_.kept; ++row) {
        rowsIn[regions[row]].push_back(row);
    }
    if (settings_.standardRegions && rowsIn.begin()->first == ScalpRegion::Unplaced) {
        throw Error("The usual regions need channels with a known place on the scalp" + flagHint("--positions") + ".");
    }
    for (const auto& [region, rows] : rowsIn) {
        if (region != ScalpRegion::Unplaced) {
            addRegion(regionName(region), rows);
        } else if (settings_.regions.empty()) {
            std::ranges::for_each(rows, [this](int row) { addRegion(montage_.channels[row].name, {row}); });
        }
    }
    std::vector<std::string> names = namesOf(outputs_);
    if (const std::vector<std::string> repeated = makeUnique(names); !repeated.empty()) {
        throw Error("Two regions are named " + inQuotes(repeated.front()) + ".");
    }
}

void SpatialSteps::addRegion(const std::string& name, const std::vector<int>& rows) {
    Variable region = montage_.channels[rows.front()];
    region.name = name;
    if (settings_.laplacian && region.unit == microvolts && std::ranges::count(placed_, rows.front()) > 0) {
        region.unit += "/cm²";
    }
    if (rows.size() > 1) {
        Position sum = {0, 0, 0};
        for (const Position& p : montage_.positionsOf(montage_.placed(rows))) {
            sum = {sum.x + p.x, sum.y + p.y, sum.z + p.z};
        }
        const double length = std::hypot(sum.x, sum.y, sum.z);
        region.position =
            length > 1e-6 ? std::optional(Position{sum.x / length, sum.y / length, sum.z / length}) : std::nullopt;
    }
    outputs_.push_back(std::move(region));
    members_.push_back(rows);
}

std::vector<int> SpatialSteps::rebuilt(const std::vector<int>& marked) const {
    std::set<int> rows(named_.begin(), named_.end());
    std::ranges::copy(montage_.placed(marked), std::inserter(rows, rows.end()));
    return {rows.begin(), rows.end()};
}

void SpatialSteps::rebuild(const std::vector<int>& rows, Matrix& matrix) const {
    std::vector<int> sound = placed_;
    std::erase_if(sound, [&](int row) { return std::ranges::count(rows, row) > 0; });
    requireSplines(sound.size(), "Interpolation");
    setRows(matrix, rows,
            splineInterpolation(montage_.positionsOf(sound), montage_.positionsOf(rows)) * rowsOf(matrix, sound));
}

// A channel in another unit, such as a temperature, has no reference.
void SpatialSteps::subtractReference(Matrix& matrix) const {
    const Vector mean = meanOfRows(matrix, reference_);
    for (int row = 0; row < matrix.rows(); ++row) {
        if (montage_.channels[row].unit == montage_.channels[reference_.front()].unit) {
            addScaled(matrix.row(row), -1, mean);
        }
    }
}

Matrix SpatialSteps::matrix(const std::vector<int>& rebuiltRows, const IndependentComponents* components) const {
    if (rebuiltRows.empty() && components == nullptr && reference_.empty() && !settings_.laplacian &&
        !settings_.standardRegions && settings_.regions.empty()) {
        return {};
    }
    Matrix mixing = identity(static_cast<int>(montage_.channels.size()));
    if (components != nullptr) {
        std::vector<int> rows;
        std::ranges::for_each(components->channels,
                              [&](const Variable& channel) { rows.push_back(rowOf(channel.name)); });
        for (const int removed : components->removed) {
            for (int i = 0; i < std::ssize(rows); ++i) {
                for (int j = 0; j < std::ssize(rows); ++j) {
                    mixing(rows[i], rows[j]) -= components->maps(removed, i) * components->unmixing(removed, j);
                }
            }
        }
    }
    if (!rebuiltRows.empty()) {
        rebuild(rebuiltRows, mixing);
    }
    if (!reference_.empty()) {
        subtractReference(mixing);
    }
    if (settings_.laplacian) {
        setRows(mixing, placed_, laplacian_ * rowsOf(mixing, placed_));
    }
    Matrix result(static_cast<int>(members_.size()), mixing.columns());
    for (int output = 0; output < result.rows(); ++output) {
        std::ranges::copy(meanOfRows(mixing, members_[output]), result.row(output).begin());
    }
    return result;
}

void SpatialSteps::describe(Journal& journal) const {
    if (!reference_.empty()) {
        journal.step("Channels were re-referenced to " +
                     (usesAverage(settings_) ? "the average of " + countText(std::ssize(reference_), "channel")
                                             : listText(settings_.reference)) +
                     ".");
    }
    if (settings_.laplacian) {
        journal.step("The surface Laplacian (current source density) was computed from " +
                     countText(std::ssize(placed_), "channel") +
                     " by spherical splines (Perrin et al. 1989; order 4, smoothing 0.00001, head radius 9.5 cm).");
        if (placed_.size() < 32) {
            journal.notice(
                "With fewer than 32 channels the surface Laplacian is coarse, most of all at the cap's edge.");
        }
    }
    if (settings_.standardRegions || !settings_.regions.empty()) {
        std::vector<std::string> regions = namesOf(outputs_);
        for (std::size_t r = 0; r < regions.size(); ++r) {
            regions[r] += " (" + countText(std::ssize(members_[r]), "channel") + ")";
        }
        journal.step("Channels were averaged into regions: " + fullList(regions) + ".");
    }
}

bool usesWholeScalp(const InputSettings& settings) {
    return usesAverage(settings) || !settings.interpolate.empty() || settings.removeBlinks || settings.laplacian;
}

std::vector<std::string> channelsNamedForSteps(const InputSettings& settings) {
    std::vector<std::string> names;
    std::ranges::copy_if(settings.reference, std::back_inserter(names),
                         [](const auto& name) { return name != "average"; });
    std::ranges::copy_if(settings.interpolate, std::back_inserter(names),
                         [](const auto& name) { return !isOneOf(name, {"bad", "auto"}); });
    for (const NamedValue& region : settings.regions) {
        std::ranges::for_each(words(region.value, ","), [&](std::string_view name) { names.emplace_back(name); });
    }
    return names;
}

} // namespace flingbn
