#include "core/base/error.h"
#include "core/base/text.h"
#include "core/posterior/draws.h"
#include "core/posterior/scores.h"
#include "core/prepare/slips.h"
#include "core/validation/gains.h"

#include <algorithm>
#include <cmath>

namespace flingbn::validation {
namespace {

/// For each variable, a row for each subject. They are centred, so that a cohort's own mean is no effect.
std::vector<Matrix> centredScores(const Fit& fit, CurveSet curves) {
    if (fit.settings.screenSpikes) {
        mendSlips(curves, {}, fit.settings.keptCurves);
    }
    const Matrix basis = coefficientsOf(*effectDraws(fit, Reading::Checked).front());
    std::vector<Matrix> all;
    for (int j = 0; j < fit.variableCount(); ++j) {
        Matrix& scores = all.emplace_back(scoresOf(fit, curves, basis, j).bySubject);
        const Vector mean = transposed(scores) * Vector(scores.rows(), 1.0 / scores.rows());
        if (!std::isfinite(dot(mean, mean))) {
            throw Error(inQuotes(fit.variables[j].name) +
                        " was fitted as a logarithm or a root, and has values that have none.");
        }
        for (int i = 0; i < scores.rows(); ++i) {
            addScaled(scores.row(i), -1, mean);
        }
    }
    return all;
}

Matrix sideBySide(const std::vector<Matrix>& scores, const std::vector<int>& variables) {
    const int k = scores.front().columns();
    Matrix all(scores.front().rows(), k * static_cast<int>(variables.size()));
    for (int i = 0; i < all.rows(); ++i) {
        for (std::size_t v = 0; v < variables.size(); ++v) {
            std::ranges::copy(scores[variables[v]].row(i), all.row(i).subspan(v * k).begin());
        }
    }
    return all;
}

Matrix momentsOf(const Matrix& rows) {
    return crossProduct(rows, rows) / rows.rows() + 1e-6 * identity(rows.columns());
}

/// A variable's regression on its causes in the saved subjects, and what it leaves of the new ones.
struct Prediction {
    Matrix errors;
    Matrix root; ///< Whitens the saved subjects' errors, from the right.
    double logDeterminant = 0;
};

class Predictor {
public:
    Predictor(const Fit& fit, const CurveSet& saved, const CurveSet& fresh)
        : saved_(centredScores(fit, saved)), fresh_(centredScores(fit, fresh)) {}

    Prediction predict(int variable, const std::vector<Edge>& arrows) const {
        std::vector<int> causes;
        for (const Edge edge : arrows) {
            causes.insert(causes.end(), edge.to == variable ? 1 : 0, edge.from);
        }
        Matrix left = saved_[variable];
        Matrix errors = fresh_[variable];
        if (!causes.empty()) {
            const Matrix x = sideBySide(saved_, causes);
            const Matrix effects = LeastSquares(x, 1e-6).slopes(left);
            left -= x * effects;
            errors -= sideBySide(fresh_, causes) * effects;
        }
        return {errors, transposed(inverseRoot(momentsOf(left))), logDeterminant(momentsOf(left))};
    }

    Vector logDensities(const std::vector<Edge>& arrows) const {
        Vector sums(fresh_.front().rows());
        for (int j = 0; j < std::ssize(fresh_); ++j) {
            const Prediction prediction = predict(j, arrows);
            const Matrix white = prediction.errors * prediction.root;
            for (int i = 0; i < white.rows(); ++i) {
                sums[i] -= 0.5 * (dot(white.row(i), white.row(i)) + prediction.logDeterminant);
            }
        }
        return sums;
    }

    /// Only the part of the cause that the other causes leave is the arrow's.
    ArrowGains gainsOf(Edge edge, const std::vector<Edge>& arrows) const {
        std::vector<Edge> others = arrows;
        std::erase(others, edge);
        const Prediction with = predict(edge.to, arrows);
        const Matrix without = predict(edge.to, others).errors * with.root;
        Matrix passed = without;
        passed -= with.errors * with.root;
        ArrowGains gains{edge};
        for (int i = 0; i < passed.rows(); ++i) {
            gains.linear.push_back(dot(without.row(i), passed.row(i)));
            gains.square.push_back(dot(passed.row(i), passed.row(i)));
        }
        return gains;
    }

private:
    std::vector<Matrix> saved_;
    std::vector<Matrix> fresh_;
};

} // namespace

Gains basisGains(const Fit& fit, const std::vector<Edge>& arrows, const CurveSet& saved, const CurveSet& fresh) {
    const Predictor predictor(fit, saved, fresh);
    Gains gains{.overNone = predictor.logDensities(arrows)};
    gains.overReversed = gains.overNone;
    std::vector<Edge> turned;
    for (const Edge edge : arrows) {
        gains.arrows.push_back(predictor.gainsOf(edge, arrows));
        turned.push_back(reversed(edge));
    }
    addScaled(gains.overNone, -1, predictor.logDensities({}));
    addScaled(gains.overReversed, -1, predictor.logDensities(turned));
    return gains;
}

} // namespace flingbn::validation
