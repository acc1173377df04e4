#include "core/evidence/contrasts.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/dynamics/constants.h"
#include "core/dynamics/design.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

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

/// How many coordinates the errors effectively have: the squared trace of their covariance over the trace of its
/// square.
double dimensionsOf(const Matrix& errors) {
    const Matrix products = crossProduct(errors, errors);
    double trace = 0;
    double own = 0;
    for (int i = 0; i < errors.rows(); ++i) {
        trace += dot(errors.row(i), errors.row(i));
        own += std::pow(dot(errors.row(i), errors.row(i)), 2);
    }
    const double between = dot(products.values(), products.values()) - own;
    return std::clamp((trace * trace - own) / std::max(between, 1e-300), 1.0, 1.0 * errors.columns());
}

/// For a term that is there, whose statistic then has a clear or a twice as clear z, against one that is not.
double bayesFactor(double ratio, double dimensions, double freedom) {
    const double squares = chiSquareOfFisher(ratio, dimensions, dimensions * freedom);
    double mean = 0;
    for (const double size : {dynamics::clearZ, 2 * dynamics::clearZ}) {
        const double g = size * size / std::sqrt(dimensions);
        mean += 0.5 * std::exp(std::min(300.0, 0.5 * (squares * g / (1 + g) - dimensions * std::log1p(g))));
    }
    return mean;
}

double chanceOf(double odds) {
    return odds / (1 + odds);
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

/// The share of a term that goes to this way of its edge.
double shareOf(const SubjectTerm& term, Edge way, const Grid<float>& probability) {
    if (term.directed) {
        return way == term.edge ? 1 : 0;
    }
    constexpr double doubt = 0.01;
    return (probability(way.from, way.to) + doubt) /
           (probability(way.from, way.to) + probability(way.to, way.from) + 2 * doubt);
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
    const SecondLevel level(curves, contrast);
    double present = 1;
    std::ranges::for_each(terms, [&](const SubjectTerm& term) { present += term.presence; });
    std::map<Edge, std::pair<Difference, double>> found; // With the standing of the term whose sizes it has.
    std::map<Edge, double> same;
    for (const SubjectTerm& term : terms) {
        const Vector change = level.estimate(term.values);
        const Matrix errors = level.errors(term.values);
        const double ratio = dot(change, change) / (dot(errors.values(), errors.values()) + 1e-300);
        const double prior = term.presence / present + 1.0 / probability.values().size();
        const double chance = chanceOf(prior * bayesFactor(ratio, dimensionsOf(errors), level.freedom()));
        same.try_emplace(unordered(term.edge), 1).first->second *= 1 - chance;
        for (const Edge way : {term.edge, reversed(term.edge)}) {
            const double share = shareOf(term, way, probability);
            auto& [difference, standing] = found.try_emplace(way, Difference{way}, -1).first->second;
            difference.probability += (1 - difference.probability) * share * chance;
            // The slope of the other way is another number.
            if (const double own = share * (2 * chance + term.presence);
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

std::vector<Influence> influencesOf(const std::vector<SubjectTerm>& terms, const Grid<float>& probability) {
    std::map<Edge, Influence> found;
    for (const SubjectTerm& term : terms) {
        const int n = term.values.rows();
        if (term.presence < 0.5 || n < 4) {
            continue;
        }
        const Vector mean = transposed(term.values) * Vector(n, 1.0 / n);
        Matrix errors = term.values;
        for (int i = 0; i < n; ++i) {
            addScaled(errors.row(i), -1, mean);
        }
        const double squares = dot(errors.values(), errors.values()) + 1e-300;
        std::pair<double, int> least = {HUGE_VAL, 0};
        for (int i = 0; i < n; ++i) {
            Vector without = mean;
            addScaled(without, -1.0 / (n - 1), errors.row(i));
            const double left = std::max(1e-9 * squares, squares - dot(errors.row(i), errors.row(i)) * n / (n - 1));
            least = std::min(least, {dot(without, without) * (n - 1) * (n - 2) / left, i});
        }
        const auto chance = [&, dimensions = dimensionsOf(errors)](double ratio, int count) {
            return chanceOf(bayesFactor(ratio, dimensions, count - 1) / probability.rows());
        };
        const double kept =
            std::min(1.0, chance(least.first, n - 1) / chance(dot(mean, mean) * n * (n - 1) / squares, n));
        for (const Edge way : {term.edge, reversed(term.edge)}) {
            // An arrow with two terms stands on the firmer one.
            if (probability(way.from, way.to) >= 0.5 && shareOf(term, way, probability) > 0 &&
                (!found.contains(way) || kept > found[way].kept)) {
                found[way] = {way, least.second, kept};
            }
        }
    }
    std::vector<Influence> influences;
    std::ranges::transform(found, std::back_inserter(influences), [](const auto& entry) { return entry.second; });
    return influences;
}

} // namespace flingbn
