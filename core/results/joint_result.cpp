#include "core/results/joint_result.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/data/variable_names.h"
#include "core/results/effect_words.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr auto jointColumns =
    std::to_array<std::string_view>({"probability_differs", "link_probability_differs", "effect_a", "effect_b",
                                     "difference", "difference_lower", "difference_upper"});

void addJointCells(std::vector<NumberCell>& row, const Difference* one) {
    row.insert(row.end(), {one != nullptr ? one->probability : 0.0, one != nullptr ? one->linkProbability : 0.0});
    if (one != nullptr && one->sized) {
        row.insert(row.end(), {one->effectA, one->effectB, one->change, one->lower, one->upper});
    } else {
        row.insert(row.end(), 5, std::nan(""));
    }
}

std::string arrowText(const JointResult& result, Edge edge, bool link) {
    const std::vector<std::string> names = shownNames(result.shared.variables);
    return names[edge.from] + (link ? " – " : " → ") + names[edge.to];
}

bool hasMoreGroups(const JointResult& result) {
    return !result.differences.empty() && result.differences.front().amongAll;
}

NumberCell amongAllCell(const Difference* one) {
    return one != nullptr ? one->amongAll.value_or(0) : 0;
}

std::string amongAllSentence(const JointResult& result, double threshold) {
    std::vector<std::string> items;
    for (const Difference& one : result.differences) {
        if (one.amongAll >= threshold) {
            items.push_back(arrowText(result, one.edge, false) + " (" + fixedText(one.amongAll.value_or(0), 2) + ")");
        }
    }
    return !hasMoreGroups(result) ? ""
           : items.empty()        ? " Among all the groups, none differed."
                                  : " Among all the groups, these differed: " + fullList(items) + ".";
}

std::string contrastText(const JointResult& result) {
    const Contrast& contrast = result.contrast;
    const std::string between = "between " + contrast.groupA + " and " + contrast.groupB;
    return !contrast.hasGroups()    ? "with " + contrast.score
           : contrast.score.empty() ? between
                                    : between + " by an amount that depends on " + contrast.score;
}

} // namespace

const Difference* JointResult::of(Edge edge) const {
    const auto found = std::ranges::lower_bound(differences, edge, {}, &Difference::edge);
    return found != differences.end() && found->edge == edge ? &*found : nullptr;
}

bool isJoint(const Fit& fit) {
    return !fit.settings.contrast.empty() && fit.hasDraws() && fit.termination != Termination::Running;
}

const NamedFit* jointFitOf(const Analysis& analysis, const Comparison& compared) {
    const NamedFit& a = *analysis.fit(compared.fitA);
    const NamedFit& b = *analysis.fit(compared.fitB);
    const NamedFit* latest = nullptr;
    for (const NamedFit& named : analysis.fits) {
        const Contrast& contrast = named.fit->settings.contrast;
        if (named.dataSet == a.dataSet && named.dataSet == b.dataSet && contrast.hasGroups() &&
            std::minmax(contrast.groupA, contrast.groupB) == std::minmax(a.group, b.group)) {
            latest = &named;
        }
    }
    return latest;
}

const NamedFit* jointFitInView(const Analysis& analysis) {
    const NamedFit* named = analysis.fit(analysis.currentFit);
    if (const Comparison* const compared = analysis.comparison(analysis.currentComparison);
        compared != nullptr && (named == nullptr || !isJoint(*named->fit))) {
        named = jointFitOf(analysis, *compared);
    }
    return named != nullptr && isJoint(*named->fit) ? named : nullptr;
}

JointResult summariseJoint(const NamedFit& named, const CurveSet& curves) {
    const Fit& fit = *named.fit;
    const Contrast& contrast = fit.settings.contrast;
    const std::vector<int> persons = personNumbers(curves.subjects());
    JointResult result{.contrast = contrast,
                       .nameA = contrast.hasGroups() ? contrast.groupA : "low " + contrast.score,
                       .nameB = contrast.hasGroups() ? contrast.groupB : "high " + contrast.score,
                       .changeName =
                           contrast.score.empty()
                               ? contrast.groupB + " − " + contrast.groupA
                               : (contrast.hasGroups() ? "Interaction with " : "For each unit of ") + contrast.score,
                       .paired = std::ranges::max(persons) + 1 < curves.subjectCount(),
                       .shared = summariseNetwork(named, curves),
                       .differences = fit.differences,
                       .subjects = curves.subjects()};
    Vector scales;
    for (int j = 0; j < fit.variableCount(); ++j) {
        scales.push_back(ownScale(fit, j));
    }
    for (Difference& one : result.differences) {
        const double unit = one.measure == Difference::Measure::Slope ? scales[one.edge.to] / scales[one.edge.from] : 1;
        std::ranges::for_each(one.own, [=](double& value) { value *= unit; });
        for (double* const size : {&one.effectA, &one.effectB, &one.change, &one.lower, &one.upper}) {
            *size *= unit;
        }
    }
    for (int i = 0, score = result.shared.indexOf(contrast.score); i < curves.subjectCount() && score >= 0; ++i) {
        result.scores.push_back(curves.values(i, score).empty() ? std::nan("") : curves.values(i, score)[0]);
    }
    return result;
}

ShownDifferences showDifferences(const JointResult& result, const View& view) {
    ShownDifferences shown{view.threshold};
    Grid<double> chances(result.shared.variableCount(), result.shared.variableCount());
    shown.chances = chances;
    for (const Difference& one : result.differences) {
        chances(one.edge.from, one.edge.to) = one.probability;
    }
    shown.threshold = view.falseRate ? thresholdForFalseRate(chances, *view.falseRate) : view.threshold;
    for (const Difference& one : result.differences) {
        const auto [from, to] = one.edge;
        const Difference* const back = result.of({to, from});
        const bool standsForLink =
            chances(to, from) < shown.threshold &&
            (back == nullptr || !back->sized || std::pair(one.probability, to) > std::pair(back->probability, from));
        shown.chances(from, to) = one.sized && (!shown.isLink(one) || standsForLink) ? shown.chanceOf(one) : 0;
        if (shown.chances(from, to) >= std::max(shown.threshold, 1e-9)) {
            shown.listed.push_back(&one);
            shown.expectedFalseRate += 1 - shown.chanceOf(one);
        }
    }
    shown.expectedFalseRate /= std::max<std::size_t>(1, shown.listed.size());
    std::ranges::stable_sort(shown.listed, std::greater(), [&](const Difference* one) { return shown.chanceOf(*one); });
    return shown;
}

bool strongerInSecond(const Difference& one) {
    return std::abs(one.effectB) > std::abs(one.effectA);
}

std::string differenceSentence(const JointResult& result, const Difference& one) {
    return "The effect is " + significantText(one.effectA, 2) + " (" + result.nameA + ") and " +
           significantText(one.effectB, 2) + " (" + result.nameB + "). " + result.changeName + ": " +
           slopeText({one.change, one.lower, one.upper}) + ". The probability that it differs " + contrastText(result) +
           " is " + fixedText(one.probability, 2) +
           (one.amongAll ? ", and among all the groups " + fixedText(*one.amongAll, 2) : "") + ".";
}

std::string resultsSentence(const JointResult& result, const ShownDifferences& shown) {
    const std::string rule =
        " " + contrastText(result) + " with a probability of " + thresholdText(shown.threshold) + " or more";
    if (shown.listed.empty()) {
        const auto likeliest = std::ranges::max_element(result.differences, {}, &Difference::linkProbability);
        return "No effect differed" + rule +
               (likeliest == result.differences.end() ? ""
                                                      : "; the likeliest, " + arrowText(result, likeliest->edge, true) +
                                                            ", had " + fixedText(likeliest->linkProbability, 2)) +
               "." + amongAllSentence(result, shown.threshold);
    }
    std::vector<std::string> items;
    items.reserve(shown.listed.size());
    for (const Difference* one : shown.listed) {
        items.push_back(arrowText(result, one->edge, shown.isLink(*one)) + " (" + significantText(one->effectA, 2) +
                        " against " + significantText(one->effectB, 2) + ", probability " +
                        fixedText(shown.chanceOf(*one), 2) + ")");
    }
    return countText(std::ssize(items), "effect") + " differed" + rule + " (expected false discovery rate " +
           percentText(shown.expectedFalseRate) + "): " + fullList(items) + "." +
           amongAllSentence(result, shown.threshold);
}

void addJointColumns(PairTable& table, const JointResult& result) {
    table.columns.insert(table.columns.end(), jointColumns.begin(), jointColumns.end());
    table.parts.emplace_back(
        [result](Edge edge, std::vector<NumberCell>& row) { addJointCells(row, result.of(edge)); });
    table.add("shared_probability", result.shared.edges.probability);
    if (hasMoreGroups(result)) {
        table.columns.emplace_back("probability_differs_among_all");
        table.parts.emplace_back(
            [result](Edge edge, std::vector<NumberCell>& row) { row.push_back(amongAllCell(result.of(edge))); });
    }
}

NumberTable shownTable(const JointResult& result, const ShownDifferences& shown) {
    NumberTable table{.columns = {"from", "to", "group_a", "group_b"}};
    table.columns.insert(table.columns.end(), jointColumns.begin(), jointColumns.end());
    table.columns.insert(table.columns.end(), hasMoreGroups(result) ? 1 : 0, "probability_differs_among_all");
    for (const Difference* one : shown.listed) {
        table.rows.push_back({result.shared.variables[one->edge.from].name, result.shared.variables[one->edge.to].name,
                              result.nameA, result.nameB});
        addJointCells(table.rows.back(), one);
        table.rows.back().insert(table.rows.back().end(), hasMoreGroups(result) ? 1 : 0, amongAllCell(one));
    }
    return table;
}

NumberTable ownEffectsTable(const JointResult& result) {
    NumberTable table{.columns = {"subject", "person", "group"}};
    for (const Subject& subject : result.subjects) {
        table.rows.push_back({subject.name, subject.person.empty() ? subject.name : subject.person, subject.group});
    }
    for (const Difference& one : result.differences) {
        if (!one.own.empty()) {
            table.columns.push_back(result.shared.variables[one.edge.from].name + "_to_" +
                                    result.shared.variables[one.edge.to].name);
            for (std::size_t i = 0; i < one.own.size(); ++i) {
                table.rows[i].emplace_back(one.own[i]);
            }
        }
    }
    return table;
}

} // namespace flingbn
