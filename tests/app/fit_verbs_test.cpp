#include "core/analysis/analysis_file.h"
#include "core/jobs/command.h"
#include "core/jobs/fitting.h"
#include "core/simulation/examples.h"
#include "tests/app/shell_fixture.h"
#include "tests/support/made_eeg.h"

#include <QDir>
#include <QProcess>
#include <QStandardPaths>
#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

class FitVerbsTest : public ShellFixture {
    Q_OBJECT

private slots:
    void looksAtRecordingsAndFitsEachBand() {
        written(folder_.filePath("eeg.csv"), QByteArray::fromStdString(MadeEeg().table()));
        const QString cli = QString::fromStdString(program("flingbn-cli"));
        for (const QString kind : {"signals", "spectra", "components"}) {
            VERIFY_DONE(cli + " look eeg.csv --kind " + kind + " --out look.svg");
            QVERIFY(file("look.svg").contains(kind == "signals" ? "Fp1" : kind == "spectra" ? "Frequency" : "removed"));
        }
        VERIFY_DONE(
            cli +
            " fit eeg.csv --segment 1 --variables Fz,Cz,Pz --remove-blinks --envelope --bands alpha,15:20 --chains 1 "
            "--iterations 20 --out bands");
        QCOMPARE(analysis("bands/alpha").dataSets.front().input.band, (Interval{8, 12.5}));
        QVERIFY(analysis("bands/15-20Hz").dataSets.front().input.removeBlinks);
        QVERIFY(file("bands/alpha/summary.json").contains("FastICA"));
    }

    void initTestCase() {
        begin();
        VERIFY_DONE(
            "flingbn-cli simulate --subjects 60 --variables 12 --points 16 --components 2 --degree 3 --out wide");
    }

    void fitFindsTheSimulatedNetwork() {
        VERIFY_DONE("flingbn-cli simulate --subjects 150 --variables 6 --points 40 --components 3 --seed 3 --out sim");
        VERIFY_DONE("flingbn-cli fit sim/curves.csv --out fit");
        QCOMPARE(files("fit").keys(),
                 QStringList({"analysis.flingbn", "basis.csv", "edges.csv", "subjects.csv", "summary.json"}));
        const QList<QByteArray> rows = file("fit/edges.csv").trimmed().split('\n');
        QVERIFY(rows.front().contains("from,to,probability,link_probability"));
        QCOMPARE(rows.size(), 1 + 6 * 5);
        QSet<QByteArray> found;
        for (const QByteArray& row : rows.mid(1)) {
            if (const QList<QByteArray> cells = row.split(','); cells[2].toDouble() >= 0.5) {
                found.insert(cells[0] + ',' + cells[1]);
            }
        }
        const QList<QByteArray> truth = file("sim/truth.csv").trimmed().split('\n').mid(1);
        QVERIFY(truth.size() >= 3);
        QCOMPARE(found, QSet<QByteArray>(truth.begin(), truth.end()));
        QCOMPARE(summary("fit")["settings"]["basis_functions"].asInt(), 3);
        QVERIFY(summary("fit")["n_chains"].asInt() >= 8);
        QCOMPARE(summary("fit")["diagnostics"]["verdict"].asText(), "agree");
    }

    void secondOpinionsCanBeAddedLaterAndAreDrawn() {
        VERIFY_DONE("flingbn-cli fit two.csv --chains 1 --iterations 20 --hidden-causes 1 --out plain");
        QVERIFY(!file("plain/edges.csv").contains("fglasso"));
        VERIFY_OUTCOME("flingbn-cli figure plain/analysis.flingbn --kind opinions --out o.svg", 1, "--second-opinions");
        VERIFY_DONE("flingbn-cli resume plain --second-opinions --out asked");
        QVERIFY(file("asked/edges.csv").contains(",fpca_lingam,fpca_pc,fglasso,effect,"));
        QVERIFY(analysis("asked").fits[0].fit->chains == analysis("plain").fits[0].fit->chains);
        QVERIFY(summary("asked")["second_opinions"]["fglasso"]["links"].asInt() > 0);
        QCOMPARE(summary("asked")["hidden_causes"]["loadings"].items().at(0).items().size(), 4U);
        for (const auto& [kind, words] :
             {std::pair("opinions", "FPCA-PC"), std::pair("hidden", "Loading"),
              std::pair("quality", "Held by the basis"), std::pair("fitted --variable v2", "Worst")}) {
            VERIFY_DONE(QString("flingbn-cli figure asked/analysis.flingbn --out o.svg --kind ") + kind);
            QVERIFY2(file("o.svg").contains(words), kind);
        }
        VERIFY_OUTCOME("flingbn-cli figure asked/analysis.flingbn --kind fitted --variable v9 --out o.svg", 1, "v9");
    }

    void aGivenLengthIsKeptUnlessABudgetIsGivenToo() {
        const QString drifting = "flingbn-cli fit wide/curves.csv --chains 32 --out long --settings ";
        VERIFY_DONE(drifting + R"('{"warmup_share":0,"searched_start":false}' --iterations 10)");
        QCOMPARE(summary("long")["settings"]["iterations"].asInt(), 10);
        VERIFY_DONE(drifting + R"('{"warmup_share":0,"searched_start":false,"iterations":10}')");
        QCOMPARE(summary("long")["settings"]["iterations"].asInt(), 10);
        VERIFY_DONE(drifting + R"('{"warmup_share":0,"searched_start":false}' --max-iterations 20 --iterations 10)");
        QCOMPARE(summary("long")["settings"]["iterations"].asInt(), 20);
    }

    void flagsOverrideTheSettingsFile() {
        written(folder_.filePath("settings.json"),
                R"({"chains": 5, "iterations": 40, "required": [["v3", "v2"]], "input": {"where": [["group", "a"]]}})");
        VERIFY_DONE("flingbn-cli fit two.csv --chains 2 --settings settings.json --out set");
        QCOMPARE(summary("set")["n_chains"].asInt(), 2);
        QCOMPARE(summary("set")["settings"]["iterations"].asInt(), 40);
        QCOMPARE(summary("set")["n_subjects"].asInt(), 30);
        QVERIFY(file("set/edges.csv").contains("\nv3,v2,1,"));
    }

    void badInputNamesItsCause_data() {
        QTest::addColumn<QString>("arguments");
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("words");
        written(folder_.filePath("empty.csv"), "");
        written(folder_.filePath("lone.csv"), groupedCsv(1, {""}));
        QTest::newRow("empty") << "fit empty.csv --out x" << 1 << "empty";
        QTest::newRow("one subject") << "fit lone.csv --out x" << 1 << "subject";
        QTest::newRow("one variable") << "fit two.csv --variables v2 --out x" << 1 << "variable";
        QTest::newRow("band") << "fit two.csv --band 8:500 --out x" << 1 << "Nyquist";
        QTest::newRow("folder") << "fit two.csv --out two.csv/x" << 1 << "Cannot create the folder";
        QTest::newRow("group") << "fit two.csv --only-group z --out x" << 1 << "no group \"z\"";
        QTest::newRow("cycle") << "fit two.csv --settings '{\"required\":[[\"v2\",\"v3\"],[\"v3\",\"v2\"]]}' --out x"
                               << 1 << "cycle";
        QTest::newRow("three groups") << "compare three.csv --out x" << 1 << "--group-a";
        QTest::newRow("no groups") << "compare two.csv --group none --out x" << 1 << "two groups";
        QTest::newRow("not an analysis") << "resume two.csv --out x" << 1 << "not a FLiNG-BN analysis";
        QTest::newRow("no out") << "fit two.csv" << 2 << "--out";
        QTest::newRow("chains") << "fit two.csv --chains 0 --out x" << 2 << "--chains";
        QTest::newRow("priors") << "fit two.csv --priors flat --out x" << 2 << "unit-free or paper";
        QTest::newRow("part") << "fit two.csv --part 3/2 --out x" << 2 << "I/N";
    }

    void badInputNamesItsCause() {
        QFETCH(QString, arguments);
        QFETCH(int, status);
        QFETCH(QString, words);
        VERIFY_OUTCOME("flingbn-cli " + arguments, status, words);
        QVERIFY(files("x").isEmpty());
    }

    void partsMergeIntoExactlyTheSingleRun_data() {
        QTest::addColumn<QString>("run");
        QTest::newRow("rounds") << "fit two.csv --iterations 40 --settings '{\"max_chains\":24}'";
        QTest::newRow("drift")
            << "fit wide/curves.csv --max-iterations 40 --iterations 10 --chains 32 --second-opinions "
               "--hidden-causes 1 --settings '{\"warmup_share\":0,\"searched_start\":false}'";
        QTest::newRow("idle part") << "fit two.csv --iterations 40 --chains 2 --subsets 4 --sensitivity";
        QTest::newRow("compare") << "compare two.csv --iterations 40 --chains 4 --permutations 5";
    }

    void partsMergeIntoExactlyTheSingleRun() {
        QFETCH(QString, run);
        VERIFY_DONE("flingbn-cli " + run + " --threads 2 --out whole");
        VERIFY_DONE("for i in 1 2 3; do flingbn-cli " + run + " --threads 1 --part $i/3 --out p$i || exit; done");
        QCOMPARE(files("p1").keys(), QStringList{"analysis.flingbn"});
        VERIFY_DONE("flingbn-cli merge p3 p1 p2/analysis.flingbn --out merged");
        QCOMPARE(file("merged/summary.json"), file("whole/summary.json"));
        QVERIFY(files("merged") == files("whole"));
    }

    void aFinishedFitOutlivesAFailedOne() {
        QString table = QString::fromUtf8(groupedCsv(20, {"a", "b"}));
        written(folder_.filePath("uneven.csv"),
                (table + "extra,lone" + table.section('\n', 1, 1).section(',', 2).prepend(',') + "\n").toUtf8());
        VERIFY_OUTCOME("flingbn-cli compare uneven.csv --group-a a --group-b lone --basis-functions 1 --splines 4 "
                       "--chains 1 --iterations 20 --out kept",
                       1, "In the group \"lone\"");
        QCOMPARE(files("kept").keys(), QStringList{"analysis.flingbn"});
    }

    void mergeRefusesWrongParts() {
        const QString run = "flingbn-cli fit --chains 2 --iterations 20 ";
        VERIFY_DONE(run + "two.csv --part 1/2 --out m1 && " + run + "two.csv --part 2/2 --out m2");
        VERIFY_OUTCOME("flingbn-cli merge m2 --out x", 1, "Part 1/2 is missing");
        VERIFY_OUTCOME("flingbn-cli merge m1 m1 m2 --out x", 1, "Part 1/2 is given twice");
        const QString merge = " --out m3 && flingbn-cli merge m1 m3 --out x";
        VERIFY_OUTCOME(run + "two.csv --part 2/2 --seed 2" + merge, 1, "different settings");
        VERIFY_OUTCOME(run + "three.csv --part 2/2" + merge, 1, "different data");
        VERIFY_OUTCOME(run + "two.csv --part 2/3" + merge, 1, "different runs");
    }

    void compareWritesItsTest() {
        VERIFY_DONE("flingbn-cli compare three.csv --group-a c --group-b a --chains 2 --iterations 40 --permutations 4 "
                    "--out cmp");
        QVERIFY(file("cmp/differences.csv").contains("from,to,probability_a,probability_b,p_value,q_value"));
        QCOMPARE(summary("cmp")["fit_a"]["group"].asText(), "c");
        QVERIFY(summary("cmp")["fit_a"]["settings"] == summary("cmp")["fit_b"]["settings"]);
        QCOMPARE(summary("cmp")["permutations"].asInt(), 4);
        QVERIFY(summary("cmp")["p_value"].asNumber() >= 0.2 && summary("cmp")["p_value"].asNumber() <= 1);
    }

    void moreChainsEqualALongerRunOnUnevenCurves() {
        VERIFY_DONE("flingbn-cli simulate --uneven --variables 3 --components 2 --out visits");
        VERIFY_DONE("flingbn-cli fit visits/curves.csv --chains 2 --iterations 40 --out short");
        VERIFY_DONE("flingbn-cli resume short --more-chains 3 --out short");
        VERIFY_DONE("flingbn-cli fit visits/curves.csv --chains 5 --iterations 40 --out long");
        QVERIFY(*analysis("short").fits.at(0).fit == *analysis("long").fits.at(0).fit);
    }

    void aStoppedRunResumesToTheSameResult() {
        VERIFY_DONE("flingbn-cli compare two.csv --chains 2 --iterations 40 --permutations 3 --out straight");
        Analysis stopped = analysis("straight");
        Fit cut = *stopped.fits[1].fit;
        cut.chains.pop_back();
        cut.termination = Termination::Stopped;
        stopped.fits[1].fit = std::make_shared<const Fit>(cut);
        Study shuffles = *stopped.comparisons[0].shuffles;
        shuffles.replicates.erase(shuffles.replicates.begin() + 1, shuffles.replicates.begin() + 3);
        stopped.comparisons[0].shuffles = std::make_shared<const Study>(shuffles);
        writeAnalysis(folder_.filePath("stopped.flingbn").toStdString(), stopped);
        VERIFY_DONE("flingbn-cli resume stopped.flingbn --out resumed");
        QVERIFY(files("resumed") == files("straight"));
    }

    void anInterruptSavesTheFinishedWork() {
        // A signal that lands while the data are being read leaves nothing to save, so it is sent later and later.
        for (int delay = 300; !QFile::exists(folder_.filePath("halted/edges.csv")); delay *= 2) {
            QVERIFY(delay < 60000);
            QProcess process;
            start(process, "exec flingbn-cli fit two.csv --chains 10000 --iterations 5000 --out halted");
            QTRY_VERIFY_WITH_TIMEOUT(QDir(folder_.filePath("halted")).exists(), 60000);
            QTest::qWait(delay);
            process.terminate();
            QVERIFY(process.waitForFinished(-1));
            QCOMPARE(process.exitCode(), 130);
        }
        QCOMPARE(summary("halted")["termination"].asText(), "stopped");
        QVERIFY(analysis("halted").fits.at(0).unfinished());
    }

    void aHangUpSavesBesideAFinishedResult() {
        VERIFY_DONE("flingbn-cli fit two.csv --chains 1 --iterations 20 --out kept");
        const auto finished = files("kept");
        for (int delay = 300; !QFile::exists(folder_.filePath("kept/interrupted/edges.csv")); delay *= 2) {
            QVERIFY(delay < 60000);
            QProcess process;
            start(process, "exec flingbn-cli fit two.csv --chains 10000 --iterations 5000 --out kept");
            QTest::qWait(delay);
            shell(QString("kill -HUP %1; kill -HUP %1").arg(process.processId()));
            QVERIFY(process.waitForFinished(-1));
        }
        QVERIFY(files("kept") == finished);
        QVERIFY(analysis("kept/interrupted").fits.at(0).unfinished());
    }

    void everyExportHoldsTheSameNetwork() {
        VERIFY_DONE(
            "flingbn-cli simulate --world own-shapes --variables 6 --points 20 --components 2 --out same && "
            "flingbn-cli fit same/curves.csv --out same/fit && cd same && flingbn-cli figure fit --out drawn.csv && "
            "flingbn-cli figure fit --out graph.dot && flingbn-cli figure fit --out graph.graphml && "
            "flingbn-cli figure fit --kind adjacency --out adjacency.csv && "
            "flingbn-cli figure fit --kind draws --out draws.csv");
        const auto rowsOf = [&](const QString& name) { return file("same/" + name).trimmed().split('\n'); };
        const QList<QByteArray> draws = rowsOf("draws.csv");
        int arrows = 0;
        for (const QByteArray& row : rowsOf("fit/edges.csv").mid(1)) {
            const QList<QByteArray> cells = row.split(',');
            const double probability = cells[2].toDouble();
            const QByteArray from = cells[0].mid(1);
            const QByteArray to = cells[1].mid(1);
            const bool arrow = probability >= 0.5;
            const bool confirmed = arrow && cells[8] != "none";
            arrows += confirmed ? 1 : 0;
            QCOMPARE(rowsOf("adjacency.csv")[from.toInt()].split(',')[to.toInt()] == "1", confirmed);
            for (const auto& [name, text] : {std::pair("drawn.csv", QByteArray("\nv" + from + ",v" + to + ",")),
                                             {"graph.dot", "n" + from + " -> n" + to + " "},
                                             {"graph.graphml", "source=\"n" + from + "\" target=\"n" + to + "\""}}) {
                QVERIFY2(file(QString("same/") + name).contains(text) == arrow ||
                             (!arrow && cells[3].toDouble() >= 0.5),
                         name);
            }
            if (const qsizetype at = draws[0].indexOf("\"edge[v" + from + ",v" + to + "]"); at >= 0) {
                const qsizetype column = draws[0].left(at).count(',') - draws[0].left(at).count('[');
                const auto present = std::count_if(draws.begin() + 1, draws.end(), [=](const QByteArray& draw) {
                    return draw.split(',')[column] == "1";
                });
                QVERIFY(std::abs(present / (draws.size() - 1.0) - probability) < 0.05);
            } else {
                QVERIFY(!arrow);
            }
        }
        QVERIFY(arrows >= 3);
    }

    void ownOutputsAreNotReadAsData() {
        VERIFY_DONE("mkdir study && cp two.csv study && flingbn-cli curves study --out before.csv");
        VERIFY_DONE("flingbn-cli curves study --baseline 0:1 --out study/centred.csv");
        VERIFY_DONE("flingbn-cli fit study --chains 1 --iterations 20 --out study/result");
        VERIFY_OUTCOME("flingbn-cli curves study --out after.csv", 0, "own outputs");
        QCOMPARE(file("after.csv"), file("before.csv"));
        VERIFY_DONE("flingbn-cli curves study/result/analysis.flingbn --out again.csv");
        QCOMPARE(file("again.csv"), file("before.csv"));
        VERIFY_OUTCOME("flingbn-cli curves study --out curves.xlsx", 2, "end in .csv");
    }

    void theCopiedCommandRepeatsTheAnalysis() {
        written(folder_.filePath("odd.json"), "{\"preset\": \"paper\", \"iterations\": 40, \"forbidden\": [[\"it's "
                                              "$HOME\", \"v2\"]], \"priors\": {\"edge_absent\": 0.1}}");
        VERIFY_DONE("flingbn-cli fit two.csv --only-group=\"-b 'c'\" --window=-1:0.9 --settings odd.json --subsets 2 "
                    "--out one");
        const Analysis one = analysis("one");
        VERIFY_DONE(QString::fromStdString(commandOf(one, one.fits.at(0))));
        QCOMPARE(file("result/summary.json"), file("one/summary.json"));
        QCOMPARE(file("result/edges.csv"), file("one/edges.csv"));

        VERIFY_DONE(
            "flingbn-cli compare two.csv --chains 2 --iterations 40 --priors paper --permutations 2 --out pair");
        const Analysis pair = analysis("pair");
        VERIFY_DONE(QString::fromStdString(commandOf(pair, pair.comparisons.at(0))));
        QCOMPARE(file("result/differences.csv"), file("pair/differences.csv"));
        QVERIFY(!files("result").contains("edges.csv"));
    }

    void theCopiedCommandRepeatsAnExample() {
        for (const Example example : {Example::Eeg, Example::Clinic}) {
            Analysis made;
            made.add(exampleData(example));
            made.addPendingFit(example == Example::Eeg ? "patients" : "", {.chains = 1, .iterations = 20});
            completeAnalysis(made, 1);
            VERIFY_DONE(QString::fromStdString(commandOf(made, made.fits[0])));
            QVERIFY(analysis("result").fits.at(0).fit->chains == made.fits[0].fit->chains);
        }
    }

    void theWorkflowIsStillFoundWhereItWasReleased() {
        QVERIFY(QFileInfo::exists("workflow/Snakefile"));
        QCOMPARE(QFileInfo("workflow/Snakefile").canonicalFilePath(),
                 QFileInfo("packaging/Snakefile").canonicalFilePath());
    }

    void snakemakeGivesTheSingleRun() {
        if (QStandardPaths::findExecutable("snakemake").isEmpty()) {
            QSKIP("Snakemake is not installed.");
        }
        const QString options = "--chains 3 --iterations 40 --permutations 3 --settings seed.json";
        for (const char* const settings : {"{\"seed\": 2}", "{\"seed\": 3}"}) {
            written(folder_.filePath("seed.json"), settings);
            VERIFY_DONE("flingbn-cli compare two.csv " + options + " --out alone");
            VERIFY_DONE(
                "XDG_CACHE_HOME=$PWD/cache snakemake --cores 2 --snakefile " +
                QString::fromStdString(shellWord(QDir().absoluteFilePath("packaging/Snakefile").toStdString())) +
                " --config input=two.csv verb=compare parts=2 'out=my run' 'options=" + options + "'");
            QVERIFY(files("my run") == files("alone"));
        }
    }
};

QTEST_GUILESS_MAIN(FitVerbsTest)
#include "fit_verbs_test.moc"
