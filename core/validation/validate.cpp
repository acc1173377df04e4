#include "core/validation/validate.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/numeric/random.h"
#include "core/numeric/subject_mean.h"
#include "core/posterior/edges.h"
#include "core/validation/gains.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace flingbn {
namespace {

constexpr int leastNewPeople = 4;

/// A trait's values count its levels, which other files may list in another order.
Vector inLevelsOf(const Variable& saved, const Variable& own, std::span<const double> values) {
    Vector coded(values.begin(), values.end());
    if (saved.levels.empty() || own.levels.empty() || saved.levels == own.levels) {
        return coded;
    }
    const int first = hasLevels(saved) ? 1 : 0;
    for (double& value : coded) {
        const std::string& word = own.levels.at(static_cast<int>(value) - first);
        const int level = findName(saved.levels, word);
        if (level < 0) {
            throw Error(inQuotes(saved.name) + " is " + inQuotes(word) +
                        " for a new subject, and for none that was fitted.");
        }
        value = first + level;
    }
    return coded;
}

CurveSet withVariablesOf(const CurveSet& saved, const CurveSet& fresh) {
    if (saved.timeAxis().unit != fresh.timeAxis().unit) {
        throw Error("The new subjects' time is not in the unit of the saved ones'.");
    }
    CurveSet matched(fresh.subjects(), saved.variables(), saved.timeAxis());
    for (int j = 0; j < saved.variableCount(); ++j) {
        const Variable& variable = saved.variables()[j];
        const int own = findName(namesOf(fresh.variables()), variable.name);
        // The rows of the trials' cross-spectra cannot be put in another order.
        if (own < 0 || (own != j && fresh.subjects().front().trials.moments)) {
            throw Error("The new subjects lack the variable " + inQuotes(variable.name) +
                        (own < 0 ? "." : " at its place among the channels."));
        }
        for (int i = 0; i < fresh.subjectCount(); ++i) {
            matched.setCurve(i, j, fresh.times(i, own),
                             inLevelsOf(variable, fresh.variables()[own], fresh.values(i, own)));
        }
    }
    return matched;
}

void requireUnseen(const CurveSet& saved, const CurveSet& fresh) {
    const auto markOf = [](const CurveSet& curves, int subject) {
        std::pair<std::string, Vector> mark = {curves.subjects()[subject].name, {}};
        for (int j = 0; j < curves.variableCount(); ++j) {
            const std::span<const double> values = curves.values(subject, j);
            std::ranges::copy(values.first(std::min<std::size_t>(values.size(), 4)), std::back_inserter(mark.second));
        }
        return mark;
    };
    std::set<std::pair<std::string, Vector>> seen;
    for (int i = 0; i < saved.subjectCount(); ++i) {
        seen.insert(markOf(saved, i));
    }
    for (int i = 0; i < fresh.subjectCount(); ++i) {
        if (seen.contains(markOf(fresh, i))) {
            throw Error("The subject " + inQuotes(fresh.subjects()[i].name) +
                        " was in the fit, and so cannot test it. Give only new subjects.");
        }
    }
}

Bounded boundedMean(const Vector& values, const std::vector<int>& persons) {
    const SubjectMean mean = meanOverPersons(values, persons);
    return {mean.mean, mean.mean - mean.halfWidth(), mean.mean + mean.halfWidth()};
}

/// A ratio of two means, by the delta method.
Bounded shareOf(const validation::ArrowGains& arrow, const std::vector<int>& persons) {
    const double square = meanOverPersons(arrow.square, persons).mean + 1e-300;
    const double share = meanOverPersons(arrow.linear, persons).mean / square;
    Vector own(persons.size(), share);
    addScaled(own, 1 / square, arrow.linear);
    addScaled(own, -share / square, arrow.square);
    return boundedMean(own, persons);
}

} // namespace

Vector validation::ArrowGains::gains() const {
    Vector sums = linear;
    addScaled(sums, -0.5, square);
    return sums;
}

Validation validateOn(const Fit& fit, const CurveSet& saved, const CurveSet& fresh, const Task& task) {
    requireValues(saved);
    const std::vector<int> persons = personNumbers(fresh.subjects());
    if (persons.empty() || std::ranges::max(persons) + 1 < leastNewPeople) {
        throw Error("A test needs at least " + std::to_string(leastNewPeople) + " new people.");
    }
    const CurveSet matched = withVariablesOf(saved, fresh);
    requireUnseen(saved, matched);
    const EdgeSummary edges = summariseEdges(fit);
    std::vector<Edge> arrows = applyThreshold(edges.probability, 0.5, edges.loop).arrows;
    std::erase_if(arrows, [&](Edge edge) {
        return !fit.dynamics && edge.from > edge.to && edges.probability(edge.to, edge.from) >= 0.5;
    });
    Validation result{.subjects = fresh.subjectCount()};
    if (arrows.empty()) {
        return result;
    }
    const validation::Gains gains = fit.dynamics ? validation::dynamicGains(fit, arrows, matched, task)
                                                 : validation::basisGains(fit, arrows, saved, matched);
    for (const validation::ArrowGains& arrow : gains.arrows) {
        result.arrows.push_back({arrow.edge, edges.probability(arrow.edge.from, arrow.edge.to), shareOf(arrow, persons),
                                 boundedMean(arrow.gains(), persons)});
    }
    result.overNone = boundedMean(gains.overNone, persons);
    result.overReversed = boundedMean(gains.overReversed, persons);
    return result;
}

std::vector<int> heldOutSubjects(const CurveSet& curves, double share, std::uint64_t seed) {
    const std::vector<int> persons = personNumbers(curves.subjects());
    std::vector<std::string> groups(std::ranges::max(persons) + 1);
    for (int i = 0; i < curves.subjectCount(); ++i) {
        groups[persons[i]] = curves.subjects()[i].group;
    }
    std::vector<int> order = Random(seed, 30).permutation(static_cast<int>(groups.size()));
    std::ranges::stable_sort(order, {}, [&](int person) { return groups[person]; });
    std::set<int> held;
    for (int k = 0; k < std::ssize(order); ++k) {
        if (std::lround(share * (k + 1)) > std::lround(share * k)) {
            held.insert(order[k]);
        }
    }
    std::vector<int> subjects;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        subjects.insert(subjects.end(), held.contains(persons[i]) ? 1 : 0, i);
    }
    return subjects;
}

} // namespace flingbn
