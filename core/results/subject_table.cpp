#include "core/results/subject_table.h"

#include "core/data/roles.h"
#include "core/data/variable_names.h"
#include "core/model/checked.h"
#include "core/posterior/basis.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

NumberTable subjectTable(const Fit& fit, const CurveSet& curves, const NetworkResult& result, const ShownGraph& graph) {
    requireValues(curves);
    NumberTable table{.columns = {"subject", "group"}};
    for (const Subject& subject : curves.subjects()) {
        table.rows.push_back({subject.name, subject.group});
    }
    const Matrix basis = meanBasis(fit);
    for (int j = 0; j < curveCount(fit.variables); ++j) {
        const Matrix scores = ownScale(fit, j) * scoresOf(fit, curves, basis, j).bySubject;
        for (int k = 0; k < basis.rows(); ++k) {
            table.columns.push_back(fit.variables[j].name + "_score_" + std::to_string(k + 1));
            for (int i = 0; i < scores.rows(); ++i) {
                table.rows[i].emplace_back(curves.values(i, j).empty() ? std::nan("") : scores(i, k));
            }
        }
    }
    const std::vector<Edge> links = eachLinkOnce(result, graph.whole.arrows, graph.whole.undirected);
    const Matrix slopes = subjectSlopes(fit, curves, result.slopes, links);
    for (const Edge edge : links) {
        table.columns.push_back(fit.variables[edge.from].name + "_to_" + fit.variables[edge.to].name + "_slope");
    }
    for (int i = 0; i < slopes.rows(); ++i) {
        table.rows[i].insert(table.rows[i].end(), slopes.row(i).begin(), slopes.row(i).end());
    }
    return table;
}

std::vector<VariableValues> variableValues(const Fit& fit, const NetworkResult& result, const ShownGraph& graph) {
    const Vector none(result.variableCount());
    Vector links = none;
    Vector causes = none;
    Vector effects = none;
    Vector outflow = none;
    for (const Edge edge : eachLinkOnce(result, graph.whole.arrows, graph.whole.undirected)) {
        if (!result.assumes(edge)) {
            ++links[edge.from];
            ++links[edge.to];
        }
    }
    for (const Edge edge : graph.whole.arrows) {
        if (!result.assumes(edge) && (!result.cautious() || result.confirms(edge))) {
            ++effects[edge.from];
            ++causes[edge.to];
            ++outflow[edge.from];
            --outflow[edge.to];
        }
    }
    Vector spread = none;
    Vector noise = none;
    for (int j = 0; j < result.variableCount(); ++j) {
        spread[j] = ownScale(fit, j);
        noise[j] = spread[j] * std::sqrt(fit.frame.noiseVariance[j]);
    }
    const std::string shared = sharedUnit(fit.variables);
    const std::string unit = shared.empty() ? "" : " (" + shared + ")";
    const std::string direct = result.cautious() ? "confirmed " : "direct ";
    std::vector<VariableValues> all = {{"Number of links", links},
                                       {"Number of " + direct + "causes", causes},
                                       {"Number of " + direct + "effects", effects},
                                       {"Arrows sent less arrows received", outflow, true},
                                       {"Standard deviation of the noise" + unit, noise}};
    if (fit.settings.priors.set == PriorSet::UnitFree) {
        all.push_back({"Standard deviation" + unit, spread});
    }
    for (int h = 0; h < result.hidden.count(); ++h) {
        const std::span<const double> row = result.hidden.loadings.row(h);
        all.push_back({"Loading on hidden cause " + std::to_string(h + 1), {row.begin(), row.end()}, true});
    }
    return all;
}

} // namespace flingbn
