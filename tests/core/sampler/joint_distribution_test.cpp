// Geweke's test. Parameters from the prior and curves from the likelihood are a draw from the joint distribution, and
// stay one under any number of correct sweeps and fresh curves. So no statistic may drift on average.
#include "core/sampler/sweep.h"
#include "core/sampler/updates.h"
#include "tests/core/sampler/small_model.h"

#include <QTest>
#include <map>

using namespace flingbn;

namespace {

using Statistics = std::map<std::string, double>;

void addMixtureStatistics(Statistics& s, const Model& model, const ChainState& state, const Node& node) {
    s["effect variance"] = std::log(state.effectVariance);
    for (int cell = 0; cell < std::ssize(node.effects.values()); ++cell) {
        const Parent parent = node.parents[cell % node.effects.columns() / model.components];
        s["effects"] += std::pow(node.effects.values()[cell], 2) / state.effectVariance / model.slab(parent) - 1;
    }
    s["strong edges"] += std::ranges::count(node.parents, false, &Parent::weak);
    for (int k = 0; k < model.components; ++k) {
        const Mixture& mixture = node.dispersion.mixtures[k];
        s["mixture variance"] += std::log(mixture.variance());
        s["mixture variance, with parents"] += node.parents.size() * std::log(mixture.variance());
        s["mixture scale"] += std::log(mixture.scale);
        s["mixture weight"] += mixture.weights[0] * mixture.weights[0];
        s["mixture density"] +=
            kernels().mixtureLogDensity(node.disturbances[k], model.subjectCount(), mixture.view()) +
            0.5 * model.subjectCount() * std::log(mixture.variance());
        for (int i = 0; i < model.subjectCount(); ++i) {
            s["disturbances"] += std::pow(node.disturbances[k][i], 2) * node.dispersion.precisions[k][i];
        }
    }
}

void addFreeStatistics(Statistics& s, const Model& model, const ChainState& state, const Node& node) {
    const Dispersion& dispersion = node.dispersion;
    s["shape"] += logDeterminant(dispersion.shape);
    s["shape, with parents"] += node.parents.size() * logDeterminant(dispersion.shape);
    s["shape against its scale"] += dot(dispersion.shape.values(), dispersion.priorScale.values());
    s["correlation"] += std::pow(dispersion.shape(0, 1), 2) / dispersion.shape(0, 0) / dispersion.shape(1, 1);
    s["prior scale"] += logDeterminant(dispersion.priorScale);
    s["prior scale, with children"] += node.children.size() * logDeterminant(dispersion.priorScale);
    for (int slot = 0; slot < std::ssize(node.parents); ++slot) {
        const Matrix& scale = state.nodes[node.parents[slot].node].dispersion.priorScale;
        s["effects"] += dot(sandwich(blockOf(node.effects, slot), scale).values(), dispersion.shape.values()) -
                        model.components * model.components;
    }
    const Vector distances = distancesOf(node.disturbances, dispersion.shape, model.subjectCount());
    s["disturbances"] += dot(distances, {dispersion.precisions[0], distances.size()});
    if (model.priors.mixtureComponents > 1) {
        s["tail"] += dispersion.tail;
        s["tail, with parents"] += node.parents.size() * dispersion.tail;
        s["tail density"] += tailsOf(model).logDensity(dispersion.tail, distances);
        s["weight"] += std::log(dispersion.precisions[0][0]);
    }
}

void addNodeStatistics(Statistics& s, const Model& model, const ChainState& state, int j) {
    const Node& node = state.nodes[j];
    if (node.hidden) {
        s["hidden scores"] += std::log(kernels().dot(node.scores, node.scores));
        Rows passedOn(model.components, model.subjectCount());
        kernels().combine(passedOn, Store::Replace, state.nodes[0].effectOf(j), node.scores);
        s["hidden share"] +=
            std::log(kernels().dot(passedOn, passedOn) / kernels().dot(state.nodes[0].scores, state.nodes[0].scores));
    } else {
        Rows residual(model.components, model.subjectCount());
        state.projected.residual(j, node.scores, residual);
        const double squares = model.curves.variables[j].squares -
                               kernels().dot(node.scores, state.projected.values(j)) -
                               kernels().dot(node.scores, residual);
        s["misfit"] += squares / node.noiseVariance;
        s["noise"] += std::log(node.noiseVariance);
    }
    s["two parents"] += node.parents.size() == 2 ? 1 : 0;
    for (int k = 0; k < model.components; ++k) {
        for (int i = 0; i < model.subjectCount(); ++i) {
            s["scores"] += std::log1p(std::pow(node.scores[k][i], 2));
        }
    }
    model.law == &freeLaw() ? addFreeStatistics(s, model, state, node) : addMixtureStatistics(s, model, state, node);
}

Statistics statisticsOf(const Model& model, const ChainState& state) {
    Statistics s;
    s["effects"] = 0;
    s["edges"] = state.edgeCount;
    s["a causes b"] = state.nodes[1].hasParent(0) ? 1 : 0;
    s["c causes a"] = state.nodes[0].hasParent(2) ? 1 : 0;
    for (int k = 0; k < model.components; ++k) {
        s["smoothing " + std::to_string(k)] = std::log(state.smoothing[k]);
        s["roughness " + std::to_string(k)] = std::log(model.curves.roughnessOf(state.basis.row(k)));
        s["level " + std::to_string(k)] = std::abs(state.basis(k, 0));
    }
    for (int j = 0; j < model.nodeCount(); ++j) {
        addNodeStatistics(s, model, state, j);
    }
    return s;
}

} // namespace

class JointDistributionTest : public QObject {
    Q_OBJECT

private slots:
    // With so little data the Gaussian proposal is far from the conditional, so its correction matters.
    void basisDrawIsExactOnFaintCurves() {
        SmallModel small({.nodes = 2, .subjects = 1}, smallPriors(PriorSet::UnitFree, 1));
        Random random(2);
        Statistics sums;
        Statistics squares;
        for (int replicate = 0; replicate < 5000; ++replicate) {
            ChainState state = small.drawAll(random);
            const Statistics before = statisticsOf(small.model, state);
            updateBasis(small.model, state, random);
            for (const auto& [name, value] : statisticsOf(small.model, state)) {
                sums[name] += value - before.at(name);
                squares[name] += std::pow(value - before.at(name), 2);
            }
        }
        for (const char* name : {"misfit", "roughness 0", "roughness 1"}) {
            QVERIFY2(std::abs(sums[name]) < 4 * std::sqrt(squares[name]), name);
        }
    }

    void sweepKeepsTheJointDistribution_data() {
        QTest::addColumn<bool>("paper");
        QTest::addColumn<bool>("uneven");
        QTest::addColumn<LawKind>("law");
        QTest::addColumn<int>("parts");
        QTest::addColumn<int>("hidden");
        QTest::newRow("unit-free, even") << false << false << LawKind::Independent << 3 << 0;
        QTest::newRow("unit-free, uneven") << false << true << LawKind::Independent << 5 << 0;
        QTest::newRow("paper, even") << true << false << LawKind::Independent << 3 << 0;
        QTest::newRow("paper, uneven") << true << true << LawKind::Independent << 5 << 0;
        QTest::newRow("free, even") << false << false << LawKind::Free << 5 << 0;
        QTest::newRow("free, uneven") << false << true << LawKind::Free << 5 << 0;
        QTest::newRow("free and Gaussian, even") << false << false << LawKind::Free << 1 << 0;
        QTest::newRow("free, even, two hidden causes") << false << false << LawKind::Free << 5 << 2;
        QTest::newRow("free, uneven, a hidden cause") << false << true << LawKind::Free << 5 << 1;
        QTest::newRow("unit-free, even, a hidden cause") << false << false << LawKind::Independent << 3 << 1;
    }

    void sweepKeepsTheJointDistribution() {
        QFETCH(bool, paper);
        QFETCH(bool, uneven);
        QFETCH(LawKind, law);
        QFETCH(int, parts);
        QFETCH(int, hidden);
        constexpr int replicates = 2000;
        constexpr int rounds = 3;
        constexpr int sweepsInRound = 4;
        SmallModel small({.subjects = 7, .uneven = uneven, .law = law, .hidden = hidden},
                         smallPriors(paper ? PriorSet::Paper : PriorSet::UnitFree, parts));
        Random random(1);
        Sweep sweep(small.model);
        sweep.tune(small.drawAll(random));
        Statistics sums;
        Statistics squares;
        for (int replicate = 0; replicate < replicates; ++replicate) {
            ChainState state = small.drawAll(random);
            const Statistics before = statisticsOf(small.model, state);
            for (int step = 1; step <= rounds * sweepsInRound; ++step) {
                sweep.run(state, random);
                if (step % sweepsInRound == 0 && step < rounds * sweepsInRound) {
                    small.drawCurves(state, random);
                }
            }
            for (const auto& [name, value] : statisticsOf(small.model, state)) {
                sums[name] += value - before.at(name);
                squares[name] += std::pow(value - before.at(name), 2);
            }
            const Matrix overlaps = state.basis * transposed(state.basis);
            QVERIFY(std::abs(overlaps(0, 0) - 1) + std::abs(overlaps(1, 1) - 1) + std::abs(overlaps(0, 1)) < 1e-10);
        }
        for (const auto& [name, sum] : sums) {
            QVERIFY2(squares[name] > 0 || (paper && name == "mixture scale"), (name + " never moved").c_str());
            const double z = sum / std::sqrt(squares[name] + 1e-300);
            QVERIFY2(std::abs(z) < 4, (name + " drifted by " + std::to_string(z) + " standard errors").c_str());
        }
    }
};

QTEST_APPLESS_MAIN(JointDistributionTest)
#include "joint_distribution_test.moc"
