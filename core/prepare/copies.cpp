#include "core/prepare/copies.h"

#include "core/prepare/selection.h"

#include <cmath>
#include <set>

namespace flingbn {
namespace {

/// Subjects with only a few different values, as in short series of ratings, may be alike by chance.
bool couldBeChance(const CurveSet& curves, int subject) {
    constexpr std::size_t leastLevels = 12;
    std::set<double> levels;
    for (int j = 0; j < curves.variableCount(); ++j) {
        for (const double value : curves.values(subject, j)) {
            if (levels.insert(value); levels.size() == leastLevels) {
                return false;
            }
        }
    }
    return true;
}

/// Some of a subject's values, spread over its curves.
struct Fingerprint {
    int subject = 0;
    std::vector<double> values;
    /// How near another's value must be: a twentieth of the step from the one before. Where there was no step, as in
    /// a run of zeros, agreement says nothing, and this is 0.
    std::vector<double> tolerances;

    bool isNear(const Fingerprint& other) const {
        constexpr int leastTelling = 12;
        std::size_t misses = 0;
        int hits = 0;
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (std::abs(values[i] - other.values[i]) <= tolerances[i]) {
                hits += tolerances[i] > 0 ? 1 : 0;
            } else if (5 * ++misses > values.size()) {
                return false;
            }
        }
        return hits >= leastTelling && 4 * misses <= static_cast<std::size_t>(hits);
    }
};

// A record that was entered twice with a few slips, or rounded otherwise, has the same times and mostly the same
// values.
void noteNearCopies(const CurveSet& curves, Journal& journal) {
    constexpr std::size_t mostCompared = 3000;
    constexpr std::size_t valuesCompared = 60;
    std::map<std::vector<double>, std::vector<Fingerprint>> byTimes;
    std::vector<std::string> pairs;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        std::size_t total = 0;
        for (int v = 0; v < curves.variableCount(); ++v) {
            total += curves.values(s, v).size();
        }
        Fingerprint own{s};
        std::vector<double> places;
        std::size_t i = 0;
        for (int v = 0; v < curves.variableCount(); i -= curves.values(s, v++).size()) {
            for (const std::span<const double> values = curves.values(s, v); i < values.size();
                 i += 1 + total / valuesCompared) {
                places.insert(places.end(), {1.0 * v, curves.times(s, v)[i]});
                own.values.push_back(values[i]);
                own.tolerances.push_back(std::abs(values[i] - values[i > 0 ? i - 1 : 1 % values.size()]) / 20);
            }
        }
        if (couldBeChance(curves, s)) {
            continue;
        }
        std::vector<Fingerprint>& earlier = byTimes[places];
        const auto near = std::ranges::find_if(earlier, [&](const Fingerprint& other) { return own.isNear(other); });
        if (near != earlier.end()) {
            pairs.push_back(curves.subjects()[s].name + " (of " + curves.subjects()[near->subject].name + ")");
        } else if (earlier.size() < mostCompared) {
            earlier.push_back(std::move(own));
        }
    }
    // Where many are alike, that is the nature of the data.
    if (!pairs.empty() && std::ssize(pairs) <= (curves.subjectCount() + 1) / 2) {
        journal.notice("These subjects are nearly copies of others: " + fullList(pairs) +
                       ". If a record was entered twice, leave one out" + flagHint("--exclude") + ".");
    }
}

} // namespace

void dropCopies(Dataset& data, Journal& journal) {
    const CurveSet& curves = data.curves;
    const auto before = [&](int a, int b) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            if (curves.gridNumber(a, j) != curves.gridNumber(b, j)) {
                return curves.gridNumber(a, j) < curves.gridNumber(b, j);
            }
            if (!std::ranges::equal(curves.values(a, j), curves.values(b, j))) {
                return std::ranges::lexicographical_compare(curves.values(a, j), curves.values(b, j));
            }
        }
        return curves.subjects()[a].group < curves.subjects()[b].group;
    };
    std::set<int, decltype(before)> distinct(before);
    std::set<int> copied;
    std::vector<std::string> copies;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        if (const auto [original, added] = distinct.insert(i); !added && !couldBeChance(curves, i)) {
            copied.insert(i);
            copies.push_back(curves.subjects()[i].name + " (of " + curves.subjects()[*original].name + ")");
        }
    }
    // If all are alike, the check for constant variables has the better words.
    if (!copies.empty() && distinct.size() > 1) {
        journal.notice("Left out as exact copies: " + fullList(copies) + ".");
        Selection selection(data, journal);
        selection.leaveOut("as exact copies of others", [&](int s) { return copied.contains(s); }, Expected::Yes);
        data.keepSubjects(selection.kept());
    }
    noteNearCopies(data.curves, journal);
}

} // namespace flingbn
