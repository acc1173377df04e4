#include "core/head/beamformer.h"

#include "core/head/spectra.h"

namespace flingbn::head {
namespace {

/// The skull blurs finer patterns away, so more would only hold noise.
constexpr Eigen::Index mostDimensions = 32;
constexpr int orientations = 3;
/// Half the square of a clear z.
constexpr double clearDivergence = 4.5;

/// Under an average reference, which the data get too. Its trace is 1.
MatrixXd covarianceOf(const Matrix& gains) {
    MatrixXd columns = Eigen::Map<const MatrixXd>(gains.values().data(), gains.columns(), gains.rows());
    columns.rowwise() -= columns.colwise().mean().eval();
    return columns * columns.transpose() / columns.squaredNorm();
}

MatrixXd leadingVectors(const MatrixXd& symmetric, Eigen::Index count) {
    return Eigen::SelfAdjointEigenSolver<MatrixXd>(symmetric).eigenvectors().rightCols(count);
}

CrossSpectra projected(const CrossSpectra& spectra, const MatrixXd& onto) {
    CrossSpectra result(spectra.rows(), static_cast<int>(onto.cols() * onto.cols()));
    for (int f = 0; f < spectra.rows(); ++f) {
        setSquare(result, f, onto.transpose() * squareIn(spectra, f, static_cast<int>(onto.rows())) * onto);
    }
    return result;
}

/// A column for each region, scaled so that its signal is the source's root mean square over the electrodes.
MatrixXd filtersOf(const TrialMoments& moments, const std::vector<MatrixXd>& spans, double electrodes) {
    MatrixXd sum = MatrixXd::Zero(moments.dimensions, moments.dimensions);
    for (int f = 0; f < moments.spectra.rows(); ++f) {
        sum += squareIn(moments.spectra, f, moments.dimensions);
    }
    const MatrixXd precision = precisionOf(withUnitPower(sum));
    MatrixXd filters(moments.dimensions, spans.size());
    for (Eigen::Index r = 0; r < filters.cols(); ++r) {
        const VectorXd pattern = spans[r] * leadingVectors(-spans[r].transpose() * precision * spans[r], 1);
        const double sign = pattern.dot(spans[r].col(orientations - 1)) < 0 ? -1 : 1;
        filters.col(r) = sign * precision * pattern / (pattern.dot(precision * pattern) * std::sqrt(electrodes));
    }
    return filters;
}

/// By the Kullback-Leibler divergence between their patterns' distributions, taken both ways.
std::vector<std::pair<int, int>> confusablePairs(const std::vector<MatrixXd>& covariances, const MatrixXd& mean) {
    std::vector<std::pair<int, int>> pairs;
    for (int a = 0; a < std::ssize(covariances); ++a) {
        for (int b = a + 1; b < std::ssize(covariances); ++b) {
            const MatrixXd first = withMisfit(covariances[a], mean);
            const MatrixXd second = withMisfit(covariances[b], mean);
            const double traces = first.llt().solve(second).trace() + second.llt().solve(first).trace();
            if (0.25 * traces - 0.5 * static_cast<double>(mean.rows()) < clearDivergence) {
                pairs.emplace_back(a, b);
            }
        }
    }
    return pairs;
}

} // namespace

RegionCurves toRegions(const CurveSet& channels, const std::vector<Region>& regions, const std::vector<Matrix>& gains,
                       const Task& task) {
    const int electrodes = channels.variableCount();
    const auto count = static_cast<int>(regions.size());
    std::vector<MatrixXd> covariances;
    MatrixXd mean = MatrixXd::Zero(electrodes, electrodes);
    for (const Matrix& own : gains) {
        mean += covariances.emplace_back(covarianceOf(own)) / count;
    }
    const MatrixXd reference = MatrixXd::Constant(electrodes, electrodes, 1.0 / electrodes);
    const MatrixXd onto = leadingVectors(mean - reference, std::min<Eigen::Index>(mostDimensions, electrodes - 1));
    const auto size = static_cast<int>(onto.cols());
    Grid<float> patterns(count, size * size);
    std::vector<MatrixXd> spans;
    std::vector<Variable> variables;
    for (int r = 0; r < count; ++r) {
        covariances[r] = onto.transpose() * covariances[r] * onto;
        setSquare(patterns, r, covariances[r]);
        spans.push_back(leadingVectors(covariances[r], orientations));
        variables.push_back({.name = regions[r].name,
                             .unit = channels.variables().front().unit,
                             .kind = VariableKind::Region,
                             .centre = regions[r].centre});
    }
    RegionCurves result{{channels.subjects(), variables, channels.timeAxis()},
                        confusablePairs(covariances, onto.transpose() * mean * onto)};
    for (int i = 0; i < channels.subjectCount(); ++i) {
        task.check();
        TrialMoments moments = *channels.subjects()[i].trials.moments;
        moments.spectra = projected(moments.spectra, onto);
        for (TrialMoments::Window& window : moments.windows) {
            window.spectra = projected(window.spectra, onto);
        }
        moments.dimensions = size;
        moments.patterns = patterns;
        const MatrixXd filters = onto * filtersOf(moments, spans, electrodes);
        for (int r = 0; r < count; ++r) {
            Vector values(channels.times(i, 0).size());
            for (int c = 0; c < electrodes; ++c) {
                addScaled(values, filters(c, r), channels.values(i, c));
            }
            result.curves.setCurve(i, r, channels.times(i, 0), std::move(values));
        }
        result.curves.subject(i).trials.moments = std::make_shared<const TrialMoments>(std::move(moments));
    }
    return result;
}

} // namespace flingbn::head
