#include "core/dynamics/courses.h"

#include "core/dynamics/full_model.h"
#include "core/dynamics/kalman.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <cmath>

namespace flingbn::dynamics {
namespace {

/// Sums of squares of one variable, on the fitted scale.
struct Misfits {
    double total = 1e-300;
    double noise = 0;
    double unpredicted = 0;
    double inBand = 0;
    double count = 1e-300;
    Vector bySubject; ///< Of the squared standardised errors, less their expectation.
};

class CourseMaker {
public:
    CourseMaker(const FullModel& model, const ModelData& data)
        : model_(model), data_(data), placed_(onLattice(data.centred, model.lattice)),
          variables_(model.panel.variables, {.courses = std::vector<PredictedCurve>(model.panel.subjects)}),
          misfits_(model.panel.variables, {.bySubject = Vector(model.panel.subjects)}) {}

    void add(const Batch& batch) {
        const Kalman kalman(model_.mode.parameters, model_.mode.likelihood.stationary, model_.panel, batch);
        const std::vector<Matrix> errors = kalman.innovations(batch.values);
        const Smoothed smoothed = kalman.smooth(batch.values);
        for (int t = 0; t < batch.steps(); ++t) {
            const Vector spreads = kalman.predictionSpreads(t);
            for (int k = 0; k < std::ssize(spreads); ++k) {
                // The band is for the latent value of a coarse reading, without the blur of its stand-in.
                const double blur = batch.coarseness.empty() ? 0 : batch.coarseness[t][k];
                for (int i = 0; i < batch.width(); ++i) {
                    const double value = batch.values[t](k, i);
                    addVisit(batch.subjects[i], batch.seen[t][k], batch.first + t,
                             {value - kalman.noiseAt(t, k) * smoothed.errors[t](k, i),
                              value - spreads[k] * errors[t](k, i),
                              std::sqrt(std::max(0.0, spreads[k] * spreads[k] - blur))});
                }
            }
        }
    }

    std::vector<VariableQuality> finish() {
        for (std::size_t j = 0; j < variables_.size(); ++j) {
            VariableQuality& own = variables_[j];
            const Misfits& sums = misfits_[j];
            own.held = std::max(0.0, 1 - sums.noise / sums.total);
            own.explained = std::max(0.0, 1 - sums.unpredicted / sums.total);
            own.inBand = sums.inBand / sums.count;
            own.worstFirst = placed_.subjectsOf("");
            std::erase_if(own.worstFirst, [&](int i) { return own.courses[i].times.empty(); });
            std::ranges::stable_sort(own.worstFirst, std::greater(),
                                     [&](int i) { return sums.bySubject[i] / std::sqrt(own.courses[i].times.size()); });
        }
        return std::move(variables_);
    }

private:
    /// In the panel's units.
    struct Visit {
        double smoothed = 0;
        double predicted = 0;
        double spread = 0;
    };

    void addVisit(int subject, int j, int index, Visit visit) {
        const FitFrame& frame = data_.frame;
        const std::span<const double> times = placed_.times(subject, j);
        const auto at =
            std::ranges::lower_bound(times, index, {}, [&](double time) { return model_.lattice.indexOf(time); }) -
            times.begin();
        const double unit = frame.scales[j] * model_.panel.spreads[j] * model_.panel.scales[subject];
        const double mean = data_.centres[j].mean.at((times[at] - frame.timeStart) / (frame.timeEnd - frame.timeStart));
        const double observed = frame.scales[j] * placed_.values(subject, j)[at];
        const double reach = normalCutOff(0.025) * unit * visit.spread;
        PredictedCurve& curve = variables_[j].courses[subject];
        // The pieces of a long record come in any order.
        const auto place = std::ranges::lower_bound(curve.times, times[at]) - curve.times.begin();
        const auto put = [=](Vector& line, double value) { line.insert(line.begin() + place, value); };
        put(curve.times, times[at]);
        put(curve.observedTimes, times[at]);
        put(curve.observed, mean + observed);
        put(curve.smoothed, mean + unit * visit.smoothed);
        put(curve.predicted, mean + unit * visit.predicted);
        put(curve.lower, curve.predicted[place] - reach);
        put(curve.upper, curve.predicted[place] + reach);
        Misfits& sums = misfits_[j];
        const double missed = observed - unit * visit.predicted;
        sums.total += observed * observed;
        sums.noise += unit * unit * model_.mode.parameters.noise[j];
        sums.unpredicted += missed * missed;
        sums.bySubject[subject] += std::pow(missed / (unit * visit.spread + 1e-300), 2) - 1;
        sums.inBand += std::abs(missed) <= reach ? 1 : 0;
        ++sums.count;
    }

    const FullModel& model_;
    const ModelData& data_;
    CurveSet placed_;
    std::vector<VariableQuality> variables_;
    std::vector<Misfits> misfits_;
};

} // namespace

std::vector<VariableQuality> fittedCourses(const ModelData& data, const CurveSet& curves, const FitSettings& settings,
                                           const Task& task) {
    const Lattice lattice = coveringInputs(latticeFor(data.centred), curves);
    const Design design(curves, lattice);
    Readings readings(data, !design.sharedInputs().empty(), settings.contrast.hasGroups(), task);
    const FullModel model = fitFullModel(readings, design, lattice, settings.lags, {}, task);
    CourseMaker maker(model, readings.data());
    for (const Batch& batch : model.panel.batches) {
        task.check();
        maker.add(batch);
    }
    return maker.finish();
}

} // namespace flingbn::dynamics
