// The references come from tests/fixtures/make_opinion_reference.py.
#include "core/numeric/assignment.h"
#include "core/numeric/independent_components.h"
#include "core/opinions/graphical_lasso.h"
#include "core/opinions/lingam.h"
#include "core/opinions/pc.h"
#include "core/opinions/second_opinions.h"
#include "core/simulation/simulation.h"
#include "tests/support/paths.h"

#include <QTest>
#include <cmath>
#include <fstream>
#include <map>

using namespace flingbn;

namespace {

std::vector<Edge> edgesOf(const Matrix& marks) {
    std::vector<Edge> edges;
    for (int from = 0; from < marks.rows(); ++from) {
        for (int to = 0; to < marks.columns(); ++to) {
            if (from != to && marks(from, to) != 0) {
                edges.push_back({from, to});
            }
        }
    }
    return edges;
}

Matrix correlationsOf(const Matrix& data) {
    return data * transposed(data) / data.columns();
}

Fit fitWith(int components) {
    return {.frame = {.basisFunctions = components, .splines = 8, .law = LawKind::Free}};
}

} // namespace

class OpinionsTest : public QObject {
    Q_OBJECT

    std::map<std::string, Matrix> reference_;

private slots:
    void initTestCase() {
        std::ifstream file(test::fixture("opinion_reference.txt"));
        std::string name;
        for (int rows = 0, columns = 0; file >> name >> rows >> columns;) {
            for (double& value : (reference_[name] = Matrix(rows, columns)).values()) {
                file >> value;
            }
        }
        QCOMPARE(reference_.size(), 9U);
    }

    void assignmentMatchesSciPy() {
        QVERIFY(std::ranges::equal(cheapestAssignment(reference_["costs"]), reference_["assigned"].values()));
    }

    void componentsMatchScikitLearnUpToOrderAndSign() {
        const Matrix& data = reference_["data"];
        const Matrix overlaps = unmixing(data) * correlationsOf(data) * transposed(reference_["unmixing"]);
        for (int row = 0; row < overlaps.rows(); ++row) {
            const auto [least, most] = std::ranges::minmax(overlaps.row(row));
            QVERIFY(std::abs(std::max(-least, most) - 1) < 1e-3);
        }
    }

    void lingamFindsAGraphThatMeetsItsAssumptions() {
        QVERIFY(lingamEdges(reference_["data"]) == edgesOf(reference_["truth"]));
    }

    void pcMatchesCausalLearn() {
        const Matrix correlations = correlationsOf(reference_["data"]);
        QVERIFY(pcEdges(correlations, 250, 0.0001) == edgesOf(reference_["pc0.0001"]));
        QVERIFY(pcEdges(correlations, 250, 0.01) == edgesOf(reference_["pc0.01"]));
    }

    void equivalentPatternsScoreAlikeAndTheTruthBest() {
        const Matrix correlations = correlationsOf(reference_["data"]);
        const auto score = [&](const std::vector<Edge>& edges) { return patternScore(correlations, 250, edges); };
        QCOMPARE(score({{5, 6}, {6, 5}, {6, 7}, {7, 6}}), score({{7, 6}, {6, 5}}));
        QVERIFY(score({{5, 6}, {6, 7}}) > score({{5, 6}, {7, 6}}));
        std::vector<Edge> edges = edgesOf(reference_["truth"]);
        const double best = score(edges);
        edges.push_back({0, 7});
        QVERIFY(score(edges) < best && score({}) < best);
    }

    void lassoWithOneComponentMatchesScikitLearn() {
        GraphicalLasso lasso(correlationsOf(reference_["data"]), 1);
        for (const auto& [penalty, name] : {std::pair(0.3, "lasso0.3"), std::pair(0.05, "lasso0.05")}) {
            lasso.solve(penalty, {}, 1e-13);
            const auto near = [](double a, double b) { return std::abs(a - b) < 1e-3; };
            QVERIFY(std::ranges::equal(lasso.precision().values(), reference_[name].values(), near));
            QVERIFY(lasso.edges() == edgesOf(reference_[name]));
        }
    }

    // At the optimum, a block of the inverse departs from the correlations by the penalty if it is linked, and by no
    // more if not.
    void lassoWithBlocksMeetsItsOptimalityConditions() {
        Matrix correlations = correlationsOf(reference_["data"]);
        Matrix own(9, 9);
        for (int cell = 0; cell < 27; ++cell) {
            own(cell / 3, cell / 9 * 3 + cell % 3) = correlations(cell / 3, cell / 9 * 3 + cell % 3);
        }
        correlations = sandwich(inverseRoot(own), correlations);
        GraphicalLasso lasso(correlations, 3);
        lasso.solve(1.001 * lasso.emptyingPenalty());
        QVERIFY(lasso.edges().empty());
        lasso.solve(0.3, {}, 1e-13);
        const std::vector<Edge> edges = lasso.edges();
        QVERIFY((edges == std::vector<Edge>{{0, 1}, {1, 0}, {1, 2}, {2, 1}}));
        Matrix gap = inverse(lasso.precision());
        gap -= correlations;
        Matrix squares(3, 3);
        for (int cell = 0; cell < 81; ++cell) {
            squares(cell / 27, cell % 9 / 3) += std::pow(gap.values()[cell], 2);
        }
        QVERIFY(squares(0, 0) + squares(1, 1) + squares(2, 2) < 1e-8 && squares(0, 2) < 0.09);
        QVERIFY(std::abs(squares(0, 1) - 0.09) + std::abs(squares(1, 2) - 0.09) < 1e-4);
    }

    void everyMethodFindsTheLinksInCurves() {
        const Simulation made = simulate({.subjects = 400,
                                          .variables = 6,
                                          .points = 30,
                                          .components = 2,
                                          .effectSize = 0.6,
                                          .equalVariances = true});
        QVERIFY(made.truth.edges.size() > 2);
        const std::vector<SecondOpinion> opinions = secondOpinions(fitWith(2), made.curves);
        QCOMPARE(opinions.size(), 3U);
        for (const SecondOpinion& opinion : opinions) {
            for (const auto [from, to] : made.truth.edges) {
                QVERIFY(std::ranges::binary_search(opinion.edges, Edge{from, to}) ||
                        std::ranges::binary_search(opinion.edges, Edge{to, from}));
            }
            QVERIFY(opinion.edges.size() <= 4 * made.truth.edges.size());
        }
    }

    void unrelatedCurvesGetNoLinks() {
        const CurveSet curves =
            simulate({.subjects = 200, .variables = 6, .points = 30, .components = 2, .degree = 0}).curves;
        for (const SecondOpinion& opinion : secondOpinions(fitWith(2), curves)) {
            QVERIFY(opinion.applies() && opinion.edges.empty());
        }
    }

    void aMethodThatLacksSubjectsSaysHowManyItNeeds() {
        const CurveSet curves = simulate({.subjects = 18, .variables = 6, .points = 30, .components = 3}).curves;
        std::vector<SecondOpinion> opinions = secondOpinions(fitWith(3), curves);
        QVERIFY(opinions[0].subjectsNeeded == 19 && opinions[0].edges.empty());
        QVERIFY(opinions[1].applies() && opinions[2].applies());
        opinions = secondOpinions(fitWith(3), curves.withSubjects(std::vector{0, 1, 2, 3, 4, 5}));
        QVERIFY(std::ranges::none_of(opinions, &SecondOpinion::applies));
    }
};

QTEST_APPLESS_MAIN(OpinionsTest)
#include "opinions_test.moc"
