#include "core/dynamics/readings.h"

#include "core/data/powers.h"
#include "core/dynamics/kalman.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn::dynamics {
namespace {

/// A reading that says next to nothing gets a stand-in with this many times the variance left without it.
constexpr double mostCoarseness = 1000;

/// Each variable less its overall mean.
std::vector<Centre> centreOverall(CurveSet& curves) {
    std::vector<Centre> centres;
    for (int j = 0; j < curves.variableCount(); ++j) {
        Vector all;
        for (int i = 0; i < curves.subjectCount(); ++i) {
            std::ranges::copy(curves.values(i, j), std::back_inserter(all));
        }
        const double mean = std::accumulate(all.begin(), all.end(), 0.0) / all.size();
        centres.push_back({{{0, 1}, {mean, mean}}, std::sqrt(squaresAboutMean(all) / all.size())});
        for (int i = 0; i < curves.subjectCount(); ++i) {
            std::ranges::for_each(curves.values(i, j), [=](double& value) { value -= mean; });
        }
    }
    return centres;
}

} // namespace

Readings::Readings(const ModelData& data, bool keepMeans, bool byGroup, const Task& task) : given_(data) {
    const CurveSet& mended = data.mended;
    Vector powers;
    for (int j = 0; j < mended.variableCount(); ++j) {
        const auto found = std::ranges::find(data.frame.powers, mended.variables()[j].name, &NamedPower::variable);
        laws_.push_back(
            coarseLawOf(mended, j, powers.emplace_back(found == data.frame.powers.end() ? 1 : found->power)));
    }
    if (!keepMeans && !anyCoarse()) {
        return;
    }
    working_ = mended;
    for (int j = 0; j < mended.variableCount(); ++j) {
        for (int i = 0; i < mended.subjectCount(); ++i) {
            for (double& value : working_.values(i, j)) {
                value = laws_[j] ? laws_[j]->working(value) : atPower(value, powers[j]);
            }
        }
    }
    ModelData& own = own_.emplace(ModelData{.frame = data.frame, .centred = working_});
    own.centres = keepMeans ? centreOverall(own.centred) : centre(own.centred, task, byGroup);
    for (int j = 0; j < mended.variableCount(); ++j) {
        own.frame.scales[j] = own.centres[j].spread;
        for (int i = 0; i < mended.subjectCount(); ++i) {
            std::ranges::for_each(own.centred.values(i, j), [&](double& value) { value /= own.frame.scales[j]; });
        }
    }
}

bool Readings::anyCoarse() const {
    return std::ranges::any_of(laws_, [](const auto& law) { return law != nullptr; });
}

void Readings::attach(Panel& panel, const CurveSet& placed, const Lattice& lattice) {
    if (!anyCoarse()) {
        return;
    }
    const CurveSet readings = onLattice(given_.mended, lattice);
    const CurveSet working = onLattice(working_, lattice);
    for (Batch& batch : panel.batches) {
        std::vector<Site>& sites = sites_.emplace_back();
        const int subject = batch.subjects.front();
        for (int t = 0; t < batch.steps(); ++t) {
            batch.coarseness.emplace_back(batch.seen[t].size());
            for (int row = 0; row < std::ssize(batch.seen[t]); ++row) {
                const int j = batch.seen[t][row];
                if (!laws_[j]) {
                    continue;
                }
                const std::span<const double> times = placed.times(subject, j);
                const auto at = std::ranges::lower_bound(times, batch.first + t, {},
                                                         [&](double time) { return lattice.indexOf(time); }) -
                                times.begin();
                const double unit = data().frame.scales[j] * panel.spreads[j] * panel.scales[subject];
                sites.push_back({t, row, j, readings.values(subject, j)[at],
                                 working.values(subject, j)[at] - unit * batch.values[t](row, 0), unit});
                match(batch, sites.back(), {0, std::pow(panel.spreads[j], -2)});
            }
        }
    }
}

void Readings::match(Batch& batch, const Site& site, Moments cavity) const {
    const Moments before{site.mean + site.unit * cavity.mean, site.unit * site.unit * cavity.variance};
    if (const std::optional<Moments> after = laws_[site.variable]->given(site.reading, before);
        after && std::isfinite(after->mean + after->variance)) {
        const double ratio =
            std::min(mostCoarseness, after->variance / std::max(before.variance - after->variance, 1e-300));
        batch.coarseness[site.step][site.row] = ratio * cavity.variance;
        batch.values[site.step](site.row, 0) = cavity.mean + (1 + ratio) * (after->mean - before.mean) / site.unit;
    }
}

// Given all the other observations, one has the mean y - u / D and the variance 1 / D.
void Readings::propagate(Panel& panel, const Mode& mode, const Task& task) const {
    task.forEach(static_cast<int>(sites_.size()), [&](int b) {
        Batch& batch = panel.batches[b];
        const Kalman kalman(mode.parameters, mode.likelihood.stationary, panel, batch);
        const Smoothed smoothed = kalman.smooth(batch.values);
        std::vector<Vector> variances;
        kalman.expected(&variances);
        for (const Site& site : sites_[b]) {
            const double left = 1 / variances[site.step][site.row];
            match(batch, site,
                  {batch.values[site.step](site.row, 0) - smoothed.errors[site.step](site.row, 0) * left,
                   std::max(left - batch.coarseness[site.step][site.row], mode.parameters.noise[site.variable])});
        }
    });
}

} // namespace flingbn::dynamics
