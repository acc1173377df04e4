#include "core/base/text.h"
#include "core/prepare/checks.h"
#include "core/results/methods.h"
#include "tests/support/loading.h"
#include "tests/support/made_results.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"

#include <QTest>
#include <cmath>

using namespace flingbn;
using namespace flingbn::test;
using Names = std::vector<std::string>;

namespace {

// Whether a curve is `count` stored samples of a channel, from `first` on, times `gain`.
bool holds(std::span<const double> values, int channel, long long first, int count, double gain) {
    for (int i = 0; i < std::ssize(values); ++i) {
        if (std::abs(values[i] - gain * storedSample(channel, first + i)) > 1e-5 * std::abs(gain)) {
            return false;
        }
    }
    return std::ssize(values) == count;
}

double largestDifference(std::span<const double> a, std::span<const double> b) {
    double largest = a.size() == b.size() ? 0 : HUGE_VAL;
    for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
        largest = std::max(largest, std::abs(a[i] - b[i]));
    }
    return largest;
}

} // namespace

class RecordingsTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Folder> folder_;

    std::string edf(const EdfSample& sample, const std::string& name = "a.edf") const {
        return folder_->write(name, sample.bytes());
    }

    /// A BrainVision file with more lines under Common Infos, and other markers.
    std::string brainVision(const std::string& common, const std::string& markers,
                            const BrainVisionSample& sample = {}) const {
        std::string header = sample.header();
        folder_->write("old.eeg", sample.data());
        folder_->write("old.vmrk", "[Marker Infos]\n" + markers);
        return folder_->write("a.vhdr", header.insert(header.find("DataFile"), common));
    }

private slots:
    void init() { folder_ = std::make_unique<Folder>(); }

    void edfGivesMicrovoltsWhateverTheSpelling() {
        const EdfSample sample{{{"Fp1", "\xB5V"},
                                {"Fp1", "μV"},
                                {"C3", ""},
                                {"C4", "mV", 100, "0,5"},
                                {"Oz", "V", 100, "0.0005"},
                                {"EOG left"},
                                {"Pz", "uV", 50}}};
        QCOMPARE(load(edf(sample)).curves.variableCount(), 5);
        const LoadedCurves loaded = load(edf(sample), {{"variables", "Fp1,Fp1-2,C3,C4,Oz,Pz"}});
        QCOMPARE(namesOf(loaded.curves.variables()), (Names{"Fp1", "Fp1-2", "C3", "C4", "Oz", "Pz"}));
        for (int c = 0; c < 5; ++c) {
            QVERIFY(holds(loaded.curves.values(0, c), c, 0, 400, 0.5));
        }
        QCOMPARE(loaded.curves.values(0, 5)[99], 0.25 * (storedSample(6, 49) + storedSample(6, 50)));
        VERIFY_SAYS(noticesOf(loaded), "interpolated linearly to 100 Hz: Pz");
        VERIFY_SAYS(noticesOf(load(edf(sample))), "Left out as not EEG: EOG left");
    }

    void edfSizesAreChecked() {
        for (const char* stated : {"-1", "3", "9"}) {
            const LoadedCurves loaded = load(edf({.statedRecords = stated}));
            QVERIFY(holds(loaded.curves.values(0, 2), 2, 0, 400, 0.5));
            VERIFY_SAYS(noticesOf(loaded), "the file holds 4 records");
        }
        VERIFY_SAYS(refusal(edf({.statedRecords = "99999999"})), "a.edf: The header promises 99999999");
        VERIFY_SAYS(refusal(edf({.channels = {}})), "only annotations");
        VERIFY_SAYS(refusal(folder_->write("a.edf", std::string(300, 'x'))), "not an EDF or BDF file");
        const QByteArray converted =
            QByteArray::fromStdString(EdfSample{std::vector<EdfSample::Signal>(20, {"Cz"}), 40}.bytes())
                .replace("\n", "\r\n");
        VERIFY_SAYS(refusal(folder_->write("a.edf", converted.toStdString())), "line ends were converted");
    }

    void epochsNeverSpanAGap() {
        const EdfSample sample{.annotations = {"+0.5\x14go\x14", "+1.8\x14go\x14", "+10.25\x14go\x14"},
                               .starts = {0, 1, 10, 11}};
        const LoadedCurves loaded = load(edf(sample), {{"events", "go"}, {"epoch", "-0.1:0.4"}});
        QCOMPARE(loaded.curves.subjectCount(), 2);
        QCOMPARE(loaded.curves.times(0, 0).front(), -0.1);
        QVERIFY(holds(loaded.curves.values(0, 1), 1, 40, 50, 0.5));
        QVERIFY(holds(loaded.curves.values(1, 1), 1, 215, 50, 0.5));
        VERIFY_SAYS(noticesOf(loaded), "1 epoch that would span a gap");
        const CurveSet pieces = load(edf(sample), {{"segment", "0.75"}}).curves;
        QCOMPARE(pieces.subjectCount(), 4);
        QVERIFY(holds(pieces.values(2, 0), 0, 200, 75, 0.5));
        VERIFY_SAYS(refusal(edf(sample), {{"events", "stop"}}), "The events are go");
    }

    void bdfTriggersAreTheLowBits() {
        const CurveSet curves =
            load(edf({.channels = {{"Cz"}, {"Status"}}, .bdf = true}, "a.bdf"), {{"events", "7"}, {"epoch", "0:0.2"}})
                .curves;
        QCOMPARE(curves.subjectCount(), 4);
        QVERIFY(holds(curves.values(3, 0), 0, 350, 20, 0.5));
    }

    void aDurationDoesNotCountAGap() {
        const EdfSample sample{.annotations = {"+1\x15"
                                               "10\x14rest\x14"},
                               .starts = {0, 1, 10, 11}};
        const CurveSet curves = load(edf(sample), {{"events", "rest"}, {"segment", "1"}}).curves;
        QCOMPARE(curves.subjectCount(), 2);
        QVERIFY(holds(curves.values(1, 0), 0, 200, 100, 0.5));
    }

    void aSlowChannelIsNotInterpolatedOverAGap() {
        const EdfSample sample{.channels = {{"Cz"}, {"Pz", "uV", 50}}, .starts = {0, 1, 10, 11}};
        QCOMPARE(load(edf(sample), {{"segment", "2"}}).curves.values(0, 1)[199], 0.5 * storedSample(1, 99));
    }

    void jumpsInAContinuousEdfGetANotice() {
        std::string bytes = EdfSample{.starts = {0, 1, 10, 11}}.bytes();
        VERIFY_SAYS(noticesOf(load(folder_->write("a.edf", bytes.replace(192, 5, "EDF+C")))), "unmarked gaps");
    }

    void annotationsMayLookLikeOtherThings() {
        const std::string path = edf({.annotations = {"+0.5\x14\x14-1\x14", "+1.5\x14Time 0.5 h\x14"}});
        QVERIFY(holds(load(path, {{"events", "-1"}}).curves.values(0, 0), 0, 50, 100, 0.5));
        QVERIFY(holds(load(path, {{"events", "Time 0.5 h"}}).curves.values(0, 0), 0, 150, 100, 0.5));
    }

    void aClinicalPrefixDoesNotMakeAChannelEeg() {
        const std::string path = edf({{{"EEG FP1-REF"}, {"EEG RESP1-REF"}, {"EEG PHOTIC-REF"}}});
        QCOMPARE(namesOf(load(path).curves.variables()), Names{"EEG FP1-REF"});
    }

    void aSlowTriggerChannelGivesEvents() {
        const std::string path = edf({.channels = {{"Cz", "uV", 200}, {"Status"}}, .bdf = true}, "a.bdf");
        const CurveSet curves = load(path, {{"epoch", "0:0.2"}}).curves;
        QCOMPARE(curves.subjectCount(), 4);
        QVERIFY(holds(curves.values(1, 0), 0, 300, 40, 0.5));
    }

    void aBiosemiPauseIsACut() {
        std::string bytes = EdfSample{.channels = {{"Cz"}, {"Status"}}, .bdf = true}.bytes();
        for (const int record : {0, 2}) {
            for (int i = 0; i < 100; ++i) {
                bytes[4 * 256 + 3 * (240 * record + 100 + i) + 2] |= 1;
            }
        }
        const CurveSet curves = load(folder_->write("a.bdf", bytes), {{"segment", "1.5"}}).curves;
        QVERIFY(holds(curves.values(1, 0), 0, 200, 150, 0.5));
    }

    void aBrainVisionAverageCountsFromTimeZero() {
        const CurveSet curves = load(brainVision("SegmentationType=MARKERBASED\nSegmentDataPoints=200\nAveraged=YES\n",
                                                 "Mk1=New Segment,,1,1,0\nMk2=Time 0,,21,1,0\n"))
                                    .curves;
        QCOMPARE(curves.times(0, 0).front(), -0.2);
        QVERIFY(holds(curves.values(0, 0), 0, 0, 200, 0.5));
    }

    void brainVisionSegmentsNeedNoOtherMarkers() {
        const std::string path = brainVision("SegmentationType=MARKERBASED\nSegmentDataPoints=100\n",
                                             "Mk1=Time 0,,21,1,0\nMk2=Time 0,,121,1,0\n");
        QVERIFY(holds(load(path, {{"segment", "0.6"}}).curves.values(1, 0), 0, 100, 60, 0.5));
        QVERIFY(holds(load(path, {{"epoch", "-0.2:0.8"}}).curves.values(1, 0), 0, 100, 100, 0.5));
    }

    void aBadIntervalMayBeOneSample() {
        const CurveSet curves = load(brainVision("", "Mk1=Bad Interval,,51,1,0\n"), {{"segment", "1"}}).curves;
        QVERIFY(holds(curves.values(0, 0), 0, 51, 100, 0.5));
    }

    void emptyLinesCountAmongThoseToSkip() {
        const BrainVisionSample sample{"ASCII"};
        const std::string path = brainVision("[ASCII Infos]\nSkipLines=2\n[Common Infos]\n", "", sample);
        folder_->write("old.eeg", "Fp1 A\r\n\r\n" + sample.data());
        QVERIFY(holds(load(path).curves.values(0, 0), 0, 0, 200, 0.5));
    }

    void brainVisionFilesAreFoundAsOnWindows() {
        for (const char* name : {"DataFile=$b_raw.dat\n", "DataFile=A_RAW.DAT\n"}) {
            folder_->write("a_raw.dat", BrainVisionSample().data());
            QVERIFY(holds(load(brainVision(name, "")).curves.values(0, 0), 0, 0, 200, 0.5));
        }
    }

    void complexBrainVisionSamplesAreRefused() {
        VERIFY_SAYS(refusal(brainVision("DataType=TIMEDOMAIN_COMPLEX\n", "")), "complex numbers");
    }

    void eeglabSaysWhereTheNoseIs() {
        const auto place = [&](const char* nose) {
            return load(folder_->write("a.set", EeglabSample{nose}.bytes())).curves.variables()[0].position.value();
        };
        QVERIFY(place("+X").x < -0.99);
        QVERIFY(place("+Y").y > 0.99);
        QVERIFY(place("-X").x > 0.99);
        QVERIFY(place("-Y").y < -0.99);
    }

    void aRenamedEeglabSetTakesItsOwnSamples() {
        const std::array<float, 5> own = {5, 6, 7, 8, 9};
        folder_->write("s1.fdt", {reinterpret_cast<const char*>(own.data()), sizeof own});
        folder_->write("s2.fdt", std::string(16, '\0'));
        const LoadedCurves loaded = load(folder_->write("s1.set", EeglabSample{.dataFile = "s2.fdt"}.bytes()));
        QCOMPARE(copyOf(loaded.curves.values(0, 0)), (std::vector<double>{5, 6, 7, 8}));
        VERIFY_SAYS(noticesOf(loaded), "4 bytes more than the header accounts for");
    }

    void readsBrainVisionInEveryLayout() {
        for (const char* format : {"INT_16", "IEEE_FLOAT_32", "ASCII"}) {
            for (const bool multiplexed : {true, false}) {
                const BrainVisionSample sample{format, multiplexed};
                folder_->write("new.eeg", sample.data());
                folder_->write("new.vmrk", sample.markers());
                const CurveSet curves =
                    load(folder_->write("new.vhdr", sample.header()), {{"events", "S1"}, {"epoch", "0:0.3"}}).curves;
                QCOMPARE(namesOf(curves.variables()), (Names{"Fp1", "A,B"}));
                QCOMPARE(curves.subjectCount(), 1);
                QVERIFY(holds(curves.values(0, 0), 0, 10, 30, 0.5) && holds(curves.values(0, 1), 1, 10, 30, 0.5));
            }
        }
        QCOMPARE(load(folder_->path("new.vhdr"), {{"events", "S1"}}).curves.times(0, 0).size(), 90);
        VERIFY_SAYS(refusal(folder_->write("alone.vhdr", BrainVisionSample().header())),
                    "\"old.eeg\", is not in the same folder");
    }

    void readsFif() {
        const std::string raw = folder_->write("a_raw.fif", fifSample(true));
        VERIFY_SAYS(noticesOf(load(raw)), "marked bad: C4");
        const CurveSet cut = load(raw, {{"events", "go"}, {"variables", "C3,C4"}}).curves;
        QVERIFY(holds(cut.values(0, 1), 1, 50, 100, 2));
        QVERIFY(cut.variables()[0].position->x < 0 && cut.variables()[1].position->x > 0);
        const CurveSet epochs = load(folder_->write("a-epo.fif", fifSample(false)), {{"group", "event"}}).curves;
        QCOMPARE(epochs.groups(), (Names{"left", "right"}));
        QCOMPARE(epochs.times(0, 0).front(), -0.2);
        QVERIFY(holds(epochs.values(1, 0), 0, 100, 100, 2));
    }

    void readsEeglab() {
        const LoadedCurves continuous = load(fixture("continuous.set"), {{"events", "7"}, {"epoch", "0:0.2"}});
        QCOMPARE(namesOf(continuous.curves.variables()), (Names{"left", "lost"}));
        QCOMPARE(continuous.curves.subjectCount(), 1);
        QVERIFY(holds(continuous.curves.values(0, 1), 1, 10, 20, 1));
        QVERIFY(continuous.curves.variables()[0].position->x < -0.7 && !continuous.curves.variables()[1].position);
        VERIFY_SAYS(noticesOf(continuous), "without a usable time");
        const CurveSet epoched = load(fixture("epoched.set"), {{"events", "b"}, {"epoch", "0:0.5"}}).curves;
        QCOMPARE(epoched.subjectCount(), 1);
        QVERIFY(holds(epoched.values(0, 1), 1, 120, 50, 1));
    }

    void averagesUciTrialsInAnArchive() {
        const std::string path =
            folder_->pack("eeg.tar.gz", {{"a/co2a0000001.rd.000", uciSample("co2a0000001", "S1 obj", 0)},
                                         {"a/co2a0000001.rd.001", uciSample("co2a0000001", "S2 match", 50)},
                                         {"a/co2a0000001.rd.002", uciSample("co2a0000001", "S1 obj", 20)},
                                         {"c/co2c0000002.rd.000", uciSample("co2c0000002", "S1 obj", 30)},
                                         {"c/co2c0000002.rd.001", "# co2c0000002.rd\n"}});
        const LoadedCurves loaded = load(path, {{"events", "S1"}});
        QCOMPARE(loaded.curves.subjects(),
                 (std::vector<Subject>{{"co2a0000001", "alcoholic"}, {"co2c0000002", "control"}}));
        QCOMPARE(loaded.curves.values(0, 1)[3], (storedSample(1, 3) + storedSample(1, 23)) / 2.0);
        QCOMPARE(loaded.curves.times(0, 0)[1], 1.0 / 256);
        VERIFY_SAYS(noticesOf(loaded), "co2c0000002.rd.001: Skipped");
        QCOMPARE(load(path, {{"events", "S1"}, {"sample", "trials"}}).curves.subjectCount(), 3);
    }

    void appliesBidsTables() {
        folder_->write("dataset_description.json", "{}");
        folder_->write("participants.tsv", "participant_id\tgroup\tage\nsub-01\till\t30\nsub-02\twell\tn/a\n");
        folder_->write("task-a_events.tsv", "onset\tduration\ttrial_type\n1.5\tn/a\tface\n");
        folder_->write("sub-01/eeg/sub-01_task-a_channels.tsv", "name\ttype\tstatus\nFp1\tEEG\tbad\nFp2\tEEG\tgood\n");
        folder_->write("sub-01/eeg/sub-01_electrodes.tsv", "name\tx\ty\tz\nFp2\t3\t-4\t0\n");
        folder_->write("sub-01/eeg/sub-01_coordsystem.json", R"({"EEGCoordinateSystem": "CTF"})");
        edf({}, "sub-01/eeg/sub-01_task-a_eeg.edf");
        edf({{{"EEG CZ-Ref"}, {"EEG FP2-Ref"}, {"EEG FP1-Ref"}}}, "sub-02/eeg/sub-02_task-a_eeg.edf");
        edf({}, "derivatives/sub-03_task-a_eeg.edf");
        const CurveSet curves = load(folder_->path(), {{"events", "face"}}).curves;
        QCOMPARE(curves.subjects(), (std::vector<Subject>{{"sub-01", "ill"}, {"sub-02", "well"}}));
        QCOMPARE(namesOf(curves.variables()), (Names{"Fp2", "Cz"}));
        QVERIFY(holds(curves.values(0, 1), 2, 150, 100, 0.5) && holds(curves.values(1, 1), 0, 150, 100, 0.5));
        QVERIFY(std::abs(curves.variables()[0].position->x - 0.8) < 1e-9);
    }

    void pairsOnePersonUnderTwoConditions() {
        for (const char* name : {"rest/s01.edf", "rest/s02.edf", "task/s01.edf", "task/s02.edf"}) {
            edf({.annotations = {"+0.5\x14go\x14"}}, name);
        }
        const CurveSet curves = load(folder_->path(), {{"events", "go"}}).curves;
        QCOMPARE(curves.subjectCount(), 4);
        QCOMPARE(curves.subjects()[2], (Subject{"s01 (task)", "task", "s01"}));
        const CurveSet assigned =
            load(folder_->path(), {{"events", "go"}, {"subject", "file"}, {"assign", "task/s01.edf=other"}}).curves;
        QCOMPARE(assigned.subjects()[2], (Subject{"task/s01", "other"}));
    }

    void filtersBeforeCutting() {
        const std::string path = edf({.records = 12});
        const Flags flags = {{"band", "alpha"}, {"reference", "Cz"}, {"variables", "Fp1,Fp2"}};
        const CurveSet whole = load(path, flags).curves;
        Flags cutting = flags;
        cutting.emplace_back("segment", "1");
        const CurveSet pieces = load(path, cutting).curves;
        QCOMPARE(pieces.variableCount(), 2);
        for (const int piece : {0, 5, 11}) {
            QVERIFY(largestDifference(pieces.values(piece, 1), whole.values(0, 1).subspan(100 * piece, 100)) < 1e-9);
        }
    }

    void referencesResamplesAndRejects() {
        const std::string path = edf({});
        QCOMPARE(load(path, {{"reference", "Cz"}}).curves.values(0, 0)[7],
                 0.5 * (storedSample(0, 7) - storedSample(2, 7)));
        const CurveSet average = load(path, {{"reference", "average"}}).curves;
        QVERIFY(std::abs(average.values(0, 0)[7] + average.values(0, 1)[7] + average.values(0, 2)[7]) < 1e-12);
        const CurveSet based = load(path, {{"segment", "1"}, {"baseline", "0:0.01"}}).curves;
        QCOMPARE(based.values(1, 0)[7],
                 0.5 * storedSample(0, 107) - 0.25 * (storedSample(0, 100) + storedSample(0, 101)));
        VERIFY_SAYS(refusal(path, {{"segment", "1"}, {"reject-above", "10"}}),
                    "4 of 4 epochs were rejected for a range above 10 µV");

        std::string bytes = EdfSample().bytes();
        bytes.replace(5 * 256, 200, 200, '\0');
        const std::string flat = folder_->write("flat.edf", bytes);
        const LoadedCurves kept = load(flat, {{"segment", "1"}, {"reject-flat", ""}, {"reject-above", "101"}});
        QCOMPARE(kept.curves.subjectCount(), 3);
        VERIFY_SAYS(noticesOf(kept), "1 of 4 epochs was rejected for a flat channel (in Fp1)");

        edf({{{"Fp1", "uV", 200}, {"Fp2", "uV", 200}}}, "flat.edf");
        VERIFY_SAYS(refusal(folder_->path(), {{"segment", "1"}}), "Resample them to one rate");
        QCOMPARE(describeCurves(load(folder_->path(), {{"segment", "1"}, {"resample", "50"}}).curves),
                 "2 subjects, 2 channels, 50 points each");
    }

    void onePersonsEpochsAreNotReportedAsSubjects() {
        const auto curves = std::make_shared<const CurveSet>(load(edf({}, "ann.edf"), {{"segment", "1"}}).curves);
        VERIFY_SAYS(QString::fromStdString(describeCurves(*curves)), "4 epochs, ");
        const auto findings = checkCurves(*curves);
        QVERIFY(
            std::ranges::any_of(findings, [](auto& f) { return f.message.plain().starts_with("With only 4 epochs"); }));

        Fit fit = madeFit(curves->variables(), {});
        fit.subjectCount = curves->subjectCount();
        fit.warnings = {{"Isolated spikes were replaced by the median of their neighbours: 2 values of 800.",
                         FitNotice::Kind::Spikes}};
        const ShownGraph graph = showGraph(summariseNetwork(fit), {});
        const std::string methods =
            methodsParagraph({.curves = curves}, {.fit = std::make_shared<const Fit>(fit)}, graph);
        VERIFY_SAYS(QString::fromStdString(methods), "from the curves of 4 epochs with");
        VERIFY_SAYS(QString::fromStdString(methods), "2 values of 800. Curves were centred");
        VERIFY_SAYS(QString::fromStdString(methods), "(0 edges).");
    }

    void readingReportsProgressAndStops() {
        std::stop_source source;
        int reports = 0;
        const Task task{source.get_token(), [&](double share, const std::string&) {
                            ++reports;
                            if (share > 0.5) {
                                source.request_stop();
                            }
                        }};
        QVERIFY_THROWS_EXCEPTION(Cancelled, loadCurves(inputOf({edf({.records = 100})}, {{"segment", "1"}}), task));
        QVERIFY(reports > 10 && reports < 50);
    }

    void realUciTrialsGiveTheirPublishedAverages() {
        if (sharedData("uci/raw").empty()) {
            QSKIP("The public data sets are not beside the project.");
        }
        const CurveSet expected = load(sharedData("uci/s1_avg_20subj_64ch_256hz.csv")).curves;
        VERIFY_SAYS(noticesOf(load(sharedData("uci/raw"))), "no place on the scalp: X, nd and Y.");
        const CurveSet averaged =
            loadCurves({.paths = {sharedData("uci/raw")}, .variables = namesOf(expected.variables()), .events = {"S1"}})
                .curves;
        QVERIFY(std::ranges::equal(averaged.subjects(), expected.subjects(), [](const Subject& a, const Subject& b) {
            return a.name == b.name && a.group == b.group && a.person == b.person;
        }));
        QCOMPARE(namesOf(averaged.variables()), namesOf(expected.variables()));
        for (int curve = 0; curve < 20 * 64; ++curve) {
            QVERIFY(largestDifference(averaged.values(curve / 64, curve % 64),
                                      expected.values(curve / 64, curve % 64)) < 1e-9);
        }
    }

    void realPositionFilesKeepLeftOnTheLeft() {
        if (sharedData("montage").empty()) {
            QSKIP("The public data sets are not beside the project.");
        }
        const std::string path = edf({{{"F3"}, {"P4"}, {"Cz"}, {"E36"}, {"E104"}}});
        for (const std::string name : {"CMA-32_NO_REF_MONTAGE.bvef", "Standard-10-20-Cap19.ced", "eeglab_chan32.locs",
                                       "spherical_1005.tsv", "standard_1020.elc"}) {
            const LoadedCurves loaded = load(path, {{"positions", sharedData("montage/" + name)}});
            const Position f3 = *loaded.curves.variables()[0].position;
            const Position p4 = *loaded.curves.variables()[1].position;
            QVERIFY2(f3.x < -0.3 && f3.y > 0.4 && p4.x > 0.3 && p4.y < -0.4, name.c_str());
            QCOMPARE(noticesOf(loaded), "Left out as having no place on the scalp: E36 and E104.\n");
        }
        const CurveSet net = load(path, {{"positions", sharedData("montage/GSN-HydroCel-129.sfp")}}).curves;
        QVERIFY(net.variables()[3].position->x < -0.4 && net.variables()[4].position->x > 0.4);
    }
};

QTEST_GUILESS_MAIN(RecordingsTest)
#include "recordings_test.moc"
