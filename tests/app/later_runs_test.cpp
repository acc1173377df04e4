// Runs that go on from, repeat, test or share an earlier one.
#include "core/jobs/output_folder.h"
#include "core/simulation/examples.h"
#include "tests/app/shell_fixture.h"
#include "tests/support/sample_files.h"

#include <QStandardPaths>

using namespace flingbn;
using namespace flingbn::test;

class LaterRunsTest : public ShellFixture {
    Q_OBJECT

private slots:
    void initTestCase() { begin(); }

    void theSameCommandGoesOnFromACheckpoint() {
        const QString run = "flingbn-cli fit two.csv --chains 4 --iterations 40 --out ";
        VERIFY_DONE(run + "unbroken");
        for (const int finished : {1, 3}) {
            Analysis killed = analysis("unbroken");
            Fit cut = *killed.fits[0].fit;
            cut.chains.resize(finished);
            cut.termination = Termination::Stopped;
            killed.fits[0].fit = std::make_shared<const Fit>(cut);
            const QString out = QString("killed%1").arg(finished);
            OutputFolder(folder_.filePath(out).toStdString(), {}).checkpoint([&] { return killed; }, {});
            QCOMPARE(files(out).keys(), QStringList{"checkpoint.flingbn"});
            VERIFY_OUTCOME(run + out, 0, "Going on from");
            QVERIFY(files(out) == files("unbroken"));
        }
    }

    void aRunThatIsKilledAgainAndAgainEndsAsOneThatWasNot() {
        const QString run = "flingbn-cli fit two.csv --chains 12 --iterations 3000 --subsets 3 --threads 1 "
                            "--checkpoint-every 0.1 --out ";
        VERIFY_DONE(run + "whole");
        const auto saved = [this] {
            QFile checkpoint(folder_.filePath("cut/checkpoint.flingbn"));
            return checkpoint.open(QIODevice::ReadOnly) ? checkpoint.readAll() : QByteArray();
        };
        int killed = 0;
        for (const int later : {0, 70, 190, 330}) {
            QProcess process;
            const QByteArray before = saved();
            start(process, "exec " + run + "cut");
            while (saved() == before && !process.waitForFinished(20)) {
            }
            if (process.state() == QProcess::NotRunning || process.waitForFinished(later)) {
                break;
            }
            process.kill();
            process.waitForFinished(-1);
            ++killed;
        }
        QVERIFY(killed > 0);
        VERIFY_DONE(run + "cut");
        const auto ended = files("cut");
        for (const auto& [name, bytes] : files("whole").toStdMap()) {
            QVERIFY2(ended[name] == bytes, qPrintable(name));
        }
    }

    void bandsThatWereFinishedAreNotFittedAgain() {
        written(folder_.filePath("a.edf"), QByteArray::fromStdString(EdfSample{.records = 30}.bytes()));
        const QString run =
            "flingbn-cli fit a.edf --segment 1 --chains 2 --iterations 20 --out banded --bands theta,alpha";
        VERIFY_DONE(run);
        const auto alpha = files("banded/alpha");
        VERIFY_OUTCOME("rm -r banded/alpha && " + run, 0, "Going on from the work in banded/theta");
        QVERIFY(files("banded/alpha") == alpha);
    }

    void noResultInsideAnInputFolderIsReadAsData() {
        const QString run = "flingbn-cli compare inside --group-a a --group-b b --permutations 0 --chains 2 "
                            "--iterations 20 --out inside/run";
        VERIFY_DONE("mkdir inside && cp three.csv inside && " + run);
        const QByteArray first = file("inside/run/differences.csv");
        QVERIFY(first.contains("probability_differs_among_all"));
        VERIFY_OUTCOME(run, 0, "own_effects.csv");
        QCOMPARE(file("inside/run/differences.csv"), first);
    }

    void aFolderThatWouldLoseWorkIsRefusedAtOnce() {
        const QString run = "flingbn-cli fit --chains 2 --iterations 20 --out guarded ";
        VERIFY_DONE(run + "two.csv");
        const auto finished = files("guarded");
        VERIFY_OUTCOME(run + "two.csv --part 1/2", 1, "finished");
        {
            const OutputFolder held(folder_.filePath("guarded").toStdString(), {});
            VERIFY_OUTCOME(run + "two.csv", 1, "Another run");
        }
        VERIFY_OUTCOME("chmod a-w guarded/edges.csv && " + run + "two.csv", 1, "read-only");
        QVERIFY(files("guarded") == finished);
        VERIFY_OUTCOME("mkdir own && cp two.csv own/edges.csv && flingbn-cli fit own/edges.csv --out own", 1,
                       "overwrite the input");
        QCOMPARE(file("own/edges.csv"), file("two.csv"));
    }

    void aSavedRunIsARecipeWhereverItsStudyIsMoved() {
        VERIFY_DONE("mkdir -p first/data && cp two.csv first/data && flingbn-cli fit $PWD/first/data/two.csv "
                    "--variables v2,v3,v4 --chains 2 --seed 5 --hold-out 0.3 --out first/run && mv first moved");
        VERIFY_DONE("flingbn-cli fit moved/run/analysis.flingbn --out moved/again > said");
        QVERIFY(file("said").contains("Inputs that changed: none.\nSettings that changed: none."));
        QCOMPARE(file("moved/again/edges.csv"), file("moved/run/edges.csv"));
        QCOMPARE(file("moved/again/validation.csv"), file("moved/run/validation.csv"));
        QCOMPARE(summary("moved/again")["n_subjects"].asInt(), 42);
        VERIFY_DONE("sed -i '$d' moved/data/two.csv && cp moved/run/summary.json moved && "
                    "flingbn-cli fit moved/summary.json --seed 6 --out moved/third > said");
        QVERIFY2(file("said").contains("moved/data/two.csv.\nSettings that changed: seed."), file("said"));
        VERIFY_DONE("flingbn-cli info moved/run/summary.json | grep -q '3 variables'");
    }

    void aSavedNetworkIsTestedOnOtherFiles() {
        VERIFY_DONE("grep -v ,c, three.csv | grep -v ,b, > first.csv && grep -v ,a, three.csv > second.csv && "
                    "flingbn-cli fit first.csv --out halfA");
        VERIFY_OUTCOME("flingbn-cli validate halfA three.csv", 1, "was in the fit");
        VERIFY_DONE("flingbn-cli validate halfA second.csv --out halfA > said");
        QVERIFY2(file("said").startsWith("In 40 new subjects, "), file("said"));
        QVERIFY(file("halfA/validation.csv").contains("from,to,probability,borne_out,share"));
        VERIFY_DONE("flingbn-cli figure halfA --kind validation --out tested.svg && grep -q 'orne out' tested.svg");
    }

    void noIdDateOrFolderLeavesWithTheResults() {
        const CurveSet curves = simulateExample(Example::Trial).curves;
        std::string table = "id,date,weight,glucose\nZQX99999,2031-01-17,80,6\n";
        for (int row = 0; row < 400; ++row) {
            const int i = row / 5;
            const int t = row % 5;
            if (t < std::ssize(curves.times(i, 0))) {
                table += "ZQX" + std::to_string(70000 + i) + ",2031-0" + std::to_string(t + 1) + "-17," +
                         std::to_string(curves.values(i, 0)[t] * (row == 7 ? 10 : 1)) + "," +
                         std::to_string(curves.values(i, 1)[t]) + "\n";
            }
        }
        QDir(folder_.path()).mkdir("WardQZ");
        written(folder_.filePath("WardQZ/visits.csv"), QByteArray::fromStdString(table));
        VERIFY_OUTCOME("flingbn-cli fit $PWD/WardQZ --min-visits 2 --out private", 0, "ZQX");
        VERIFY_DONE("flingbn-cli figure private --kind shareable --out shared.flingbn && "
                    "flingbn-cli figure private --caption --out network.svg && "
                    "flingbn-cli figure shared.flingbn --caption --out shared.svg && "
                    "flingbn-cli figure shared.flingbn --kind report --out shared.pdf && "
                    "flingbn-cli figure private --kind report --out report.pdf && "
                    "flingbn-cli figure private --kind fitted --variable weight --out fitted.svg && "
                    "flingbn-cli figure private --kind fitted --variable weight --of ZQX70003 --out one.svg && "
                    "flingbn-cli figure private --kind report --with-ids --out named.pdf");
        QStringList checked = {"shared.flingbn", "network.svg", "shared.svg", "fitted.svg"};
        QVERIFY(file("one.svg").contains("ZQX70003"));
        if (!QStandardPaths::findExecutable("pdftotext").isEmpty()) {
            VERIFY_DONE("pdftotext report.pdf && pdftotext shared.pdf && pdftotext named.pdf");
            QVERIFY(file("named.txt").contains("ZQX99999"));
            checked << "report.txt" << "shared.txt";
        }
        for (const QString& name : checked) {
            for (const char* const secret : {"ZQX", "2031-0", "WardQZ", "weight = "}) {
                QVERIFY2(!file(name).contains(secret), qPrintable(name + " has " + secret));
            }
        }
        VERIFY_OUTCOME("flingbn-cli figure shared.flingbn --kind subjects --out s.csv", 1, "results only");
    }
};

QTEST_GUILESS_MAIN(LaterRunsTest)
#include "later_runs_test.moc"
