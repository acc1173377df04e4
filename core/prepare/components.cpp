#include "core/prepare/components.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/channel_names.h"
#include "core/numeric/independent_components.h"
#include "core/prepare/component_kinds.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace flingbn {
namespace {

constexpr int mostComponents = 15;
constexpr int leastChannels = 8;
constexpr double leastSeconds = 8;
constexpr double shownSeconds = 10;

void centreOnMean(std::span<double> values) {
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
    std::ranges::for_each(values, [=](double& value) { value -= mean; });
}

Matrix centredRows(const SlowSignal& signal, const std::vector<int>& rows) {
    Matrix data(static_cast<int>(rows.size()), signal.values.columns());
    for (int c = 0; c < data.rows(); ++c) {
        std::ranges::copy(signal.values.row(rows[c]), data.row(c).begin());
        centreOnMean(data.row(c));
    }
    return data;
}

std::vector<int> rowsOfComponents(const IndependentComponents& found, const Montage& montage) {
    const std::vector<std::string> names = namesOf(montage.channels);
    std::vector<int> rows(found.channels.size());
    std::ranges::transform(found.channels, rows.begin(),
                           [&](const Variable& own) { return findName(names, own.name); });
    return rows;
}

void requireEnoughSignal(const SlowSignal& signal, const std::vector<int>& rows) {
    if (std::ssize(rows) < leastChannels || signal.values.columns() < leastSeconds * signal.rate) {
        throw Error("Removing blinks needs at least " + std::to_string(leastChannels) + " channels and " +
                    numberText(leastSeconds) + " seconds. Reject the epochs that hold them instead" +
                    flagHint("--reject-above") + ".");
    }
}

Matrix shownCourses(const Matrix& courses, int leading, double rate) {
    const int length = std::min(courses.columns(), static_cast<int>(shownSeconds * rate));
    const std::span<const double> course = courses.row(leading);
    const auto peak =
        static_cast<int>(std::ranges::max_element(course, {}, [](double v) { return std::abs(v); }) - course.begin());
    const int start = std::min(peak / length * length, courses.columns() - length);
    Matrix shown(courses.rows(), length);
    for (int k = 0; k < shown.rows(); ++k) {
        std::ranges::copy(courses.row(k).subspan(start, length), shown.row(k).begin());
    }
    return shown;
}

int numberedComponent(std::string_view word, int count) {
    const double number = parseNumber(word).value_or(0);
    if (number < 1 || number > count || number != std::floor(number)) {
        throw Error("The components are numbered from 1 to " + std::to_string(count) + ", so " + inQuotes(word) +
                    " cannot be removed.");
    }
    return static_cast<int>(number) - 1;
}

// As in CORRMAP (Viola et al. 2009), the same source has the same map in any decomposition.
int componentWithMap(const IndependentComponents& found, const std::string& text) {
    const std::vector<std::string> names = namesOf(found.channels);
    std::vector<int> columns;
    Vector wanted;
    for (const std::string_view item : words(text, ",")) {
        const std::size_t colon = item.rfind(':');
        const std::optional<double> weight =
            colon == std::string::npos ? std::nullopt : parseNumber(item.substr(colon + 1));
        if (const int column = findName(names, item.substr(0, colon)); weight && column >= 0) {
            columns.push_back(column);
            wanted.push_back(*weight);
        }
    }
    if (2 * std::ssize(columns) < leastChannels) {
        throw Error("A component's map needs the weights of several of its channels, as in Fp1:1,Fp2:0.9,F3:0.3,O1:0.");
    }
    centreOnMean(wanted);
    Vector likeness;
    for (int k = 0; k < found.maps.rows(); ++k) {
        Vector own(columns.size());
        std::ranges::transform(columns, own.begin(), [&](int column) { return found.maps(k, column); });
        centreOnMean(own);
        likeness.push_back(std::abs(cosine(own, wanted)));
    }
    const auto best = std::ranges::max_element(likeness);
    if (*best < 0.9) {
        throw Error("No component now has the map that was chosen for removal: the nearest correlates with it at " +
                    fixedText(*best, 2) + ". Choose the components again" + flagHint("--components") + ".");
    }
    return static_cast<int>(best - likeness.begin());
}

std::string rangeOfCounts(const std::vector<long long>& counts) {
    const auto [fewest, most] = std::ranges::minmax(counts);
    return (fewest == most ? "" : std::to_string(fewest) + " to ") + countText(most, "component");
}

std::string removedKindsText(const std::vector<IndependentComponents>& people) {
    std::vector<std::string> kinds;
    for (const auto kind : {ComponentKind::Eye, ComponentKind::Heart, ComponentKind::Muscle, ComponentKind::Brain}) {
        long long count = 0;
        for (const IndependentComponents& found : people) {
            count += std::ranges::count(found.removed, kind, [&](int k) { return found.kinds[k]; });
        }
        const std::string name(kind == ComponentKind::Brain ? "other" : componentKindNames[static_cast<int>(kind)]);
        kinds.insert(kinds.end(), count > 0 ? 1 : 0, countText(count, name + " component"));
    }
    return fullList(kinds);
}

} // namespace

IndependentComponents findComponents(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows,
                                     const Task& task) {
    requireEnoughSignal(signal, rows);
    const Matrix data = centredRows(signal, rows);
    const Matrix covariance = data * transposed(data) / data.columns();
    const Eigensystem system = eigensystem(covariance);
    // ICA wants about twenty samples for each weight.
    const auto rank =
        std::ranges::count_if(system.values, [&](double value) { return value > 1e-7 * system.values[0]; });
    const int count =
        std::min({mostComponents, static_cast<int>(rank), static_cast<int>(std::sqrt(data.columns() / 20.0))});
    if (count < 2) {
        throw Error("Its channels are flat or all alike, so blinks cannot be told from the rest.");
    }
    const Matrix leading = topRows(system.vectors, count);
    const Matrix weights = unmixing(leading * data, task) * leading;
    const Matrix maps = weights * covariance;

    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::greater(), [&](int k) { return dot(maps.row(k), maps.row(k)); });
    Matrix sortedMaps(count, data.rows());
    Matrix sortedWeights(count, data.rows());
    for (int k = 0; k < count; ++k) {
        const std::span<const double> map = maps.row(order[k]);
        const double sign = std::copysign(1, std::ranges::max(map, {}, [](double v) { return std::abs(v); }));
        addScaled(sortedMaps.row(k), sign, map);
        addScaled(sortedWeights.row(k), sign, weights.row(order[k]));
    }
    return judgeComponents(signal, montage, rows, std::move(sortedWeights), std::move(sortedMaps));
}

IndependentComponents judgeComponents(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows,
                                      Grid<double> unmixing, Grid<double> maps) {
    requireEnoughSignal(signal, rows);
    std::vector<int> eyeRows(montage.channels.size());
    std::iota(eyeRows.begin(), eyeRows.end(), 0);
    std::erase_if(eyeRows, [&](int row) { return !namesEyeChannel(montage.channels[row].name); });
    if (eyeRows.empty() && foreheadSignal(signal, montage, rows).empty()) {
        throw Error("Finding blinks needs an eye channel, or channels on the forehead with known positions" +
                    flagHint("--positions") + ".");
    }
    IndependentComponents found{.maps = std::move(maps), .unmixing = std::move(unmixing), .rate = signal.rate};
    std::ranges::for_each(rows, [&](int row) { found.channels.push_back(montage.channels[row]); });
    const Matrix data = centredRows(signal, rows);
    const double total = dot(data.values(), data.values()) / data.columns();
    Matrix courses = found.unmixing * data;
    for (int k = 0; k < courses.rows(); ++k) {
        const std::span<double> course = courses.row(k);
        const double size = std::max(1e-100, std::sqrt(dot(course, course) / course.size()));
        std::ranges::for_each(course, [=](double& value) { value /= size; });
        std::ranges::for_each(found.unmixing.row(k), [=](double& value) { value /= size; });
        std::ranges::for_each(found.maps.row(k), [=](double& value) { value *= size; });
        double withEyes = 0;
        for (const int row : eyeRows) {
            withEyes = std::max(withEyes, std::abs(cosine(course, signal.values.row(row))));
        }
        found.shares.push_back(dot(found.maps.row(k), found.maps.row(k)) / total);
        found.kinds.push_back(kindOfComponent(found.maps.row(k), found.channels, course, signal.rate, withEyes));
    }
    const auto eye = std::ranges::find(found.kinds, ComponentKind::Eye) - found.kinds.begin();
    found.courses = shownCourses(courses, static_cast<int>(eye % courses.rows()), signal.rate);
    return found;
}

void chooseRemoved(IndependentComponents& found, const InputSettings& settings) {
    for (int k = 0; k < found.maps.rows(); ++k) {
        const std::string_view kind = componentKindNames[static_cast<int>(found.kinds[k])];
        found.proposed.insert(found.proposed.end(), kind == "eye" || findName(settings.removeAlso, kind) >= 0 ? 1 : 0,
                              k);
    }
    std::optional<std::set<int>> chosen;
    for (const auto* const choices : {&settings.components, &settings.componentMaps}) {
        for (const auto& [person, text] : *choices) {
            if (person != found.person) {
                continue;
            }
            chosen = chosen.value_or(std::set<int>());
            if (choices == &settings.componentMaps) {
                chosen->insert(componentWithMap(found, text));
            } else if (text != "none") {
                std::ranges::for_each(words(text, ", "),
                                      [&](auto word) { chosen->insert(numberedComponent(word, found.maps.rows())); });
            }
        }
    }
    found.removed = chosen ? std::vector(chosen->begin(), chosen->end()) : found.proposed;
}

void extendMaps(IndependentComponents& found, const SlowSignal& signal, const Montage& montage,
                const std::vector<int>& rows) {
    const Matrix courses = found.unmixing * centredRows(signal, rowsOfComponents(found, montage));
    const Matrix further = centredRows(signal, rows);
    const int known = found.maps.columns();
    for (Matrix* const matrix : {&found.maps, &found.unmixing}) {
        Matrix wider(matrix->rows(), known + further.rows());
        for (int k = 0; k < wider.rows(); ++k) {
            std::ranges::copy(matrix->row(k), wider.row(k).begin());
        }
        *matrix = std::move(wider);
    }
    if (!further.empty()) {
        addBlock(found.maps, 0, known, 1, LeastSquares(transposed(courses)).slopes(transposed(further)));
    }
    std::ranges::transform(rows, std::back_inserter(found.channels), [&](int row) { return montage.channels[row]; });
}

bool leavesBlinks(const IndependentComponents& found, SlowSignal signal, const Montage& montage,
                  const std::vector<int>& rows) {
    const std::vector<int> own = rowsOfComponents(found, montage);
    const Matrix courses = found.unmixing * centredRows(signal, own);
    for (const int k : found.removed) {
        for (int c = 0; c < found.maps.columns(); ++c) {
            addScaled(signal.values.row(own[c]), -found.maps(k, c), courses.row(k));
        }
    }
    // Large waves at the back of the head also set the forehead apart from it.
    std::vector<int> front = montage.placed(rows);
    std::erase_if(front, [&](int row) { return montage.channels[row].position->y < 0.5; });
    return blinkSize(signal, montage, rows) > 0 && blinkSize(signal, montage, front) > 0;
}

void storeChoice(const IndependentComponents& found, InputSettings& settings) {
    for (auto* const choices : {&settings.components, &settings.componentMaps}) {
        std::erase_if(*choices, [&](const NamedValue& choice) { return choice.name == found.person; });
    }
    if (found.removed == found.proposed) {
        return;
    }
    settings.components.insert(settings.components.end(), found.removed.empty() ? 1 : 0, {found.person, "none"});
    for (const int k : found.removed) {
        std::string text;
        for (int c = 0; c < found.maps.columns(); ++c) {
            text.append(c > 0 ? "," : "").append(found.channels[c].name).append(":");
            text.append(significantText(found.maps(k, c), 3));
        }
        settings.componentMaps.push_back({found.person, text});
    }
}

void describeComponents(const std::vector<IndependentComponents>& people, const std::vector<std::string>& blinking,
                        Journal& journal) {
    std::vector<long long> counts;
    std::vector<long long> removed;
    std::vector<std::string> untouched;
    long long changed = 0;
    for (const IndependentComponents& found : people) {
        counts.push_back(found.maps.rows());
        removed.insert(removed.end(), found.removed.empty() ? 0 : 1, std::ssize(found.removed));
        untouched.insert(untouched.end(), found.proposed.empty() && found.removed.empty() ? 1 : 0, found.person);
        changed += found.removed != found.proposed ? 1 : 0;
    }
    const bool several = people.size() > 1;
    const long long stored = std::ranges::count(people, true, &IndependentComponents::stored);
    const std::string method = stored == std::ssize(people) ? "as stored in the EEGLAB files"
                               : stored == 0
                                   ? "FastICA"
                                   : "FastICA, or for " + peopleText(stored) + " as stored in the EEGLAB files";
    std::string text = std::string(several ? "Each person's signals" : "The signals") +
                       " were decomposed by independent component analysis (" + method + ", " + rangeOfCounts(counts) +
                       "), and the components were classified automatically by their map, spectrum and time course";
    text += changed == 0 ? ". "
            : several    ? ", or for " + peopleText(changed) + " by inspection. "
                         : ", and then by inspection. ";
    text += removed.empty() ? "None was removed."
            : several       ? "We removed " + removedKindsText(people) + ", from " + std::to_string(removed.size()) +
                            " of the " + peopleText(std::ssize(people)) + " (" + rangeOfCounts(removed) + " each)."
                      : "We removed " + removedKindsText(people) + ".";
    if (!blinking.empty()) {
        text += " Blink-like deflections remained" + (several ? " in " + peopleText(std::ssize(blinking)) : "") + ".";
        journal.notice("Deflections like blinks remain in the signals of " + fullList(blinking) +
                       ". Choose components by hand" + flagHint("--components") + ", or reject those epochs" +
                       flagHint("--reject-above") + ".");
    }
    journal.step(text);
    if (!untouched.empty()) {
        journal.notice("No eye component was found for " +
                       (untouched.size() > 12 ? peopleText(std::ssize(untouched)) : fullList(untouched)) +
                       ", so none was removed. One can be chosen" + flagHint("--components") + ".");
    }
}

} // namespace flingbn
