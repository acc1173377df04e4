#include "core/analysis/analysis_file.h"
#include "core/results/citation.h"
#include "tests/support/made_results.h"
#include "tests/support/paths.h"

#include <QProcess>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTest>
#include <QXmlStreamReader>

using namespace flingbn;
using namespace flingbn::test;

class FigureCommandTest : public QObject {
    Q_OBJECT

    struct Outcome {
        int status;
        QString output;
        QString errors;
    };

    static Outcome run(const QString& command, const QStringList& arguments) {
        QProcess process;
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.remove("QT_QPA_PLATFORM");
        environment.remove("DISPLAY");
        process.setProcessEnvironment(environment);
        process.start(command, arguments);
        const bool ended = process.waitForFinished(120000) && process.exitStatus() == QProcess::NormalExit;
        return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
    }

    Outcome figure(const QString& out, const QStringList& options = {}) const {
        return run(QString::fromStdString(program("flingbn-cli")),
                   QStringList{"figure", folder_.filePath("made.flingbn"), "--out", folder_.filePath(out)} + options);
    }

    QString written(const QString& out, const QStringList& options = {}) const {
        QFile file(folder_.filePath(out));
        return figure(out, options).status == 0 && file.open(QIODevice::ReadOnly) ? QString(file.readAll()) : QString();
    }

    QTemporaryDir folder_;

private slots:
    void initTestCase() {
        const std::vector<Variable> variables = namedVariables(awkwardNames());
        Analysis analysis =
            madeAnalysis({madeFit(variables, {{{0, 1}, 0.91}, {{1, 2}, 1}, {{2, 3}, 0.5}, {{3, 2}, 0.45}}),
                          madeFit(variables, {{{0, 1}, 0.89}, {{0, 3}, 1}})});
        analysis.view.threshold = 0.9;
        writeAnalysis(folder_.filePath("made.flingbn").toStdString(), analysis);
    }

    void everyKindIsDrawnWithoutADisplay() {
        for (const QString kind : {"network", "matrix", "basis", "traces", "comparison", "groups", "differences"}) {
            QVERIFY2(written("figure.svg", {"--kind", kind}).contains("</text>"), qPrintable(kind));
        }
        QVERIFY(written("effect.svg", {"--kind", "effect", "--edge", "=1+1,Größe"}).contains("Faded: could be zero"));
        QVERIFY(written("narrow.svg", {"--preset", "nature", "--width-mm", "89"}).contains("width=\"89mm\""));
    }

    void checkedDirectionsOrTheModelAlone() {
        const QString analysis = folder_.filePath("checked.flingbn");
        writeAnalysis(analysis.toStdString(), madeAnalysis({checkedFit()}));
        const auto text = [&](const QString& name, const QStringList& options = {}) {
            QFile file(folder_.filePath(name));
            run(QString::fromStdString(program("flingbn-cli")),
                QStringList{"figure", analysis, "--out", file.fileName()} + options);
            return file.open(QIODevice::ReadOnly) ? QString(file.readAll()) : QString();
        };
        QVERIFY(text("checked.dot")
                    .contains("n1 -> n2 [probability=1.000000, link_probability=1.000000, evidence=\"time-order\"]"));
        QVERIFY(text("alone.dot", {"--model-alone"}).contains("n2 -> n1 [probability=1.000000"));
        QVERIFY(text("lags.svg", {"--kind", "lags", "--edge", "Rain,flow"}).contains("Lead of Rain over flow (day)"));
        QVERIFY(!text("checked.pdf", {"--kind", "report"}).isEmpty());
        const QString report = run("pdftotext", {folder_.filePath("checked.pdf"), "-"}).output.simplified();
        QVERIFY(report.contains("Rain comes about 1 day before flow.") && report.contains("time reversal"));
    }

    void tooFewChainsGiveNoFalseDiscoveryRate() {
        Fit fit = madeFit(namedVariables({"a", "b"}), {{{0, 1}, 1}});
        fit.chains.resize(2);
        const QString analysis = folder_.filePath("few.flingbn");
        writeAnalysis(analysis.toStdString(), madeAnalysis({fit}));
        QFile figure(folder_.filePath("few.svg"));
        run(QString::fromStdString(program("flingbn-cli")),
            {"figure", analysis, "--false-rate", "0.05", "--out", figure.fileName()});
        QVERIFY(figure.open(QIODevice::ReadOnly));
        const QString text = figure.readAll();
        QVERIFY(text.contains("Too few chains") && !text.contains("false discovery"));
    }

    void anOutputFolderStandsForItsAnalysis() {
        QVERIFY(QDir(folder_.path()).mkdir("run"));
        QVERIFY(QFile::copy(folder_.filePath("made.flingbn"), folder_.filePath("run/analysis.flingbn")));
        const QStringList words = {"figure", folder_.filePath("run"), "--out", folder_.filePath("folder.csv")};
        QCOMPARE(run(QString::fromStdString(program("flingbn-cli")), words).status, 0);
        QFile file(folder_.filePath("folder.csv"));
        QVERIFY(file.open(QIODevice::ReadOnly));
        QCOMPARE(QString(file.readAll()), written("file.csv"));
    }

    void savedViewGivesTheDefaults() {
        QVERIFY(written("saved.svg").contains("Probability ≥ 0.9<"));
        QVERIFY(written("given.svg", {"--threshold", "0.25"}).contains("Probability ≥ 0.25<"));
        QVERIFY(written("other.csv", {"--fit", "controls"}).contains("血糖,1,1,"));
    }

    void nearMissIsNoDifference() {
        const QStringList rows = written("differences.csv", {"--kind", "differences"}).trimmed().split('\n');
        QCOMPARE(rows.size(), 5);
        QCOMPARE(rows[1], "'=1+1,Größe,1,0,,,only_a");
        QVERIFY2(rows[2].startsWith("Größe,血糖,0.5,0,") && rows[2].endsWith(",only_a"), qPrintable(rows[2]));
        QCOMPARE(rows[3], "\"a<b>&\"\"c\"\"\",血糖,0,1,,,only_b");
        QVERIFY(rows[4].startsWith("\"a<b>&\"\"c\"\"\",'=1+1,0.91") && rows[4].endsWith(",borderline"));
    }

    void adjacencyHasCausesInRows() {
        QCOMPARE(written("adjacency.csv", {"--kind", "adjacency"}), "from,\"a<b>&\"\"c\"\"\",'=1+1,Größe,血糖\n"
                                                                    "\"a<b>&\"\"c\"\"\",0,1,0,0\n'=1+1,0,0,1,0\n"
                                                                    "Größe,0,0,0,0.5\n血糖,0,0,0.5,0\n");
    }

    void graphvizAndXmlReadersGetTheNamesBack() {
        QVERIFY(written("graph.dot").contains("n3 -> n4 [probability=0.500000, link_probability=0.950000, dir=none"));
        const QString drawn = run("dot", {"-Tsvg", folder_.filePath("graph.dot")}).output;
        for (const QString& xml : {drawn, written("graph.graphml")}) {
            QXmlStreamReader reader(xml);
            QStringList texts;
            while (!reader.atEnd()) {
                if (reader.readNext() == QXmlStreamReader::StartElement &&
                    (reader.name() == u"text" || reader.name() == u"data")) {
                    texts << reader.readElementText();
                }
            }
            QVERIFY(!reader.hasError());
            for (const std::string& name : awkwardNames()) {
                QVERIFY2(texts.contains(QString::fromStdString(name)), name.c_str());
            }
        }
    }

    void posteriorPackageReadsTheDraws() {
        QCOMPARE(written("draws.csv", {"--kind", "draws"}).count('\n'), 401);
        const QString script = "if (!requireNamespace('posterior', quietly = TRUE)) quit(status = 77);"
                               "d <- posterior::as_draws_df(read.csv(commandArgs(TRUE), check.names = FALSE));"
                               "cat(posterior::nchains(d), posterior::niterations(d), mean(d[[5]]))";
        const Outcome read = run("Rscript", {"-e", script, folder_.filePath("draws.csv")});
        if (QStandardPaths::findExecutable("Rscript").isEmpty() || read.status == 77) {
            QSKIP("R's posterior package is not installed.");
        }
        QCOMPARE(read.output, "4 100 0.91");
    }

    void reportStatesWhatWasRun() {
        QCOMPARE(figure("report.pdf", {"--kind", "report"}).status, 0);
        if (QStandardPaths::findExecutable("pdftotext").isEmpty()) {
            QSKIP("pdftotext is not installed.");
        }
        const QString text = run("pdftotext", {"-raw", folder_.filePath("report.pdf"), "-"}).output.simplified();
        for (const std::string& expected : std::vector<std::string>{
                 "over 4 variables from the curves of 12 subjects (group patients)", "(group controls)",
                 "Curves were band-pass filtered.", "2 orthonormal basis functions",
                 "4 Markov chains of 200 iterations (seed 1)", "probability is at least 0.9 (2 edges;",
                 "was not tested", "R-hat", "flingbn-cli compare", "a<b>&\"c\", =1+1, Größe,", "血糖", citation()}) {
            QVERIFY2(text.contains(QString::fromStdString(expected)), expected.c_str());
        }
    }

    void badRequestsNameTheirCause_data() {
        QTest::addColumn<QString>("out");
        QTest::addColumn<QStringList>("options");
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("cause");
        QTest::newRow("format") << "bad.jpg" << QStringList() << 2 << "must end in .pdf";
        QTest::newRow("threshold") << "bad.pdf" << QStringList{"--threshold", "90"} << 2 << "from 0 to 1";
        QTest::newRow("layout") << "bad.pdf" << QStringList{"--layout", "spiral"} << 2 << "scalp, layered";
        QTest::newRow("width") << "bad.pdf" << QStringList{"--preset", "nature", "--width-mm", "300"} << 2
                               << "for Nature";
        QTest::newRow("fit") << "bad.pdf" << QStringList{"--fit", "nobody"} << 1 << "\"patients\", \"controls\"";
        QTest::newRow("measure") << "bad.pdf" << QStringList{"--measure", "stability"} << 1 << "No refits";
        QTest::newRow("test") << "bad.pdf" << QStringList{"--kind", "test"} << 1 << "--permutations";
        QTest::newRow("folder") << "missing/bad.pdf" << QStringList() << 1 << "missing";
    }

    void badRequestsNameTheirCause() {
        QFETCH(QString, out);
        QFETCH(QStringList, options);
        QFETCH(QString, cause);
        const Outcome outcome = figure(out, options);
        QTEST(outcome.status, "status");
        QVERIFY2(outcome.errors.contains(cause), qPrintable(outcome.errors));
        QVERIFY(!QFile::exists(folder_.filePath(out)));
    }
};

QTEST_GUILESS_MAIN(FigureCommandTest)
#include "figure_command_test.moc"
