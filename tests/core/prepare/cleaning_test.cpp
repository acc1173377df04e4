#include "core/base/text.h"
#include "core/jobs/recording_set.h"
#include "core/prepare/checks.h"
#include "core/prepare/fir_filter.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"
#include "tests/support/made_eeg.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"

#include <QRegularExpression>
#include <QTest>
#include <numeric>

using namespace flingbn;
using namespace flingbn::test;

namespace {

std::vector<double> stored(const QString& name) {
    std::vector<double> values;
    for (const QString& line :
         QString(bytesOf(QString::fromStdString(fixture("cleaning_reference.txt")))).split('\n')) {
        for (const QString& word : line.startsWith(name + " ") ? line.split(' ').mid(1) : QStringList()) {
            values.push_back(word.toDouble());
        }
    }
    return values;
}

double relativeError(const std::vector<double>& found, const std::vector<double>& wanted) {
    double error = 0;
    double size = 0;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        error += std::pow(found.at(i) - wanted[i], 2);
        size += wanted[i] * wanted[i];
    }
    return std::sqrt(error / size);
}

} // namespace

class CleaningTest : public QObject {
    Q_OBJECT

    Folder folder_;
    std::string path_;
    std::string positions_;

    double errorOf(Flags flags, const std::string& channel, const QString& name) const {
        flags.emplace_back("positions", positions_);
        const CurveSet curves = load(path_, flags).curves;
        std::vector<double> some;
        for (int i = 4 * MadeEeg::rate; i < 36 * MadeEeg::rate; i += 37) {
            some.push_back(curves.values(0, findName(namesOf(curves.variables()), channel))[i]);
        }
        return relativeError(some, stored(name));
    }

private slots:
    void initTestCase() {
        const MadeEeg eeg;
        path_ = folder_.write("eeg.csv", eeg.table());
        positions_ = folder_.write("cap.sfp", eeg.positions());
    }

    // Loading brings a cap's heights to the 10-05 system's scale, which moves these electrodes by a fraction of a
    // degree.
    void agreesWithMne() {
        QVERIFY(errorOf({{"reference", "average"}, {"variables", "Cz,Fz"}}, "Cz", "average") < 1e-5);
        QVERIFY(errorOf({{"notch", "50"}}, "Cz", "notch") < 5e-3);
        QVERIFY(errorOf({{"interpolate", "C3,P4"}, {"variables", "C3"}}, "C3", "interpolate") < 2e-3);
        QVERIFY(errorOf({{"region", "back=O1,O2,Pz"}}, "back", "region") < 1e-5);
        QVERIFY(errorOf({{"band", "alpha"}, {"envelope", ""}}, "Fz", "envelope") < 1e-2);
        // Two fits of ICA are never the same, so they are held to a twentieth of what there was to remove.
        QVERIFY(errorOf({{"remove-blinks", ""}}, "Fp1", "blinks") < 0.05 * errorOf({}, "Fp1", "blinks"));
    }

    void laplacianAgreesWithMne() {
        QVERIFY(errorOf({{"laplacian", ""}, {"variables", "Cz"}}, "Cz", "laplacian") < 0.02);
        QCOMPARE(load(path_, {{"laplacian", ""}}).curves.variables().front().unit, "µV/cm²");
        VERIFY_SAYS(refusal(folder_.write("few.edf", EdfSample().bytes()), {{"laplacian", ""}}), "at least 8");
    }

    void spectrumAgreesWithScipy() {
        const Grid<double> power = powerSpectra(std::vector{MadeEeg().values}, 256, MadeEeg::rate);
        QVERIFY(relativeError(copyOf(power.row(9)), stored("welch")) < 1e-6);
    }

    void notchWorksInShortEpochs() {
        const auto table = [&](const std::string& name, double hum) {
            const MadeEeg eeg(0, hum);
            std::string text = "subject,time,Cz\n";
            for (int i = 0; i < 200; ++i) {
                text += "a," + numberText(i / 200.0) + "," + numberText(eeg.values(9, i)) + "\n";
            }
            return folder_.write(name, text);
        };
        QVERIFY(relativeError(copyOf(load(table("hum.csv", 30), {{"notch", "50"}}).curves.values(0, 0)),
                              copyOf(load(table("pure.csv", 0)).curves.values(0, 0))) < 0.05);
    }

    void leavingAChannelOutEndsTheCollinearityOfAnAverageReference() {
        const auto collinear = [&](const std::string& variables) {
            const std::vector<Finding> findings =
                checkCurves(load(path_, {{"segment", "1"}, {"reference", "average"}, {"variables", variables}}).curves);
            return std::ranges::any_of(
                findings, [](const Finding& f) { return f.message.plain().find("weighted sum") != std::string::npos; });
        };
        const std::string most = "Fp1,Fp2,F7,F3,Fz,F4,F8,T7,C3,Cz,C4,T8,P7,P3,Pz,P4,P8,O1";
        QVERIFY(collinear(most + ",O2"));
        QVERIFY(!collinear(most));
    }

    void pointsOutArtefactsUntilTheyAreDealtWith() {
        MadeEeg eeg;
        std::ranges::fill(eeg.values.row(8), 0);
        const std::string path = folder_.write("flat.csv", eeg.table());
        const QString raw = noticesOf(load(path, {{"segment", "1"}}));
        VERIFY_SAYS(raw, "There are blinks");
        VERIFY_SAYS(raw, "hum at 50 Hz");
        VERIFY_SAYS(raw, "loose: C3.");
        const LoadedCurves cleaned = load(
            path,
            {{"segment", "1"}, {"remove-blinks", ""}, {"notch", "50"}, {"interpolate", "auto"}, {"reject-flat", ""}});
        QVERIFY(!noticesOf(cleaned).contains(QRegularExpression("blinks|hum|loose")));
        QCOMPARE(cleaned.curves.subjectCount(), 40);
        for (const char* const step : {"FastICA", "spherical splines (C3)", "at 50 Hz"}) {
            VERIFY_SAYS(QString::fromStdString(listText(cleaned.steps, 20)), step);
        }
        VERIFY_SAYS(noticesOf(load(path, {{"scale", "1e-6"}})), "1000000 times too small");
    }

    void leavesCleanEegAlone() {
        const std::string path = folder_.write("clean.csv", MadeEeg(0, 0).table());
        QVERIFY(!noticesOf(load(path)).contains(QRegularExpression("blinks|hum|loose|too small|too large")));
        const LoadedCurves cleaned = load(path, {{"remove-blinks", ""}});
        VERIFY_SAYS(noticesOf(cleaned), "No eye component was found");
        QVERIFY(cleaned.curves == load(path).curves);
    }

    void theChoiceOfComponentsCanBeChanged() {
        QCOMPARE(RecordingSet::open(inputOf({path_}), {})->components("eeg", {}).eyes, std::vector{0});
        QVERIFY(load(path_, {{"remove-blinks", ""}, {"components", "eeg=none"}}).curves == load(path_).curves);
        VERIFY_SAYS(refusal(path_, {{"remove-blinks", ""}, {"components", "eeg=40"}}), "numbered from 1 to");
        VERIFY_SAYS(refusal(path_, {{"remove-blinks", ""}, {"components", "someone=1"}}), "the people are eeg");
    }

    void marksLeaveOutChannelsEpochsAndSubjects() {
        const LoadedCurves marked = load(path_, {{"segment", "1"},
                                                 {"bad-channel", "eeg=Cz"},
                                                 {"bad-stretch", "eeg.csv=2:3.5"},
                                                 {"exclude", "eeg epoch 1"}});
        QCOMPARE(marked.curves.variableCount(), 18);
        QCOMPARE(marked.curves.subjectCount(), 37);
        QCOMPARE(marked.curves.subjects()[1].name, "eeg epoch 5");
        QVERIFY(load(path_, {{"bad-channel", "eeg=Cz"}, {"interpolate", "bad"}}).curves ==
                load(path_, {{"interpolate", "Cz"}}).curves);
        VERIFY_SAYS(refusal(path_, {{"bad-stretch", "other.csv=1:2"}}), "needs a file's name");
    }

    void usualRegionsCoverTheScalp() {
        QCOMPARE(listText(namesOf(load(path_, {{"scalp-regions", ""}}).curves.variables())),
                 "Frontal, Central, Parietal, Occipital, Left temporal and Right temporal");
    }

    void removesRealBlinksAndSparesTheBackOfTheHead() {
        const std::string path = sharedData("eeg/edf/S001R04.edf");
        if (path.empty()) {
            QSKIP("The shared data are absent.");
        }
        const CurveSet before = load(path, {{"variables", "Fp1,Oz"}, {"band", "1:40"}}).curves;
        const CurveSet after = load(path, {{"variables", "Fp1,Oz"}, {"band", "1:40"}, {"remove-blinks", ""}}).curves;
        const auto squares = [](std::span<const double> v) {
            return std::inner_product(v.begin(), v.end(), v.begin(), 0.0);
        };
        QVERIFY(squares(after.values(0, 0)) < 0.3 * squares(before.values(0, 0)));
        QVERIFY(std::pow(relativeError(copyOf(after.values(0, 1)), copyOf(before.values(0, 1))), 2) < 0.1);
    }
};

QTEST_GUILESS_MAIN(CleaningTest)
#include "cleaning_test.moc"
