#include "core/pilot/model_data.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/powers.h"
#include "core/data/roles.h"
#include "core/data/sample_words.h"
#include "core/model/splines.h"
#include "core/pilot/centring.h"
#include "core/pilot/components.h"
#include "core/pilot/pilot.h"
#include "core/pilot/reduction.h"
#include "core/pilot/residuals.h"
#include "core/pilot/spectrum.h"
#include "core/prepare/checks.h"
#include "core/prepare/skewness.h"
#include "core/prepare/slips.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace flingbn {
namespace {

constexpr int mostDistinctComponents = 12;
constexpr int mostCappedComponents = 8;
/// Residuals that variables share are signal, and hide how small the noise is. It is taken to be this share of them.
constexpr double sharedResidualsNoise = 0.05;

/// How many components so many subjects support: in all, and when nothing in the data marks a number.
int supportedComponents(int subjects) {
    return std::clamp(subjects / 4, 1, mostDistinctComponents);
}

int cappedComponents(int subjects) {
    return std::clamp(subjects / 8, 1, mostCappedComponents);
}

int componentsExplaining(const Vector& cumulative, double share) {
    const auto enough = std::lower_bound(cumulative.begin(), cumulative.end() - 1, share);
    return std::min(static_cast<int>(enough - cumulative.begin()) + 1, mostBasisFunctions);
}

/// The number of distinct times, counted no further than `most`.
int distinctTimes(const CurveSet& curves, int most) {
    std::set<double> seen;
    for (int i = 0; i < curves.subjectCount() && std::ssize(seen) < most; ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            seen.insert(curves.times(i, j).begin(), curves.times(i, j).end());
        }
    }
    return std::min(static_cast<int>(seen.size()), most);
}

class Preparation {
public:
    Preparation(const CurveSet& curves, FitSettings settings, const Task& task, int subjectsInFit)
        : curves_(measuredPart(curves)),
          keepsMended_(hasRoles(curves.variables()) || std::ranges::any_of(curves.variables(), isCoarse)),
          settings_(std::move(settings)), task_(task), subjectsInFit_(subjectsInFit), frame_(data_.frame) {}

    ModelData run() {
        task_.report(0, "Centring the curves");
        frame_.law = settings_.law;
        limitComponents();
        mend();
        data_.mended = keepsMended_ ? curves_ : CurveSet();
        transform();
        standardise();
        task_.report(0.3, "Choosing the number of basis functions");
        Pilot pilot = denselySampled(curves_) ? fitDenseCurves() : fitSparseCurves();
        task_.report(0.8, "Estimating the noise");
        settleMeans(pilot);
        frame_.basisFunctions = pilot.componentCount();
        frame_.noiseVariance = pilot.noiseVariances();
        frame_.varianceKept =
            data_.cumulativeVariance[std::min<std::size_t>(frame_.basisFunctions, data_.cumulativeVariance.size()) - 1];
        data_.basis = pilot.basis();
        for (int j = 0; j < curves_.variableCount(); ++j) {
            data_.scores.push_back(pilot.scores(j));
        }
        if (frame_.varianceKept < 0.5) {
            warn("The basis functions can hold only " + fixedText(100 * frame_.varianceKept, 0) +
                 "% of the curves' variance. The network describes that part; the rest is treated as noise.");
        }
        if (curves_.subjectCount() < 4 * frame_.basisFunctions) {
            warn(countText(curves_.subjectCount(), sampleNoun(curves_)) + " are few for " +
                 countText(frame_.basisFunctions, "basis function") + ". Expect missed edges, or use fewer functions.");
        }
        data_.centred = std::move(curves_);
        data_.centres = std::move(centres_);
        return std::move(data_);
    }

private:
    void warn(Message text, FitNotice::Kind kind = FitNotice::Kind::Basis) {
        data_.warnings.push_back({std::move(text), kind});
    }

    /// Functions beyond the number of times would be zero at all of them, and nothing would hold their scores.
    void limitComponents() {
        const int asked = settings_.basisFunctions.value_or(1);
        if (const int times = distinctTimes(curves_, asked); times < asked) {
            settings_.basisFunctions = times;
            warn("The curves are measured at only " + countText(times, "time") + ", so " + std::to_string(times) +
                 " basis functions were fitted instead of " + std::to_string(asked) + ".");
        }
    }

    /// Before the powers are chosen, since one slipped decimal point would pass for skew.
    void mend() {
        CurveSet asRead = settings_.screenSpikes ? CurveSet() : curves_;
        const Slips slips = mendSlips(settings_.screenSpikes ? curves_ : asRead, task_, settings_.keptCurves);
        for (Finding& finding : findingsOf(slips, curves_)) {
            warn(std::move(finding.message), FitNotice::Kind::Subjects);
        }
        if (!settings_.screenSpikes) {
            return;
        }
        if (!slips.values.empty()) {
            // A gap would cost a subject the work that it shares with the others on one grid.
            const bool filled = curves_.sharesOneGrid();
            warn((filled ? "Gross errors were replaced by the median of their sound neighbours: "
                         : "Gross errors were treated as missing: ") +
                     countText(std::ssize(slips.values), "value") + " of " +
                     std::to_string(curves_.observationCount()) + ".",
                 FitNotice::Kind::Spikes);
            if (!filled) {
                leaveOut(curves_, slips.values);
            }
        }
        if (!slips.scales.empty()) {
            warn("Curves on a scale far from the others' were brought to the usual one: " +
                     std::to_string(slips.scales.size()) + ".",
                 FitNotice::Kind::Spikes);
        }
    }

    void transform() {
        const Powers suited = choosePowers(curves_);
        frame_.powers = settings_.powers.value_or(suited);
        takePowers(curves_, frame_.powers);
        if (!frame_.powers.empty()) {
            warn(powersText(frame_.powers) +
                     " That keeps a few large values from hiding a link, and their slopes hold near typical values. "
                     "The transform can be turned off under Model" +
                     flagHint("--no-transform") + ".",
                 FitNotice::Kind::Transforms);
        } else if (!suited.empty()) {
            std::vector<std::string> names(suited.size());
            std::ranges::transform(suited, names.begin(), &NamedPower::variable);
            warn(fullList(names) + (names.size() == 1 ? " is" : " are") +
                     " strongly skewed and not transformed, so a few large values may hide a link.",
                 FitNotice::Kind::Other);
        }
    }

    void standardise() {
        std::tie(frame_.timeStart, frame_.timeEnd) = curves_.timeRange();
        centres_ = centre(curves_, task_, settings_.contrast.hasGroups());
        for (int j = 0; j < curves_.variableCount(); ++j) {
            const double scale = settings_.priors.set == PriorSet::Paper ? 1 : centres_[j].spread;
            frame_.scales.push_back(scale);
            for (int i = 0; i < curves_.subjectCount(); ++i) {
                std::ranges::for_each(curves_.values(i, j), [factor = 1 / scale](double& value) { value *= factor; });
            }
        }
    }

    void reduceWith(int splines) {
        frame_.splines = splines;
        frame_.timeWeights = timeWeights(curves_, splines);
        data_.curves = reduce(curves_, splines, frame_.timeWeights, frame_.noiseCorrelation, task_);
    }

    Pilot fitDenseCurves() {
        const bool paperRule = settings_.componentRule == ComponentRule::NinetyPercent;
        Vector weights;
        for (int j = 0; j < curves_.variableCount(); ++j) {
            weights.push_back(paperRule ? 1 : frame_.scales[j] / centres_[j].spread);
        }
        const Spectrum spectrum(curves_, weights, task_);
        data_.cumulativeVariance = spectrum.cumulativeShares();
        const std::optional<int> distinct = spectrum.distinctComponents(supportedComponents(subjectsInFit_));
        const int capped =
            std::min({cappedComponents(subjectsInFit_), componentsExplaining(data_.cumulativeVariance, 0.99),
                      std::max(1, spectrum.componentsAboveNoise())});
        const int chosen = paperRule ? componentsExplaining(data_.cumulativeVariance, 0.9) : distinct.value_or(capped);
        const int components =
            settings_.basisFunctions.value_or(std::min(chosen, settings_.splines.value_or(mostBasisFunctions)));
        reduceWith(settings_.splines ? *settings_.splines : std::max(components, spectrum.splinesFor(components)));
        Pilot pilot(data_.curves);
        pilot.grow(components, task_);
        allowForColour(pilot, spectrum, distinct && *distinct <= components);
        return pilot;
    }

    /// What a pilot leaves over may be correlated in time. After a gap in the spectrum it is coloured noise. Otherwise
    /// it is further signal, and says nothing about the noise in the scores: taken for white noise, it would swallow
    /// the disturbances.
    void allowForColour(Pilot& pilot, const Spectrum& spectrum, bool afterGap) {
        const NoiseColour colour = noiseColour(curves_, data_.curves, pilot);
        const bool adjustable = curves_.sharesOneGrid() && settings_.componentRule != ComponentRule::NinetyPercent;
        const bool coloured = colour.correlation >= 0.15;
        if (adjustable && (afterGap || !coloured) && settings_.law != LawKind::Independent) {
            data_.sharedResiduals = residualsAreShared(curves_, data_.curves, pilot);
        }
        if (data_.sharedResiduals && settings_.law == LawKind::Free) {
            discount(pilot, sharedResidualsNoise);
            return;
        }
        if (!coloured) {
            return;
        }
        if (adjustable && !afterGap) {
            discount(pilot, std::max(0.01, spectrum.whiteShareBeyond(pilot.componentCount())));
        } else if (adjustable && colour.autoregressive) {
            frame_.noiseCorrelation = colour.correlation;
            reduceWith(frame_.splines);
            pilot.refit(task_);
            warn("The noise is correlated over time (" + fixedText(colour.correlation, 2) +
                 " between neighbouring points). The fit allows for that.");
        } else {
            warn("What the basis functions leave over is correlated over time, while the model takes it for white "
                 "noise. That can add weak edges, so check the network with other numbers of basis functions.");
        }
    }

    void discount(Pilot& pilot, double share) {
        discountNoiseWithin(data_.curves, pilot.basis(), share);
        frame_.noiseWithinBasis = share;
        pilot.rescore();
        warn("The curves hold more signal than the " + countText(pilot.componentCount(), "basis function") +
             " fitted, as is usual for measured data. The network describes the leading part; check it with more or "
             "fewer basis functions.");
    }

    /// Adds components while the Bayesian information criterion improves.
    Pilot fitSparseCurves() {
        const double curveCount = 1.0 * curves_.subjectCount() * curves_.variableCount();
        const int points = static_cast<int>(std::lround(curves_.observationCount() / curveCount));
        const int splines = std::max({distinctTimes(curves_, std::min(points / 2 + 6, 24)), Splines::order,
                                      settings_.basisFunctions.value_or(1)});
        reduceWith(settings_.splines.value_or(splines));
        const int most = std::min(
            {supportedComponents(subjectsInFit_), mostCappedComponents, std::max(points - 1, 1), frame_.splines});
        Pilot pilot(data_.curves);
        pilot.grow(1, task_);
        while (pilot.componentCount() < settings_.basisFunctions.value_or(most)) {
            Pilot larger = pilot;
            larger.grow(1, task_);
            const double price = 0.5 * (frame_.splines - pilot.componentCount()) * std::log(curveCount);
            const bool earned = larger.logLikelihood() - pilot.logLikelihood() > price && larger.shares().back() > 0.01;
            if (!earned && !settings_.basisFunctions) {
                break;
            }
            pilot = std::move(larger);
        }
        Vector& cumulative = data_.cumulativeVariance;
        std::partial_sum(pilot.shares().begin(), pilot.shares().end(), std::back_inserter(cumulative));
        const double signal = cumulative.back();
        const int ninety = componentsExplaining(cumulative, 0.9 * signal);
        std::ranges::for_each(cumulative, [=](double& share) { share /= std::max(1.0, signal); });
        if (settings_.componentRule == ComponentRule::NinetyPercent && !settings_.basisFunctions) {
            pilot = Pilot(data_.curves);
            pilot.grow(ninety, task_);
        }
        return pilot;
    }

    void settleMeans(Pilot& pilot) {
        frame_.means = Matrix(curves_.variableCount(), frame_.splines);
        for (int j = 0; j < curves_.variableCount(); ++j) {
            std::ranges::copy(splineCoefficients(centres_[j].mean, frame_.splines), frame_.means.row(j).begin());
        }
        for (int round = 0; round < 3 && !data_.curves.sharesGrid(); ++round) {
            const Matrix shifts = recentre(data_.curves, pilot);
            for (int j = 0; j < curves_.variableCount(); ++j) {
                addScaled(frame_.means.row(j), frame_.scales[j], shifts.row(j));
            }
            pilot.refit(task_);
        }
    }

    CurveSet curves_;
    bool keepsMended_;
    FitSettings settings_;
    const Task& task_;
    int subjectsInFit_;
    ModelData data_;
    FitFrame& frame_;
    std::vector<Centre> centres_;
};

} // namespace

ModelData prepareModelData(const CurveSet& curves, const FitSettings& settings, const Task& task,
                           std::optional<int> subjectsInFit) {
    requireValues(curves);
    requireSample(curves);
    std::vector<std::string> names;
    for (const Variable& variable : curves.variables()) {
        names.push_back(variable.name);
    }
    validate(settings, names);
    return Preparation(curves, settings, task, subjectsInFit.value_or(curves.subjectCount())).run();
}

ComponentChoice chooseComponents(const CurveSet& curves, const FitSettings& settings, const Task& task) {
    ModelData data = prepareModelData(curves, settings, task);
    return {data.frame.basisFunctions, data.frame.splines, std::move(data.cumulativeVariance)};
}

} // namespace flingbn
