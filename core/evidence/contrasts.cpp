#include "core/evidence/contrasts.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/dynamics/design.h"
#include "core/evidence/wald.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

/// Those beside the contrast's two that are large enough to compare.
std::vector<std::string> otherGroupsOf(const CurveSet& curves, const Contrast& contrast) {
    std::vector<std::string> groups = curves.groups();
    std::erase_if(groups, [&](const std::string& group) {
        return !contrast.hasGroups() || isOneOf(group, {"", contrast.groupA, contrast.groupB}) ||
               curves.subjectsOf(group).size() < 2;
    });
    return groups;
}

/// The design of the second level. Its last column is the one asked about.
class SecondLevel {
public:
    SecondLevel(const CurveSet& curves, const Contrast& contrast) : persons_(personNumbers(curves.subjects())) {
        const int subjects = curves.subjectCount();
        const auto membersOf = [&](const std::string& group) {
            Vector column(subjects);
            std::ranges::for_each(curves.subjectsOf(group), [&](int i) { column[i] = 1; });
            return column;
        };
        std::vector<Vector> columns = {Vector(subjects, 1)};
        Vector score;
        for (dynamics::TraitColumn& trait : dynamics::traitColumns(curves)) {
            if (const Variable& variable = curves.variables()[trait.node];
                variable.name != contrast.score || variable.levels.size() > 2) {
                columns.push_back(std::move(trait.values));
            } else {
                score = std::move(trait.values);
                unit_ = 1 / trait.spread;
            }
        }
        if (!contrast.score.empty() && score.empty()) {
            throw Error("Effects can depend on a fixed trait that is a number or has two values, and " +
                        inQuotes(contrast.score) + " is none.");
        }
        Vector asked = score;
        if (contrast.hasGroups()) {
            for (const std::string& group : otherGroupsOf(curves, contrast)) {
                columns.push_back(membersOf(group));
            }
            Vector others(subjects, 1);
            addScaled(others, -1, membersOf(contrast.groupA));
            addScaled(others, -1, asked = membersOf(contrast.groupB));
            columns.push_back(std::move(others));
            if (!score.empty()) {
                columns.insert(columns.end(), {asked, score});
                std::ranges::transform(asked, score, asked.begin(), std::multiplies());
            }
        }
        sides_ = contrast.hasGroups() ? std::array{membersOf(contrast.groupA), membersOf(contrast.groupB)}
                                      : std::array<Vector, 2>();
        columns.push_back(std::move(asked));
        orthogonalise(std::move(columns));
    }

    /// Whether the last column can be told from the others, with people to spare.
    bool estimable() const { return freedom_ >= 1; }
    double freedom() const { return freedom_; }
    double unit() const { return unit_; }
    const std::array<Vector, 2>& sides() const { return sides_; }

    Matrix fitted(const Matrix& values) const { return crossProduct(basis_, basis_ * values); }
    Vector estimate(const Matrix& values) const { return transposed(values) * weights_; }

    /// A row for each person, whose outer products sum to the estimate's covariance.
    Matrix errors(Matrix values) const {
        values -= fitted(values);
        Matrix sums(std::ranges::max(persons_) + 1, values.columns());
        for (int i = 0; i < values.rows(); ++i) {
            addScaled(sums.row(persons_[i]), weights_[i] / std::sqrt(std::max(0.05, 1 - leverages_[i])), values.row(i));
        }
        return sums;
    }

private:
    // By Gram and Schmidt. Columns that the earlier ones span are dropped.
    void orthogonalise(std::vector<Vector> columns) {
        std::vector<Vector> kept;
        for (Vector& column : columns) {
            const double before = dot(column, column);
            std::ranges::for_each(kept, [&](const Vector& other) { addScaled(column, -dot(column, other), other); });
            const double left = dot(column, column);
            weights_.assign(column.size(), 0);
            if (left > 1e-9 * before) {
                addScaled(weights_, 1 / left, column);
                addScaled(kept.emplace_back(column.size()), 1 / std::sqrt(left), column);
            }
        }
        basis_ = Matrix(static_cast<int>(kept.size()), static_cast<int>(persons_.size()));
        leverages_.resize(persons_.size());
        Vector shares(persons_.size());
        for (int i = 0; i < basis_.columns(); ++i) {
            for (int row = 0; row < basis_.rows(); ++row) {
                leverages_[i] += std::pow(basis_(row, i) = kept[row][i], 2);
            }
            shares[persons_[i]] += weights_[i] * weights_[i];
        }
        // Satterthwaite's count of the people who carry the estimate.
        const double carrying = std::pow(dot(weights_, weights_), 2) / (dot(shares, shares) + 1e-300);
        freedom_ = std::min<double>(carrying - 1, basis_.columns() - basis_.rows());
    }

    std::vector<int> persons_;
    Matrix basis_;
    Vector weights_;
    Vector leverages_;
    std::array<Vector, 2> sides_;
    double unit_ = 1;
    double freedom_ = 0;
};

/// The Bayes factor that any of some contrasts is there.
double factorOf(const SubjectTerm& term, std::span<const SecondLevel> levels) {
    const int width = term.values.columns();
    Matrix errors;
    double squares = 0;
    double freedom = HUGE_VAL;
    for (int k = 0; k < std::ssize(levels); ++k) {
        const Matrix own = levels[k].errors(term.values);
        errors = k == 0 ? Matrix(own.rows(), width * static_cast<int>(levels.size())) : errors;
        addBlock(errors, 0, k * width, 1, own);
        const Vector change = levels[k].estimate(term.values);
        squares += dot(change, change);
        freedom = std::min(freedom, levels[k].freedom());
    }
    return bayesFactor(squares / (dot(errors.values(), errors.values()) + 1e-300), dimensionsOf(errors), freedom);
}

/// The contrast itself, and then every other pair of groups.
std::vector<SecondLevel> levelsOf(const CurveSet& curves, const Contrast& contrast) {
    std::vector<SecondLevel> levels = {{curves, contrast}};
    std::vector<std::string> earlier = {contrast.groupA, contrast.groupB};
    for (const std::string& group : otherGroupsOf(curves, contrast)) {
        for (const std::string& first : earlier) {
            if (SecondLevel level(curves, {first, group, contrast.score}); level.estimable()) {
                levels.push_back(std::move(level));
            }
        }
        earlier.push_back(group);
    }
    return levels;
}

void describeSizes(Difference& difference, const SubjectTerm& term, const SecondLevel& level, bool withOwn) {
    Matrix own = columnOf(term.own);
    const Matrix errors = level.errors(own);
    const double change = level.estimate(own)[0];
    const double half = studentCutOff(0.025, level.freedom()) * std::sqrt(dot(errors.values(), errors.values()));
    const auto meanOver = [&](const Vector& members) { return dot(members, term.own) / dot(members, members); };
    const double mean = meanOver(Vector(term.own.size(), 1));
    difference.measure = term.measure;
    difference.effectA = level.sides()[0].empty() ? mean - change : meanOver(level.sides()[0]);
    difference.effectB = level.sides()[1].empty() ? mean + change : meanOver(level.sides()[1]);
    difference.change = level.unit() * change;
    difference.lower = level.unit() * (change - half);
    difference.upper = level.unit() * (change + half);
    difference.own.clear();
    if (withOwn) {
        const Matrix fitted = level.fitted(own);
        own -= fitted;
        const double reliability =
            std::max(0.0, 1 - term.noise * own.rows() / (dot(own.values(), own.values()) + 1e-300));
        difference.own.assign(fitted.values().begin(), fitted.values().end());
        addScaled(difference.own, reliability, own.values());
    }
}

} // namespace

void requireContrast(const CurveSet& curves, const Contrast& contrast) {
    for (const std::string& group : {contrast.groupA, contrast.groupB}) {
        if (contrast.hasGroups() && (group.empty() || curves.subjectsOf(group).size() < 2)) {
            throw Error("A comparison needs at least two subjects in each group, and " + inQuotes(group) +
                        " has fewer.");
        }
    }
    if (!contrast.empty() && !SecondLevel(curves, contrast).estimable()) {
        throw Error(
            "What is to be compared cannot be told from the fixed traits, or too few people are left for it. Leave "
            "out the traits that follow it" +
            flagHint("--fixed") + ".");
    }
}

// One difference is expected among the shared arrows, and one among all the rest.
std::vector<Difference> differencesOf(const std::vector<SubjectTerm>& terms, const CurveSet& curves,
                                      const Contrast& contrast, const Grid<float>& probability) {
    const std::vector<SecondLevel> levels = levelsOf(curves, contrast);
    const SecondLevel& level = levels.front();
    double present = 1;
    std::ranges::for_each(terms, [&](const SubjectTerm& term) { present += term.presence; });
    std::map<Edge, std::pair<Difference, double>> found; // With the standing of the term whose sizes it has.
    std::map<Edge, double> same;
    for (const SubjectTerm& term : terms) {
        const double prior = term.presence / present + 1.0 / probability.values().size();
        const double chance = chanceOf(prior * factorOf(term, {&level, 1}));
        const double anywhere = levels.size() > 1 ? chanceOf(prior * factorOf(term, levels)) : 0;
        same.try_emplace(unordered(term.edge), 1).first->second *= 1 - chance;
        for (const Edge way : {term.edge, reversed(term.edge)}) {
            const double share = shareOf(term, way, probability);
            auto& [difference, standing] = found.try_emplace(way, Difference{way}, -1).first->second;
            difference.probability += (1 - difference.probability) * share * chance;
            if (levels.size() > 1) {
                difference.amongAll = 1 - (1 - difference.amongAll.value_or(0)) * (1 - share * anywhere);
            }
            // The slope of the other way is another number.
            if (const double own = share * (2 * std::max(chance, anywhere) + term.presence);
                own > standing &&
                (way == term.edge || (share > 0 && term.measure == Difference::Measure::Correlation))) {
                standing = own;
                describeSizes(difference, term, level, own >= 0.25);
            }
        }
    }
    std::vector<Difference> differences;
    for (auto& [edge, entry] : found) {
        entry.first.linkProbability = 1 - same[unordered(edge)];
        entry.first.sized = entry.second >= 0;
        differences.push_back(std::move(entry.first));
    }
    return differences;
}

} // namespace flingbn
