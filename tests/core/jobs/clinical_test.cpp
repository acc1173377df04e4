// Traits, inputs, outcomes, coarse readings and groups, from a table to the result.
#include "core/analysis/analysis_file.h"
#include "core/base/number_text.h"
#include "core/evidence/quality.h"
#include "core/jobs/fitting.h"
#include "core/jobs/load.h"
#include "core/posterior/dynamic_effects.h"
#include "core/results/joint_result.h"
#include "core/results/methods.h"
#include "core/results/paper_tables.h"
#include "core/runs/planning.h"
#include "core/simulation/examples.h"
#include "tests/support/curves.h"
#include "tests/support/diaries.h"
#include "tests/support/files.h"

#include <QTemporaryDir>
#include <QTest>
#include <cmath>

using namespace flingbn;
using namespace flingbn::test;

namespace {

using Edges = std::vector<Edge>;

enum Node { A, B, C, Dose, Arm, Sex, Died };

/// The arm shifts a by 1, a dose adds 0.1 a unit to b, and each unit of c multiplies the hazard by e^0.7. Sex shifts a
/// and b, which are not linked.
std::string trialTable() {
    Random random(1);
    std::string text = "id,day,a,b,c,dose,arm,sex,followed,died\n";
    for (int i = 0; i < 300; ++i) {
        const int arm = i % 2;
        const int sex = i / 2 % 2;
        std::array<double, 3> state = {random.normal(), random.normal(), random.normal()};
        std::vector<std::string> rows;
        bool died = false;
        for (int day = 0; day < 20 && !died; ++day) {
            const double dose = random.uniform() < 0.2 ? 10 : 0;
            rows.push_back("p" + std::to_string(i) + "," + std::to_string(day));
            for (const double value : {state[0] + arm + sex, state[1] + sex, state[2]}) {
                rows.back() += "," + fixedText(value + 0.2 * random.normal(), 3);
            }
            rows.back() += "," + numberText(dose) + (arm == 1 ? ",treated" : ",control") + (sex == 1 ? ",m," : ",f,");
            died = random.uniform() < 0.025 * std::exp(0.7 * state[2]);
            std::ranges::for_each(state, [&](double& x) { x = 0.7 * x + 0.7 * random.normal(); });
            state[1] += 0.1 * dose;
        }
        for (const std::string& row : rows) {
            text.append(row).append(numberText(rows.size() - 0.6)).append(died ? ",1\n" : ",0\n");
        }
    }
    return text;
}

CurveSet loaded(const std::string& table, InputSettings input) {
    const QTemporaryDir folder;
    input.paths = {written(folder.filePath("visits.csv"), QByteArray::fromStdString(table)).toStdString()};
    return loadCurves(input).curves;
}

Analysis fitted(const CurveSet& curves, const Contrast& contrast = {}, const FitSettings& settings = {}) {
    Analysis analysis;
    analysis.add(DataSet{.name = "study", .curves = std::make_shared<const CurveSet>(curves)});
    if (contrast.empty()) {
        analysis.addPendingFit("", settings);
    } else {
        addPendingJointFit(analysis, settings, contrast);
    }
    completeAnalysis(analysis, 0);
    return analysis;
}

NetworkResult resultOf(const Analysis& analysis) {
    return summariseNetwork(analysis.fits[0], *analysis.dataSets[0].curves);
}

Edges sureIn(const NetworkResult& result) {
    return applyThreshold(result.edges.probability, 0.9).arrows;
}

bool survivesSaving(const Analysis& analysis) {
    const QTemporaryDir folder;
    const std::string path = folder.filePath("study.flingbn").toStdString();
    writeAnalysis(path, analysis);
    const Analysis read = readAnalysis(path);
    return *read.fits[0].fit == *analysis.fits[0].fit && *read.dataSets[0].curves == *analysis.dataSets[0].curves;
}

Edges differing(const Analysis& analysis) {
    Edges edges;
    for (const Difference& one : summariseJoint(analysis.fits[0], *analysis.dataSets[0].curves).differences) {
        edges.insert(edges.end(), one.probability >= 0.9 ? 1 : 0, one.edge);
    }
    return edges;
}

} // namespace

class ClinicalTest : public QObject {
    Q_OBJECT

private slots:
    void armsDosesAndDeathsAreNodes() {
        const Analysis analysis = fitted(
            loaded(trialTable(), {.fixed = {"arm", "sex"}, .inputs = {"dose"}, .outcome = {"followed", "died"}}));
        const NetworkResult result = resultOf(analysis);
        QCOMPARE(analysis.dataSets[0].curves->variables().at(Died).name, "died");
        QVERIFY(sureIn(result) == (Edges{{C, Died}, {Dose, B}, {Arm, A}, {Sex, A}, {Sex, B}}));
        QVERIFY(result.edges.link(A, B) < 0.5 && result.edges.probability(A, Arm) == 0);
        for (const auto& [edge, size] : {std::pair(Edge{C, Died}, 0.7), {{Dose, B}, 0.1}, {{Arm, A}, 1}}) {
            const EdgeSlope& slope = *result.slopes.of(edge);
            QVERIFY2(std::abs(slope.effect - size) < slope.upper - slope.lower &&
                         slope.upper - slope.lower < 0.7 * size,
                     qPrintable(QString::number(slope.effect)));
        }
        const WhatIf worse = dynamicWhatIf(*analysis.fits[0].fit, {C, 0, 19, 1});
        QVERIFY(worse.responses.at(0).variable == Died && worse.responses[0].change.upper.back() < -0.05);
        QVERIFY(survivesSaving(analysis));
        QVERIFY(methodsParagraph(analysis.dataSets[0], analysis.fits[0], {}).find("Cox") != std::string::npos);
    }

    void aRoleThatChangesWithinASubjectIsRefused() {
        QVERIFY_THROWS_EXCEPTION(Error, loaded(trialTable(), {.fixed = {"b"}}));
        QVERIFY_THROWS_EXCEPTION(Error, loaded(trialTable(), {.outcome = {"followed", "absent"}}));
    }

    void aScaleFromZeroToTenIsNoCount() {
        Random random(1);
        std::string table = "id,time,pain,cloud,visits\n";
        for (int row = 0; row < 1200; ++row) {
            double visits = 0;
            for (double left = std::exp(1 + 0.5 * random.normal()) + std::log(random.uniform()); left > 0; ++visits) {
                left += std::log(random.uniform());
            }
            const double pain = std::clamp(std::round(4 + 2.5 * random.normal()), 0.0, 10.0);
            const double cloud = std::clamp(std::round(8 + 6 * random.normal()), 0.0, 10.0);
            table +=
                QString("p%1,%2,%3,%4,%5\n").arg(row / 20).arg(row % 20).arg(pain).arg(cloud).arg(visits).toStdString();
        }
        const std::vector<Variable> variables = loaded(table, {}).variables();
        QCOMPARE(variables[0].kind, VariableKind::Measurement);
        QCOMPARE(variables[1].kind, VariableKind::Measurement);
        QCOMPARE(variables[2].kind, VariableKind::Count);
    }

    void aRatingAtItsFloorAndACountKeepTheirDirections() {
        Random random(4);
        CurveSet curves =
            changed(curvesOf({.effects = {{{0, 1}, 0.3}, {{1, 2}, 0.3}}, .people = 100}), [&](int j, double, double x) {
                double count = 0;
                for (double left = std::exp(0.5 * x) + std::log(random.uniform()); left > 0; ++count) {
                    left += std::log(random.uniform());
                }
                return std::array{std::clamp(std::round(x), 0.0, 4.0), x, count}[j];
            });
        curves.variable(0).kind = VariableKind::Rating;
        curves.variable(2).kind = VariableKind::Count;
        const NetworkResult result = resultOf(fitted(curves));
        QVERIFY(sureIn(result) == (Edges{{0, 1}, {1, 2}}));
        // Within a person, the three have the standard deviations 1.25, 1.48 and 1.49 before they are coarsened.
        QCOMPARE_LT(std::abs(result.slopes.of({0, 1})->standardised - 0.3 * 1.25 / 1.48), 0.04);
        QCOMPARE_LT(std::abs(result.slopes.of({1, 2})->standardised - 0.3 * 1.48 / 1.49), 0.04);
    }

    // Whoever took a pill yesterday is likelier to take one today, and it acts within the day.
    void aYesOrNoActsAsItself() {
        Random random(2);
        std::string table = "id,day,taken,level,rare\n";
        for (int i = 0; i < 120; ++i) {
            double level = 0;
            bool taken = false;
            for (int day = -20; day < 40; ++day) {
                taken = random.uniform() < (taken ? 0.7 : 0.15);
                level = 0.6 * level + (taken ? 1 : 0) + random.normal();
                const QString row = QString("p%1,%2,%3,%4,%5\n")
                                        .arg(i)
                                        .arg(day)
                                        .arg(taken ? "yes" : "no")
                                        .arg(level + 0.3 * random.normal())
                                        .arg(random.uniform() < 0.01 ? 1 : 0);
                table += day < 0 ? "" : row.toStdString();
            }
        }
        const CurveSet curves = loaded(table, {});
        QCOMPARE(curves.variables()[0].kind, VariableKind::Binary);
        QCOMPARE(curves.variables()[2].kind, VariableKind::Binary);
        QCOMPARE(loaded(table, {.ratings = {"taken"}}).variables()[0].kind, VariableKind::Rating);
        const Analysis analysis = fitted(curves);
        QVERIFY(sureIn(resultOf(analysis)) == (Edges{{0, 1}}));
        QVERIFY(analysis.fits[0].fit->warnings.empty());
        QVERIFY(methodsParagraph(analysis.dataSets[0], analysis.fits[0], {})
                    .find("A linear probability model was used for taken and rare.") != std::string::npos);
    }

    // With a memory of 0.6 in both, an effect of 0.3 is 3 * 0.3 * 0.6² after three days.
    void effectsAreGivenForAChosenInterval() {
        const Analysis analysis = fitted(curvesOf({.effects = {{{0, 1}, 0.3}}, .people = 200, .noise = {0.2}}));
        for (const auto& [days, truth] : {std::pair(1.0, 0.3), {2.5, 0.342}, {3.0, 0.324}, {10.0, 0.03}}) {
            const View view{.interval = days};
            const NetworkResult result = summariseNetwork(analysis.fits[0], *analysis.dataSets[0].curves, view);
            const EdgeSlope& slope = *result.slopes.of({0, 1});
            QVERIFY2(std::abs(slope.effect - truth) < 0.04 && slope.lower < slope.effect,
                     qPrintable(QString::number(slope.effect)));
            QCOMPARE(slope.delay, days);
            const PaperTable table = findingsTable(result, showGraph(result, view));
            QVERIFY(table.table.columns.back() == "In SDs" && table.note.find("Effects after") != std::string::npos);
        }
    }

    void eachSubjectsCourseIsFollowedAndItsBandHolds() {
        const CurveSet curves = changed(curvesOf({.effects = {{{0, 1}, 0.3}}, .skipped = 0.2}),
                                        [](int, double day, double x) { return 50 + day + 5 * x; });
        const Fit fit = *fitted(curves).fits[0].fit;
        const FitQuality quality = assessFit(fit, summariseEdges(fit).probability, curves);
        const VariableQuality& own = quality.variables.at(1);
        QVERIFY2(std::abs(own.inBand - 0.95) < 0.02, qPrintable(QString::number(own.inBand)));
        QVERIFY(own.explained > 0.4 && own.held > own.explained && own.causes == std::vector{0});
        const PredictedCurve course = quality.curveOf(1, 7);
        QVERIFY(std::ranges::equal(course.observed, curves.values(7, 1),
                                   [](double a, double b) { return std::abs(a - b) < 1e-6; }));
        QVERIFY(std::ranges::equal(course.smoothed, course.observed,
                                   [](double a, double b) { return std::abs(a - b) < 6; }));
    }

    void aLinkThatFewSubjectsLeaveOpenIsSettledByTheStudyAdvised() {
        Diary diary{.variables = 2, .effects = {{{0, 1}, 0.2}}, .people = 30, .days = 8};
        const CurveSet curves = curvesOf(diary);
        const Fit fit = *fitted(curves, {}, {.engine = Engine::Dynamics}).fits[0].fit;
        const Planning planning = planFor(fit, summariseEdges(fit).probability, curves, {0, 1}, {.threads = 0});
        QVERIFY(planning.designs.front().power < Planning::enoughPower);
        const auto enough = std::ranges::find_if(planning.designs, [](const StudyDesign& one) {
            return one.visits == 1 && one.power >= Planning::enoughPower;
        });
        QVERIFY(enough != planning.designs.end());
        diary.people *= 2 * enough->subjects;
        diary.seed = 2;
        QVERIFY(sureIn(resultOf(fitted(curvesOf(diary), {}, {.engine = Engine::Dynamics}))) == (Edges{{0, 1}}));
    }

    void aThirdGroupThatDiffersIsFoundThoughTheTwoNamedAgree() {
        CurveSet curves = curvesOf({.effects = {{{0, 1}, 0.3}, {{1, 2}, 0.15}}, .people = 180});
        const CurveSet other = curvesOf({.effects = {{{0, 1}, 0.3}, {{1, 2}, 0.5}}, .people = 180, .seed = 2});
        for (int i = 0; i < curves.subjectCount(); ++i) {
            curves.subject(i).group = std::array{"low", "middle", "high"}[i % 3];
            for (int j = 0; j < curves.variableCount() && i % 3 == 2; ++j) {
                std::ranges::copy(other.values(i, j), curves.values(i, j).begin());
            }
        }
        const Analysis analysis = fitted(curves, {"low", "middle"});
        const JointResult joint = summariseJoint(analysis.fits[0], curves);
        QVERIFY(differing(analysis).empty() && joint.of({1, 2})->amongAll > 0.9 && joint.of({0, 1})->amongAll < 0.5);
        QVERIFY(resultsSentence(joint, showDifferences(joint, {})).ends_with("these differed: v2 → v3 (1.00)."));
        QVERIFY(survivesSaving(analysis));
    }

    void aLinkThatDiffersCountsOnceThoughNeitherArrowPasses() {
        JointResult joint;
        joint.shared.variables = {{"a"}, {"b"}};
        joint.differences = {{{0, 1}, 0.4, 0.7, true}, {{1, 0}, 0.3, 0.7, true}};
        const ShownDifferences shown = showDifferences(joint, {});
        QVERIFY(shown.listed.size() == 1 && shown.chances(0, 1) == 0.7 && shown.chances(1, 0) == 0);
    }

    void aChangeOfSizeDiffersAndOneOfScaleOrLevelDoesNot() {
        CurveSet curves = curvesOf({.effects = {{{0, 1}, 0.3}, {{1, 2}, 0.15}}, .people = 160});
        const CurveSet other = curvesOf({.effects = {{{0, 1}, 0.3}, {{1, 2}, 0.45}}, .people = 160, .seed = 2});
        for (int i = 0; i < curves.subjectCount(); ++i) {
            curves.subject(i).group = i % 2 == 0 ? "controls" : "patients";
            for (int j = 0; j < curves.variableCount() && i % 2 == 1; ++j) {
                std::ranges::transform(other.values(i, j), curves.values(i, j).begin(),
                                       [](double x) { return 5 + 1.5 * x; });
            }
        }
        const Analysis analysis = fitted(curves, {"controls", "patients"});
        QVERIFY(differing(analysis) == (Edges{{1, 2}}) && sureIn(resultOf(analysis)) == (Edges{{0, 1}, {1, 2}}));
        const JointResult joint = summariseJoint(analysis.fits[0], curves);
        const Difference& found = *joint.of({1, 2});
        QVERIFY(strongerInSecond(found) && std::abs(found.change - 0.3) < 0.1 && found.lower > 0);
        QCOMPARE(found.own.size(), 160U);
        QVERIFY(survivesSaving(analysis));
    }

    void oppositeEffectsDifferThoughTheyCancelInTheSharedNetwork() {
        Simulation made = simulate({.subjects = 160, .variables = 2, .points = 30, .components = 2, .degree = 2});
        QCOMPARE(made.truth.edges.size(), 1U);
        for (int i = 0; i < made.curves.subjectCount(); ++i) {
            made.curves.subject(i).group = i % 2 == 0 ? "a" : "b";
            std::ranges::for_each(made.curves.values(i, 1), [=](double& x) { x = i % 2 == 0 ? x : -x; });
        }
        const Analysis analysis = fitted(made.curves, {"a", "b"}, {.engine = Engine::Basis});
        QVERIFY(analysis.fits[0].fit->differences.at(0).linkProbability > 0.99);
    }

    void theEegExamplesGroupsDifferInTheirDelays() {
        const Analysis analysis = fitted(simulateExample(Example::Eeg).curves, {"controls", "patients"}, {.chains = 2});
        QVERIFY(differing(analysis) == (Edges{{3, 13}, {4, 14}})); // P3 to F3, and P4 to F4.
    }

    void groupsThatOnlyDifferInTheirMeansHaveNoDifferenceAndNoHiddenCause() {
        CurveSet curves = withAdded(simulate({.subjects = 120, .variables = 5, .points = 30, .components = 2}).curves,
                                    [](int i, int, double t) { return i % 2 * 4 * t; });
        for (int i = 0; i < curves.subjectCount(); ++i) {
            curves.subject(i).group = i % 2 == 0 ? "a" : "b";
        }
        const Analysis analysis = fitted(curves, {"a", "b"}, {.engine = Engine::Basis});
        QVERIFY(differing(analysis).empty());
        QCOMPARE(analysis.fits[0].fit->settings.hiddenCauses.value_or(0), 0);
    }
};

QTEST_APPLESS_MAIN(ClinicalTest)
#include "clinical_test.moc"
