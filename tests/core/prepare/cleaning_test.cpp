#include "core/base/text.h"
#include "core/jobs/recording_set.h"
#include "core/prepare/checks.h"
#include "core/prepare/components.h"
#include "core/prepare/fir_filter.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"
#include "tests/support/made_eeg.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"

#include <QRegularExpression>
#include <QTest>
#include <numeric>
#include <random>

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

std::vector<double> measured(const LoadedCurves& loaded, const char* name) {
    std::vector<double> numbers;
    for (const std::string& text : loaded.ledger.column(name, Ledger::Kind::Measure)->values) {
        numbers.push_back(parseNumber(text).value_or(-1));
    }
    return numbers;
}

QString stepsOf(const LoadedCurves& loaded) {
    return QString::fromStdString(fullList(loaded.steps));
}

// Adds a source with some map and course.
void plant(MadeEeg& eeg, const std::function<double(const Electrode&)>& map,
           const std::function<double(double)>& course) {
    for (int i = 0; i < eeg.values.columns(); ++i) {
        const double value = course(1.0 * i / MadeEeg::rate);
        for (int c = 0; c < eeg.values.rows(); ++c) {
            eeg.values(c, i) += map(eeg.electrodes[c]) * value;
        }
    }
}

std::string withoutLastColumn(const std::string& table) {
    std::string text;
    for (const std::string_view line : words(table, "\n")) {
        text.append(line.substr(0, line.rfind(','))).append("\n");
    }
    return text;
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
        QCOMPARE(RecordingSet::open(inputOf({path_}), {})->components("eeg", {}).proposed, std::vector{0});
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

    void componentsAreToldApartByMapSpectrumAndCourse() {
        MadeEeg eeg(300, 0);
        std::mt19937 random(1);
        plant(
            eeg, [](const Electrode& at) { return 60 * (at.x - 0.4 * at.y); },
            [](double t) { return std::exp(-0.5 * std::pow((std::fmod(t, 0.83) - 0.4) / 0.012, 2)); });
        plant(
            eeg, [](const Electrode& at) { return at.name == "T8"   ? 60
                                                  : at.name == "F8" ? 15
                                                                    : 0; },
            [&](double t) { return (random() % 2001 / 1000.0 - 1) * (std::sin(t) > 0 ? 1 : 0.2); });
        const std::string path = folder_.write("mixed.csv", eeg.table());
        const IndependentComponents found = RecordingSet::open(inputOf({path}), {})->components("mixed", {});
        for (const auto kind : {ComponentKind::Eye, ComponentKind::Heart, ComponentKind::Muscle}) {
            QCOMPARE(std::ranges::count(found.kinds, kind), 1);
        }
        QCOMPARE(found.proposed.size(), 1);
        VERIFY_SAYS(stepsOf(load(path, {{"remove-blinks", ""}, {"remove-also", "heart,muscle"}})),
                    "1 eye component, 1 heart component and 1 muscle component");

        MadeEeg drowsy(0, 0);
        plant(
            drowsy, [](const Electrode& at) { return 10 * std::exp(5 * (at.y - 0.9)); },
            [](double t) { return (1 + std::sin(0.9 * t)) * std::sin(22 * t); });
        VERIFY_SAYS(stepsOf(load(folder_.write("drowsy.csv", drowsy.table()), {{"remove-blinks", ""}})),
                    "None was removed");
        VERIFY_SAYS(stepsOf(load(path_, {{"remove-blinks", ""}, {"components", "eeg=none"}})), "deflections remained");
    }

    void aStoredChoiceFollowsItsMap() {
        InputSettings settings = inputOf({path_}, {{"remove-blinks", ""}, {"components", "eeg=1,3"}});
        const IndependentComponents chosen = RecordingSet::open(settings, {})->components("eeg", {});
        const CurveSet byNumber = loadCurves(settings).curves;
        storeChoice(chosen, settings);
        QVERIFY(settings.components.empty() && loadCurves(settings).curves == byNumber);
        settings.componentMaps = {
            {"eeg", "Fp1:1,Fp2:-1,F7:-1,F3:1,Fz:-1,F4:1,F8:1,T7:1,C3:-1,Cz:1,C4:-1,T8:-1,O1:1,O2:-1"}};
        QVERIFY_THROWS_EXCEPTION(Error, loadCurves(settings));
    }

    void epochsAreRejectedOnceWhateverFollows() {
        const Flags cut = {{"segment", "1"}, {"reject-above", "250"}};
        const std::vector<Subject> kept = load(path_, cut).curves.subjects();
        QVERIFY(kept.size() > 20 && kept.size() < 30);
        for (Flags flags : std::vector<Flags>{{{"band", "theta"}},
                                              {{"band", "alpha"}, {"envelope", ""}},
                                              {{"laplacian", ""}},
                                              {{"scalp-regions", ""}}}) {
            flags.insert(flags.end(), cut.begin(), cut.end());
            QCOMPARE(load(path_, flags).curves.subjects(), kept);
        }
        MadeEeg eeg(0, 0);
        eeg.values(4, 1100) += 900;
        const LoadedCurves own =
            load(folder_.write("pop.csv", eeg.table()), {{"segment", "1"}, {"reject-outliers", ""}});
        VERIFY_SAYS(noticesOf(own), "1 of 40 epochs was rejected for a range far above the person's usual (in Fz)");
    }

    void aHighPassRemovesDriftAndKeepsTheRest() {
        MadeEeg eeg(0, 8);
        const std::vector<double> steady = copyOf(eeg.values.row(9).subspan(2000, 2000));
        plant(eeg, [](const Electrode&) { return 400; }, [](double t) { return t; });
        const std::string path = folder_.write("drift.csv", eeg.table());
        QVERIFY(relativeError(copyOf(load(path, {{"high-pass", "1"}}).curves.values(0, 9).subspan(2000, 2000)),
                              steady) < 0.01);
        VERIFY_SAYS(refusal(path, {{"segment", "1"}, {"reject-above", "200"}}), "--high-pass");
    }

    void anExcludedPersonAffectsNoOne() {
        const Folder study;
        study.write("S1.csv", MadeEeg().table());
        study.write("S2.csv", MadeEeg(200).table());
        const Flags flags = {{"segment", "2"}, {"exclude", "S3,S4"}, {"bad-channel", "S3=Cz"}};
        const CurveSet alone = load(study.path(), {{"segment", "2"}}).curves;
        study.write("S3.csv", withoutLastColumn(MadeEeg().table()).replace(16, 3, "100"));
        study.write("S4.csv", "# sampling rate 200\n");
        const LoadedCurves loaded = load(study.path(), flags);
        QVERIFY(loaded.curves == alone);
        QCOMPARE(loaded.ledger.removedBy(0).size(), 2);
    }

    void badAndMissingChannelsBelongToAFile() {
        const Folder study;
        study.write("S1_a.csv", MadeEeg().table());
        study.write("S1_b.csv", MadeEeg().table());
        study.write("S2_a.csv", withoutLastColumn(MadeEeg(200).table()));
        Flags flags = {{"group", "label"}, {"remove-blinks", ""}, {"bad-channel", "S1_a.csv=Fp1"}};
        QCOMPARE(load(study.path(), flags).curves.variableCount(), 17);
        flags.emplace_back("interpolate", "bad");
        const LoadedCurves loaded = load(study.path(), flags);
        QCOMPARE(loaded.curves.variableCount(), 19);
        QCOMPARE(measured(loaded, measure::repaired), (std::vector<double>{1, 0, 1}));
        // The channel that only the other file marks is not in the decomposition, and loses its blinks all the same.
        QVERIFY(std::ranges::max(loaded.curves.values(1, 0)) < 100);
    }

    void pointsOutWrongWiring() {
        const Folder study;
        for (const std::string person : {"S1", "S2", "S3", "S4", "S5", "S6"}) {
            MadeEeg eeg(0, 0);
            plant(eeg, [](const Electrode& at) { return 6 + 3 * at.z; }, [](double t) { return std::sin(20 * t); });
            for (int i = 0; i < eeg.values.columns(); ++i) {
                eeg.values(13, i) = person == "S1" ? eeg.values(14, i) + 0.01 * std::sin(i) : eeg.values(13, i);
                eeg.values(8, i) *= person == "S2" ? -1 : 1;
                const double reference = person == "S3" ? (eeg.values(9, i) + eeg.values(4, i)) / 2 : 0;
                for (int c = 0; c < eeg.values.rows(); ++c) {
                    eeg.values(c, i) -= reference;
                }
            }
            study.write(person + ".csv", eeg.table());
        }
        const QString notices = noticesOf(load(study.path()));
        VERIFY_SAYS(notices, "false edges: P3 with Pz of S1.");
        VERIFY_SAYS(notices, "wrong place: C3 of S2.");
        VERIFY_SAYS(notices, "faulty one: S3.");
    }

    void usesTheComponentsOfAnEeglabFile() {
        const std::string path = sharedData("eeg/eeglab/eeglab_data_epochs_ica.set");
        if (path.empty()) {
            QSKIP("The shared data are absent.");
        }
        const IndependentComponents found =
            RecordingSet::open(inputOf({path}), {})->components("eeglab_data_epochs_ica", {});
        QVERIFY(found.stored && found.maps.rows() == 32 && !found.proposed.empty());
        QVERIFY(std::abs(dot(found.maps.row(2), found.unmixing.row(2)) - 1) < 1e-4);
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
