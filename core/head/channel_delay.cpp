#include "core/head/channel_delay.h"

#include "core/head/spectra.h"
#include "core/numeric/subject_mean.h"

#include <numbers>

namespace flingbn::head {
namespace {

constexpr double clearDelayZ = 3;
/// The estimate is of the first order, so it is repeated on what its last round left.
constexpr int delayRounds = 3;

/// The difference of phase between each two channels, if the last is read a second after the first.
MatrixXd phasesOf(Eigen::Index channels, double hertz) {
    const VectorXd order = VectorXd::LinSpaced(channels, 0, 1 - 1 / static_cast<double>(channels));
    return 2 * std::numbers::pi * hertz * (order.replicate(1, channels) - order.transpose().replicate(channels, 1));
}

/// An average reference that was taken afterwards has been through the delays too.
MatrixXd referencedLike(const MatrixXd& both, MatrixXd changed) {
    if (both.sum() < 1e-4 * both.trace()) {
        changed.colwise() -= changed.rowwise().mean().eval();
        changed.rowwise() -= changed.colwise().mean().eval();
    }
    return changed;
}

void takeOut(CrossSpectra& spectra, const TrialMoments& moments, double seconds) {
    for (int f = 0; f < spectra.rows(); ++f) {
        const MatrixXd both = squareIn(spectra, f, moments.dimensions);
        const Eigen::ArrayXXd angles = seconds * phasesOf(both.rows(), moments.hertz[f]);
        setSquare(spectra, f,
                  referencedLike(both, both.array() * angles.cos() - both.transpose().array() * angles.sin()));
    }
}

/// One step of Fisher scoring on Whittle's likelihood, in seconds.
SubjectMean delayIn(const CurveSet& curves, const Task& task) {
    std::vector<double> scores(curves.subjectCount());
    std::vector<double> information(curves.subjectCount());
    task.forEach(curves.subjectCount(), [&](int i) {
        const TrialMoments& moments = *curves.subjects()[i].trials.moments;
        for (int f = 0; f < moments.spectra.rows(); ++f) {
            const MatrixXd both = withUnitPower(squareIn(moments.spectra, f, moments.dimensions));
            const MatrixXd precision = precisionOf(both);
            const MatrixXd slope =
                referencedLike(both, phasesOf(both.rows(), moments.hertz[f]).cwiseProduct(realPart(both)));
            const MatrixXd weighted = precision * slope * precision;
            scores[i] += weighted.cwiseProduct(both).sum();
            information[i] += weighted.cwiseProduct(slope).sum();
        }
    });
    const SubjectMean score = meanOverSubjects(scores);
    const double weight = meanOverSubjects(information).mean + 1e-300;
    return {score.mean / weight, score.error / weight, score.count};
}

} // namespace

double removeChannelDelay(CurveSet& curves, const Task& task) {
    double total = 0;
    for (int round = 0; round < delayRounds; ++round) {
        const SubjectMean delay = delayIn(curves, task);
        task.forEach(curves.subjectCount(), [&](int i) {
            TrialMoments moments = *curves.subjects()[i].trials.moments;
            takeOut(moments.spectra, moments, delay.mean);
            for (TrialMoments::Window& window : moments.windows) {
                takeOut(window.spectra, moments, delay.mean);
            }
            curves.subject(i).trials.moments = std::make_shared<const TrialMoments>(std::move(moments));
        });
        if (std::abs(delay.z()) < clearDelayZ) {
            break;
        }
        total += delay.mean;
    }
    return total;
}

} // namespace flingbn::head
