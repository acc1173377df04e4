#include "core/results/network_result.h"
#include "core/results/opinion_words.h"
#include "core/runs/refits.h"
#include "core/sampler/factor_fit.h"
#include "core/sampler/law_choice.h"
#include "tests/support/curves.h"
#include "tests/support/hidden.h"
#include "tests/support/recovery.h"

#include <QTest>
#include <cmath>

using namespace flingbn;
using namespace flingbn::test;

namespace {

const FitSettings brief{.chains = 4, .maxIterations = 0};

int linksIn(const Fit& fit) {
    const ThresholdedGraph graph = applyThreshold(summariseEdges(fit).probability, 0.6);
    return static_cast<int>(graph.arrows.size() + graph.undirected.size());
}

} // namespace

class HiddenCausesTest : public QObject {
    Q_OBJECT

private slots:
    void aHiddenCauseIsFoundAndItsFalseLinksGo() {
        const Simulation made = confounded(1);
        const Fit fit = fitCurves(made.curves, brief);
        QCOMPARE(fit.frame.hiddenCauses, 1);
        QCOMPARE(linksIn(fit), 3);
        QCOMPARE(recovery(summariseEdges(fit).probability, made.truth.edges).matthews, 1.0);
        FitSettings without = brief;
        without.hiddenCauses = 0;
        QVERIFY(linksIn(fitCurves(made.curves, without)) >= 7);

        const HiddenCauses hidden = summariseHidden(fit);
        QVERIFY(hidden.loadings(0, 3) > 0.5 && hidden.loadings(0, 6) < -0.5 && std::abs(hidden.loadings(0, 7)) < 0.15);
        QVERIFY(std::ranges::count(hidden.driven(), 3) == 1 && std::ranges::count(hidden.driven(), 7) == 0);
        QVERIFY(hiddenCausesText(hidden, {"a", "b", "c", "d", "e", "f", "g", "h"})
                    .starts_with("The network allows for 1 hidden cause,"));
        QCOMPARE(fit.chains[0].trace.back().edgeCount, 3.0F);
    }

    void noneIsChosenWhereThereIsNone() {
        QCOMPARE(prepareFit(confounded(0).curves, {}).frame.hiddenCauses, 0);
        for (const World world : {World::Paper, World::OwnShapes, World::Delays}) {
            for (const std::uint64_t seed : {1, 2, 3}) {
                const CurveSet curves =
                    simulate(
                        {.variables = 10, .points = 40, .components = 3, .degree = 2.5, .world = world, .seed = seed})
                        .curves;
                QCOMPARE(prepareFit(curves, {}).frame.hiddenCauses, 0);
            }
        }
    }

    void thePapersPriorsGetOneOnlyIfAskedAndLoadingsStayUnitFree() {
        const CurveSet curves = changed(confounded(1).curves, [](int, double, double x) { return 50 * x; });
        FitSettings settings{.priors = priorsOf(PriorSet::Paper), .chains = 1, .iterations = 40, .maxIterations = 0};
        QCOMPARE(prepareFit(curves, settings).frame.hiddenCauses, 0);
        settings.hiddenCauses = 1;
        const double share = summariseHidden(fitCurves(curves, settings)).shareOf(3);
        QVERIFY2(share > 0.2 && share < 1, qPrintable(QString::number(share)));
    }

    void aBlurredCauseIsNotTakenForAHiddenOne() {
        const CurveSet blurred =
            simulate({.subjects = 500, .variables = 20, .points = 10, .uneven = true, .seed = 3}).curves;
        QCOMPARE(prepareFit(blurred, {}).frame.hiddenCauses, 0);
    }

    void aNumberThatIsGivenHoldsUnderEitherLawAndInRefits() {
        const Simulation made = confounded(1, 80);
        for (const LawKind law : {LawKind::Free, LawKind::Independent}) {
            const FitSettings settings{.law = law,
                                       .hiddenCauses = 2,
                                       .knowledge = {.required = {{"v8", "v4"}}},
                                       .chains = 1,
                                       .iterations = 40};
            const Fit fit = fitCurves(made.curves, settings);
            QCOMPARE(summariseHidden(fit).count(), 2);
            QCOMPARE(summariseEdges(fit).probability(7, 3), 1.0);
            QCOMPARE(runStudy(made.curves, planSubsets(resolved(settings, fit.frame), 1))
                         .replicates.at(0)
                         .networks.at(0)(7, 3),
                     1.0F);
        }
        QVERIFY_THROWS_EXCEPTION(Error, validate({.hiddenCauses = 1}, {"a", "b"}));
    }

    // Three variables identify one factor exactly, so its best fit is that of a complete graph.
    void theFactorFitReachesTheKnownMaximum() {
        constexpr int subjects = 400;
        Random random(5);
        Rows shared(1, subjects);
        random.normals(shared, subjects);
        std::vector<Rows> scores(3, shared);
        for (Rows& own : scores) {
            random.normals(own, subjects);
            kernels().scale(own, Store::Add, 1.5, shared);
        }
        const double complete = FactorFit(scores, subjects, 0).improve({{}, {0}, {0, 1}});
        const double factor = FactorFit(scores, subjects, 1).improve({{}, {}, {}});
        QVERIFY2(factor <= complete + 1e-3 && factor > complete - 1, qPrintable(QString::number(factor - complete)));
    }
};

QTEST_APPLESS_MAIN(HiddenCausesTest)
#include "hidden_causes_test.moc"
