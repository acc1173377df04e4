#include "core/analysis/analysis_file.h"
#include "core/analysis/analysis_manifest.h"
#include "core/analysis/settings_file.h"
#include "core/analysis/stored_notices.h"
#include "core/io/atomic_file.h"
#include "core/jobs/fitting.h"
#include "core/posterior/basis.h"
#include "core/posterior/diagnostics.h"
#include "core/posterior/edges.h"
#include "core/posterior/hidden_causes.h"
#include "core/runs/refits.h"
#include "core/simulation/simulation.h"
#include "tests/support/files.h"
#include "tests/support/limits.h"
#include "tests/support/paths.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>
#include <csignal>
#include <random>

using namespace flingbn;
using namespace flingbn::test;

namespace {

template <typename Act>
QString errorOf(Act act) {
    try {
        act();
    } catch (const Error& error) {
        return error.what();
    }
    return "no error";
}

FitSettings unusualSettings() {
    FitSettings settings{.basisFunctions = 2,
                         .splines = 6,
                         .chains = 2,
                         .maxChains = 7,
                         .iterations = 30,
                         .maxIterations = 0,
                         .warmupShare = 0.3,
                         .seed = 77};
    settings.priors.effectScale = 1.0 / 3;
    settings.priors.smoothingHigh = 1e7;
    settings.knowledge = {
        .forbidden = {{"=1+1", "血糖"}}, .required = {{"Größe", "血糖"}}, .tiers = {{"Größe"}, {"=1+1"}}};
    return settings;
}

/// Every kind of thing that an analysis can hold.
Analysis richAnalysis() {
    CurveSet curves = simulate({.subjects = 40, .variables = 4, .points = 10, .uneven = true, .components = 2}).curves;
    const std::vector<std::string> names = {"a<b>&\"c\"", "=1+1", "Größe", "血糖"};
    for (int variable = 0; variable < 4; ++variable) {
        curves.variable(variable) = {names[variable], "µV", Position{0.6, 0, 0.8}};
    }
    for (int subject = 0; subject < 40; ++subject) {
        curves.subject(subject).group = subject % 2 == 0 ? "even" : "odd";
    }
    Analysis analysis{.settings = unusualSettings()};
    analysis.add(DataSet{0,
                         "gone.csv",
                         {.paths = {"gone.csv"}, .band = Interval{8, 12.5}},
                         std::make_shared<const CurveSet>(curves),
                         {"Größe (--in a name) can be left out" + flagHint("--variables") + "."},
                         {"A step."}});
    addPendingComparison(analysis, "even", "odd", analysis.settings);
    analysis.comparisons[0].shuffles = std::make_shared<const Study>(planShuffles(analysis.settings, "even", "odd", 2));
    analysis.fits[0].subsets = std::make_shared<const Study>(planSubsets(analysis.settings, 2));
    completeAnalysis(analysis, 1);
    analysis.fits[1].sensitivity = std::make_shared<const Study>(planSensitivity(analysis.settings, {}));
    analysis.addPendingFit("", paperSettings());
    analysis.view.threshold = 0.9;
    analysis.view.positions[NetworkLayout::Circle]["血糖"] = {0.25, -1};
    return analysis;
}

} // namespace

class KeepingTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    Analysis analysis_;
    QByteArray file_;

    QString errorOnReading(const QByteArray& bytes) const {
        return errorOf([&] { readAnalysis(written(folder_.filePath("other.flingbn"), bytes).toStdString()); });
    }

private slots:
    void initTestCase() {
        analysis_ = richAnalysis();
        writeAnalysis(folder_.filePath("rich.flingbn").toStdString(), analysis_);
        file_ = bytesOf(folder_.filePath("rich.flingbn"));
    }

    void everythingComesBack() {
        const Analysis read = readAnalysis(folder_.filePath("rich.flingbn").toStdString());
        QVERIFY(*read.dataSets.at(0).curves == *analysis_.dataSets[0].curves);
        QVERIFY(read.dataSets[0].input == analysis_.dataSets[0].input);
        QCOMPARE(read.dataSets[0].notices.at(0).plain(), "Größe (--in a name) can be left out.");
        QCOMPARE(read.fits.size(), 3U);
        for (const NamedFit& named : analysis_.fits) {
            QVERIFY(*read.fit(named.id)->fit == *named.fit);
            QCOMPARE(read.fit(named.id)->name, named.name);
        }
        QVERIFY(read.fits[0].subsets->complete() && *read.fits[0].subsets == *analysis_.fits[0].subsets);
        QVERIFY(*read.fits[1].sensitivity == *analysis_.fits[1].sensitivity);
        QVERIFY(*read.comparisons.at(0).shuffles == *analysis_.comparisons[0].shuffles);
        QVERIFY(read.settings == analysis_.settings && read.view == analysis_.view);
        writeAnalysis(folder_.filePath("again.flingbn").toStdString(), read);
        QCOMPARE(bytesOf(folder_.filePath("again.flingbn")), file_);
    }

    // The fixture was written by release 1.0.0, and must never be regenerated.
    void formatOneStillOpensAndTakesMoreChains() {
        Analysis read = readAnalysis(fixture("format-1.flingbn"));
        QCOMPARE(read.dataSets.at(0).curves->subjectCount(), 40);
        QCOMPARE(read.dataSets[0].curves->variables().at(3).name, "血糖");
        QCOMPARE(read.view.threshold, 0.9);
        FitSettings asFitted = unusualSettings();
        asFitted.law = LawKind::Independent;
        asFitted.powers = Powers();
        asFitted.hiddenCauses = 0;
        asFitted.checkDirections = false;
        asFitted.engine = Engine::Basis;
        FitSettings next = unusualSettings();
        next.maxIterations = FitSettings().maxIterations;
        QVERIFY(read.fits.at(0).fit->settings == asFitted && read.settings == next);
        QVERIFY(!read.comparisons.at(0).shuffles->settings.checkDirections);
        QCOMPARE(summariseEdges(*read.fits[0].fit).probability(2, 3), 1.0);
        QCOMPARE(summariseEdges(*read.fits[0].fit).probability(1, 3), 0.0);
        QCOMPARE(read.comparisons.at(0).shuffles->replicates.size(), 3U);
        const Fit more = withMoreChains(*read.fits[0].fit, 1);
        const Fit grown = startRun(read.curvesOf(read.fits[0]), more)->result();
        QCOMPARE(grown.chains.size(), 3U);
        QVERIFY(grown.chains[0] == more.chains[0] && !grown.checks);
    }

    // The first fixture of format 2, which must never be regenerated either.
    void formatTwoStillOpensWithItsChecks() {
        const Analysis read = readAnalysis(fixture("format-2.flingbn"));
        const Fit& fit = *read.fits.at(0).fit;
        QVERIFY(fit.frame.law == LawKind::Free && fit.frame.powers == (Powers{{"flow", 0}}));
        const LinkCheck& link = fit.checks.value().links.at(0);
        QVERIFY(link.edge == (Edge{0, 1}) && link.evidence == Evidence::TimeOrder && link.delay == 2);
        QVERIFY(summariseEdges(fit).probability(0, 1) > 0.99);
        QVERIFY(summariseEdges(fit, Reading::ModelAlone).probability(0, 1) < 0.9);
        QVERIFY(!fit.checks->draws.empty());
        QVERIFY(std::abs(summariseHidden(fit).loadings(0, 1) - 0.66187) < 1e-5);
        QVERIFY((fit.opinions.at(0).edges == std::vector<Edge>{{0, 1}, {0, 2}}) && fit.opinions.at(1).tuning == 1e-6);
    }

    // Nor the first of format 3.
    void formatThreeStillOpensWithItsLoop() {
        const Analysis read = readAnalysis(fixture("format-3.flingbn"));
        const Fit& fit = *read.fits.at(0).fit;
        QVERIFY(fit.dynamics.value().lags == 1 && fit.contest && !fit.basisChain.draws.empty());
        const EdgeSummary edges = summariseEdges(fit);
        QVERIFY(edges.probability(0, 1) > 0.99 && edges.probability(1, 0) > 0.99 && edges.link(0, 1) == 1);
        QVERIFY(fit.checks.value().links.at(0).returnDelay == 1);
    }

    // Nor the first of format 4.
    void formatFourStillOpensWithItsRolesAndItsTest() {
        const Analysis read = readAnalysis(fixture("format-4.flingbn"));
        const Fit& fit = *read.fits.at(0).fit;
        QVERIFY(fit.variables.at(2).kind == VariableKind::Fixed && fit.variables.at(3).kind == VariableKind::Event);
        QVERIFY(summariseEdges(fit).probability(1, 3) > 0.9 && fit.dynamics.value().hazards.rows() == 1);
        QVERIFY(fit.validation.value().subjects == 60 && !fit.influences.empty());
        QVERIFY(read.dataSets.at(0).ledger->analysed().size() == 140 && read.dataSets[0].checksums.size() == 1);
    }

    // Nor the first of format 5.
    void formatFiveStillOpensWithItsBendAndItsThreeGroups() {
        const Analysis read = readAnalysis(fixture("format-5.flingbn"));
        const Fit& fit = *read.fits.at(0).fit;
        const Bend& bend = fit.dynamics.value().bends.at(0);
        QVERIFY(bend.edge == (Edge{0, 1}) && bend.share > 0.5 && summariseEdges(fit).probability(0, 1) > 0.9);
        QVERIFY(fit.differences.at(0).amongAll &&
                std::ranges::count(fit.warnings, FitNotice::Kind::Subjects, &FitNotice::kind) == 1);
    }

    void noticesSavedWithoutDetailsGetThem() {
        const std::vector<std::string> texts = {
            "Isolated spikes were replaced by the median of their neighbours: 2 values of 800.",
            "The logarithm of a was fitted. The transform can be turned off under Model (--no-transform).",
            "Choose some (--events), or make a group of each (--group event). Or (--not closed"};
        const std::vector<FitNotice> notices = restoreFitNotices(Json::object({{"warnings", texts}}));
        QVERIFY(notices.at(0).kind == FitNotice::Kind::Spikes && notices.at(1).kind == FitNotice::Kind::Transforms);
        QVERIFY(notices.at(2).kind == FitNotice::Kind::Other);
        QCOMPARE(notices[2].message.plain(), "Choose some, or make a group of each. Or (--not closed");
    }

    void aNoticeKeepsItsKindWhateverItSays() {
        const std::vector<FitNotice> notices = {{"Other words.", FitNotice::Kind::Spikes},
                                                {"Isolated spikes were replaced is a variable's name."}};
        QVERIFY(restoreFitNotices(Json::object({{"warnings", withFlags(messagesOf(notices))},
                                                {"warning_details", storeDetails(notices)}})) == notices);
    }

    void detailsThatDoNotFitTheirTextAreRefused() {
        using Flags = std::vector<std::vector<int>>;
        for (const Flags& flags : std::vector<Flags>{{{2, 2}}, {{-1, 1}}, {{0, 2}, {1, 1}}, {{1}}, {{1, -1}}}) {
            const Json data = Json::object({{"notices", std::vector<std::string>{"abc"}},
                                            {"notice_details", std::vector(1, Json::object({{"flags", flags}}))}});
            QVERIFY(errorOf([&] { restoreDataNotices(data); }).contains("notices"));
        }
    }

    void foreignNewerAndDamagedFilesAreToldApart() {
        QVERIFY(errorOnReading({}).contains("is empty"));
        QVERIFY(errorOnReading("subject,time,a,b\n").contains("is not a FLiNG-BN analysis"));
        QByteArray newer = file_;
        newer[8] = 6;
        QVERIFY(errorOnReading(newer).contains("newer FLiNG-BN, in format 6"));
        for (const qsizetype length : {qsizetype(10), qsizetype(40), file_.size() / 2, file_.size() - 1}) {
            QVERIFY(errorOnReading(file_.left(length)).contains("is damaged"));
        }
        for (qsizetype place = 12; place < file_.size(); place += place < 40 ? 1 : 997) {
            QByteArray flipped = file_;
            flipped[place] = static_cast<char>(flipped[place] ^ 0x10);
            QVERIFY(errorOnReading(flipped).contains("is damaged"));
        }
    }

    // Another program may write a file whose checksum is right and whose contents are not.
    void inconsistentContentsAreRefusedOrHarmless() {
        ArrayWriter arrays;
        const std::string manifest = storeAnalysis(analysis_, arrays).text(false);
        std::string store;
        for (const std::string_view piece : arrays.pieces()) {
            store += piece;
        }
        std::mt19937 random(1);
        int refused = 0;
        for (int trial = 0; trial < 400; ++trial) {
            std::string changed = manifest;
            const std::size_t digit = changed.find_first_of("0123456789", random() % (changed.size() - 100));
            changed[digit] = static_cast<char>('0' + random() % 10);
            const auto use = [&] {
                const Analysis read = restoreAnalysis(Json::parse(changed), store);
                diagnose(*read.fits[0].fit);
                summariseBasis(*read.fits[0].fit, 5);
            };
            refused += errorOf(use) == "no error" ? 0 : 1;
        }
        QVERIFY(refused > 20);
    }

    void aFullDiskLeavesTheEarlierFileWhole() {
        if (!FileSizeLimit::available) {
            QSKIP("This system cannot limit the size of files.");
        }
        const QTemporaryDir disk;
        const QString path = written(disk.filePath("kept.flingbn"), "earlier");
        const QString error = errorOf([&] {
            const FileSizeLimit limit(file_.size() / 2, FileSizeLimit::Fate::Refused);
            writeAnalysis(path.toStdString(), analysis_);
        });
        QVERIFY2(error.contains("kept.flingbn") && error.contains("Free some space"), qPrintable(error));
        QCOMPARE(bytesOf(path), "earlier");
        QCOMPARE(QDir(disk.path()).entryList(QDir::Files), QStringList{"kept.flingbn"});
    }

    void anUnwritablePlaceIsNamed() {
        QVERIFY(errorOf([&] {
                    writeFileAtomically(folder_.filePath("no/such.csv").toStdString(), "x");
                }).contains("does not exist"));
        QVERIFY(errorOf([&] { writeFileAtomically(folder_.path().toStdString(), "x"); }).contains("is a folder"));
        QVERIFY(errorOf([&] {
                    prepareOutputFolder(folder_.filePath("rich.flingbn").toStdString());
                }).contains("not a folder"));
        QVERIFY(errorOf([&] {
                    prepareOutputFolder(folder_.filePath("rich.flingbn/below").toStdString());
                }).contains("Cannot create"));
    }

    void settingsComeBackFromTheirJson() {
        for (const FitSettings& settings : {FitSettings(), paperSettings(), unusualSettings()}) {
            QVERIFY(readSettings(settingsToJson(settings).text()).fit == settings);
            QVERIFY(readSettings(changedSettingsToJson(settings).text(false)).fit == settings);
        }
        QVERIFY(readSettings(R"({"preset": "paper"})").fit == paperSettings());
        QCOMPARE(readSettings(R"({"input": {"band": [8, 12.5]}})").input.band->to, 12.5);
    }

    void wrongSettingsAreNamed() {
        for (const auto& [json, words] : {std::pair(R"({"chain": 2})", "\"chain\" is unknown"),
                                          {R"({"chains": 2.5})", "\"chains\" must be a whole number"},
                                          {R"({"priors": {"set": "flat"}})", "\"priors.set\" must be one of"},
                                          {R"({"required": [["a"]]})", "two names"},
                                          {"{\n\"seed\": }", "line 2"},
                                          {"missing.json", "missing.json"}}) {
            const QString error = errorOf([source = json] { readSettings(source); });
            QVERIFY2(error.contains(words), qPrintable(error));
        }
    }
};

QTEST_GUILESS_MAIN(KeepingTest)
#include "keeping_test.moc"
