#include "core/sampler/law_choice.h"

#include "core/base/number_text.h"
#include "core/data/sample_words.h"
#include "core/model/free/terms.h"
#include "core/numeric/subject_mean.h"
#include "core/sampler/chain.h"
#include "core/sampler/hidden_choice.h"
#include "core/sampler/start.h"

#include <cmath>

// The paper's law is judged on its own best graph and basis. Few parameters are not enough for it to win, since smooth
// Gaussian curves are often nearly uncorrelated in one basis whatever causes what. It must predict subjects better.
namespace flingbn {
namespace {

constexpr double clearAdvantage = 2; // Standard errors, from the spread between subjects.
constexpr int fittingRounds = 4;

/// Adds `sign` times each subject's log density under the best-fitting Student's t.
void addStudentFit(const Rows& values, const Tails& tails, double sign, Vector& sums) {
    const int subjects = static_cast<int>(sums.size());
    Rows weighted = values;
    Matrix shape;
    Vector distances;
    int tail = 0;
    for (int round = 0; round < fittingRounds; ++round) {
        shape = subjects * inverse(crossProducts(weighted, values));
        const Tails::Profile profile = tails.profile(distancesOf(values, shape, subjects));
        tail = profile.best();
        shape = profile.factors[tail] * shape;
        distances = distancesOf(values, shape, subjects);
        for (int k = 0; k < values.count(); ++k) {
            for (int i = 0; i < subjects; ++i) {
                weighted[k][i] = values[k][i] * tails.weight(tail, distances[i]);
            }
        }
    }
    const double normaliser = 0.5 * logDeterminant(shape);
    for (int i = 0; i < subjects; ++i) {
        sums[i] += sign * (normaliser + tails.logDensity(tail, std::span(distances).subspan(i, 1)));
    }
}

/// By how many standard errors independent components describe a state's disturbances better than a free covariance.
double advantageOfIndependence(const Model& model, const ChainState& state) {
    const int components = model.components;
    const Tails single(1, false);
    // A fit flatters itself by half a unit of log density for each parameter.
    const double pairs = 0.5 * components * (components - 1);
    const double spared = model.nodeCount() * (pairs - (components - 1)) - pairs;
    Vector gains(model.subjectCount(), 0.5 * spared / model.subjectCount());
    Rows row(1, model.subjectCount());
    for (const Node& node : state.nodes) {
        addStudentFit(node.disturbances, tailsOf(model), -1, gains);
        for (int k = 0; k < components; ++k) {
            kernels().scale(row, Store::Replace, 1, node.disturbances.view(k));
            addStudentFit(row, single, 1, gains);
        }
    }
    return meanOverSubjects(gains).z();
}

bool favoursIndependence(const ModelData& data, const FitSettings& settings, const Task& task) {
    const Model model = modelOf(data, settings, data.centred.variables());
    if (model.components == 1 || settings.priors.mixtureComponents == 1) {
        return false;
    }
    Random random(0);
    ChainState state = plainStart(model, data, random);
    searchStart(model, state, random, task);
    return advantageOfIndependence(model, state) > clearAdvantage;
}

} // namespace

ModelData prepareFit(const CurveSet& curves, const FitSettings& settings, const Task& task,
                     std::optional<int> subjectsInFit) {
    return withLawAndHiddenCauses(prepareModelData(curves, settings, task, subjectsInFit), curves, settings, task,
                                  subjectsInFit);
}

ModelData withLawAndHiddenCauses(ModelData data, const CurveSet& curves, const FitSettings& settings, const Task& task,
                                 std::optional<int> subjectsInFit) {
    const bool supportsFree = curves.subjectCount() > data.frame.basisFunctions;
    if (settings.law == LawKind::Free && !supportsFree) {
        throw Error("A free covariance of " + countText(data.frame.basisFunctions, "basis function") +
                    " cannot be learned from " + countText(curves.subjectCount(), sampleNoun(curves)) +
                    ". Use fewer functions, or the paper's law.");
    }
    if (settings.law == LawKind::Automatic) {
        data.frame.law = LawKind::Independent;
        if (settings.priors.set != PriorSet::Paper && supportsFree && !favoursIndependence(data, settings, task)) {
            FitSettings chosen = settings;
            chosen.law = data.frame.law = LawKind::Free;
            if (data.sharedResiduals) {
                data = prepareModelData(curves, chosen, task, subjectsInFit);
            }
        }
    }
    addHiddenCauses(data, settings, task);
    return data;
}

} // namespace flingbn
