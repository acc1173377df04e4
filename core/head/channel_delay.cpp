#include "core/head/channel_delay.h"

#include "core/head/spectra.h"
#include "core/numeric/subject_mean.h"

#include <numbers>

namespace flingbn::head {
namespace {

constexpr double clearDelayZ = 3;

/// What a delay of one second across the channels adds to a cross-spectrum's imaginary part, to first order.
MatrixXd slopeOf(const MatrixXd& both, double hertz) {
    const auto count = static_cast<double>(both.rows());
    const VectorXd order = VectorXd::LinSpaced(both.rows(), 0, 1 - 1 / count);
    const MatrixXd real = realPart(both);
    MatrixXd slope = 2 * std::numbers::pi * hertz * (order.asDiagonal() * real - real * order.asDiagonal());
    // An average reference that was taken afterwards has been through the delays too.
    if (real.sum() < 1e-4 * real.trace()) {
        slope.colwise() -= slope.rowwise().mean().eval();
        slope.rowwise() -= slope.colwise().mean().eval();
    }
    return slope;
}

void takeOut(CrossSpectra& spectra, const TrialMoments& moments, double seconds) {
    for (int f = 0; f < spectra.rows(); ++f) {
        const MatrixXd both = squareIn(spectra, f, moments.dimensions);
        setSquare(spectra, f, both - seconds * slopeOf(both, moments.hertz[f]));
    }
}

} // namespace

double removeChannelDelay(CurveSet& curves, const Task& task) {
    std::vector<double> scores(curves.subjectCount());
    std::vector<double> information(curves.subjectCount());
    task.forEach(curves.subjectCount(), [&](int i) {
        const TrialMoments& moments = *curves.subjects()[i].trials.moments;
        for (int f = 0; f < moments.spectra.rows(); ++f) {
            const MatrixXd both = withUnitPower(squareIn(moments.spectra, f, moments.dimensions));
            const MatrixXd precision = precisionOf(both);
            const MatrixXd slope = slopeOf(both, moments.hertz[f]);
            const MatrixXd weighted = precision * slope * precision;
            scores[i] += weighted.cwiseProduct(both).sum();
            information[i] += weighted.cwiseProduct(slope).sum();
        }
    });
    const SubjectMean score = meanOverSubjects(scores);
    const double seconds = score.mean / (meanOverSubjects(information).mean + 1e-300);
    task.forEach(curves.subjectCount(), [&](int i) {
        TrialMoments moments = *curves.subjects()[i].trials.moments;
        takeOut(moments.spectra, moments, seconds);
        for (TrialMoments::Window& window : moments.windows) {
            takeOut(window.spectra, moments, seconds);
        }
        curves.subject(i).trials.moments = std::make_shared<const TrialMoments>(std::move(moments));
    });
    return std::abs(score.z()) > clearDelayZ ? seconds : 0;
}

} // namespace flingbn::head
