#include "core/base/number_text.h"
#include "core/base/text.h"
#include "tests/support/loading.h"
#include "tests/support/other_formats.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"

#include <QProcess>
#include <QTest>
#include <filesystem>

using namespace flingbn;
using namespace flingbn::test;

class OtherFormatsTest : public QObject {
    Q_OBJECT

    Folder folder_;

private slots:
    void readsSamplesAndEvents() {
        for (const auto& [name, bytes] : mffSample()) {
            folder_.write("a.mff/" + name, bytes);
        }
        for (const std::string& path :
             {folder_.write("one.gdf", gdfSample(1)), folder_.write("two.gdf", gdfSample(2)),
              folder_.write("narrow.cnt", neuroscanSample(false)), folder_.write("wide.cnt", neuroscanSample(true)),
              folder_.write("a.raw", egiSample(false)), folder_.write("a.xdf", xdfSample()), folder_.path("a.mff"),
              folder_.path("a.mff/signal1.bin")}) {
            const CurveSet whole = load(path).curves;
            const CurveSet cut = load(path, {{"epoch", "0:0.1"}}).curves;
            QCOMPARE(whole.times(0, 1).back(), 1.99);
            for (int i = 0; i < 400; ++i) {
                QVERIFY2(std::abs(whole.values(0, i % 2)[i / 2] - 0.5 * storedSample(i % 2, i / 2)) < 1e-4,
                         path.c_str());
            }
            QVERIFY2(cut.values(0, 1)[0] == whole.values(0, 1)[50], path.c_str());
        }
        const CurveSet paused = load(folder_.path("a.mff"), {{"epoch", "0:0.1"}}).curves;
        QCOMPARE(paused.values(1, 0)[0], 0.5 * storedSample(0, 150));
        VERIFY_SAYS(refusal(folder_.path("a.mff"), {{"epoch", "0:0.6"}}), "spanning a gap");
        const CurveSet right = load(folder_.write("b.raw", egiSample(true)), {{"events", "right"}}).curves;
        QCOMPARE(right.values(0, 1)[3], 0.5 * storedSample(1, 103));
    }

    void readsAnAverageOfCurrentSourceDensity() {
        const LoadedCurves loaded = load(folder_.write("sub-01-ave.fif", fifAverageSample()));
        QCOMPARE(loaded.curves.subjects().front().name, "sub-01");
        QCOMPARE(loaded.curves.variableCount(), 1);
        QCOMPARE(loaded.curves.variables().front().unit, "µV/cm²");
        QCOMPARE(loaded.curves.times(0, 0)[0], -0.2);
        QVERIFY(std::abs(loaded.curves.values(0, 0)[7] / loaded.curves.values(0, 0)[3] -
                         1.0 * storedSample(0, 7) / storedSample(0, 3)) < 1e-6);
        VERIFY_SAYS(noticesOf(loaded), "marked bad: EEG C4-Reference electrode");
        VERIFY_SAYS(noticesOf(loaded), "projection");
        VERIFY_SAYS(refusal(folder_.path("sub-01-ave.fif"), {{"laplacian", ""}}), "must not be applied again");
    }

    void readsArraysByTheirAxes() {
        VERIFY_SAYS(refusal(fixture("trials.npz")), "4 × 3 × 5. Say what each");
        const CurveSet trials = load(fixture("trials.npz"), {{"axes", "trial,channel,time"}, {"events", "2"}}).curves;
        QCOMPARE(trials.variables()[2].name, "Pz");
        QCOMPARE(copyOf(trials.values(1, 2)), (std::vector<double>{320, 321, 322, 323, 324}));
        VERIFY_SAYS(refusal(fixture("subjects.npy"), {{"axes", "subject,channel,time"}}), "sampling rate");
        const CurveSet people =
            load(fixture("subjects.npy"), {{"axes", "subject,time,channel"}, {"rate", "10"}}).curves;
        QCOMPARE(people.subjects()[3].name, "subject 4");
        QCOMPARE(copyOf(people.values(3, 4)), (std::vector<double>{304, 314, 324}));
        QCOMPARE(load(fixture("matrix.mat")).curves.values(0, 1)[4], 114);
    }

    void readsFieldTripAndVersion73() {
        const CurveSet trials = load(fixture("fieldtrip.mat"), {{"events", "6"}}).curves;
        QCOMPARE(trials.times(0, 0)[0], -0.1);
        QCOMPARE(trials.values(1, 2)[4], 324);
        const CurveSet epoch = load(fixture("version73.set"), {{"events", "7"}, {"epoch", "0:0.2"}}).curves;
        QCOMPARE(epoch.variables()[1].name, "Cz");
        QCOMPARE(copyOf(epoch.values(0, 1)), (std::vector<double>{12, 13}));
    }

    void readsHeadsetTables() {
        const auto table = [&](const std::string& head, const std::function<std::string(int)>& stamp) {
            std::string text = head;
            for (int i = 0; i < 512; ++i) {
                text.append(stamp(i)).append(std::to_string(i) + "," + std::to_string(i % 7) +
                                             (i == 300 ? ",5\n" : ",0\n"));
            }
            return folder_.write("headset.csv", text);
        };
        const auto packets = [](int i) { return std::to_string(1'600'000'000'000 + i / 4 * 16) + ","; };
        const auto seconds = [](int i) { return fixedText(1000 + i / 256.0 + (i >= 400 ? 9 : 0), 3) + ","; };
        const auto none = [](int) { return std::string(); };
        const auto epochOf = [](const std::string& path, Flags flags = {}) {
            flags.emplace_back("epoch", "0:0.1");
            const CurveSet curves = load(path, flags).curves;
            return std::tuple(listText(namesOf(curves.variables())), curves.values(0, 0)[0], 1 / curves.times(0, 0)[1]);
        };
        using Read = std::tuple<std::string, double, double>;
        QCOMPARE(epochOf(table("timestamps,TP9,AF7,Marker0\n", seconds)), Read("TP9 and AF7", 300, 256));
        VERIFY_SAYS(noticesOf(load(folder_.path("headset.csv"))), "jump in 1 place");
        QCOMPARE(
            epochOf(table("%Sample Rate = 250 Hz\nTimestamp,EXG Channel 0,EXG Channel 1,Marker Channel\n", packets)),
            Read("EXG Channel 0 and EXG Channel 1", 300, 250));
        QCOMPARE(epochOf(table("title:a, sampling rate:eeg_128\nEEG.AF3,EEG.F7,MarkerValueInt\n", none)),
                 Read("AF3 and F7", 300, 128));
        QCOMPARE(epochOf(table("# Channel =,a,b\nFz,Cz,key\n", none), {{"rate", "64"}, {"events-from", "key"}}),
                 Read("Fz and Cz", 300, 64));
        VERIFY_SAYS(refusal(table("Fz,Cz,Marker\n", none)), "Give its sampling rate");
    }

    void aShortGapLeavesAHeadsetsRateAlone() {
        std::string text = "timestamps,TP9,AF7\n";
        for (int i = 0; i < 2640; ++i) {
            // Packets of 12 whose stamps drift and snap back, and 7 of which are lost.
            text += i >= 1200 && i < 1284
                        ? ""
                        : fixedText(1000 + (i - i / 12 % 8 * 0.5) / 256, 3) + "," + std::to_string(i) + ",1\n";
        }
        const QString notices = noticesOf(load(folder_.write("gap.csv", text)));
        VERIFY_SAYS(notices, "at 256 Hz");
        VERIFY_SAYS(notices, "jump in 1 place");
    }

    void xdfEventsSurviveAGapAndAResetClock() {
        const LoadedCurves loaded =
            load(folder_.write("b.xdf", troubledXdfSample() + std::string(100, '\0')), {{"epoch", "0:0.1"}});
        QCOMPARE(loaded.curves.values(0, 0)[0], 700);
        QCOMPARE(loaded.curves.values(1, 0)[0], 1500);
        QCOMPARE(loaded.curves.variables()[1].name, "Äh");
        VERIFY_SAYS(noticesOf(loaded), "jump in 1 place");
        VERIFY_SAYS(noticesOf(loaded), "ends abruptly");
    }

    void neuroscanSamplesShowTheirOwnWidth() {
        std::string bytes = neuroscanSample(true);
        bytes.replace(864, 4, "\x9F\xFF\xFF\xFF");                    // no count of samples
        bytes.replace(bytes.size() - 8, 3, std::string("\0\0\5", 3)); // the event is a key
        bytes.insert(bytes.size() - 17, 4, '\0');                     // half a frame is left over
        bytes[886] = static_cast<char>(bytes[886] + 4);
        const CurveSet epoch =
            load(folder_.write("c.cnt", bytes), {{"events", "keyboard 5"}, {"epoch", "0:0.1"}}).curves;
        QVERIFY(std::abs(epoch.values(0, 1)[0] - 0.5 * storedSample(1, 50)) < 1e-4);
    }

    void aGdfEventLastsUntilItsEnd() {
        InputSummary summary;
        summariseInputs(inputOf({folder_.write("ended.gdf", gdfSample(2, true))}), Depth::Headers, summary);
        QCOMPARE(namesOf(summary.preview.events), std::vector<std::string>{"7"});
        QCOMPARE(summary.preview.events[0].shortestDuration, 1);
    }

    void mffMarksBadChannels() {
        const std::string list = "<channels signalBin='1' exclusion='badChannels'> 2 </channels>";
        for (const std::string name : {"info1", "categories"}) {
            std::map<std::string, std::string> files = mffSample();
            files[name + ".xml"] = "<a><cat><name>go</name><seg><evtBegin>0</evtBegin><channelStatus>" + list +
                                   "</channelStatus></seg></cat></a>";
            std::ranges::for_each(files,
                                  [&](const auto& file) { folder_.write(name + ".mff/" + file.first, file.second); });
            VERIFY_SAYS(noticesOf(load(folder_.path(name + ".mff"))), "marked bad: E2");
        }
    }

    void fieldTripTrialsMayDifferInLength() {
        const LoadedCurves shared = load(fixture("uneven_trials.mat"));
        QCOMPARE(shared.curves.subjectCount(), 4);
        QCOMPARE(copyOf(shared.curves.values(1, 2)), (std::vector<double>{121, 122, 123}));
        VERIFY_SAYS(noticesOf(shared), "from 0 to 0.3 s");
        const CurveSet longer = load(fixture("uneven_trials.mat"), {{"epoch", "0:0.4"}}).curves;
        QCOMPARE(longer.subjectCount(), 3);
        QCOMPARE(copyOf(longer.values(2, 0)), (std::vector<double>{301, 302, 303, 304}));
    }

    void aTableOfTrialsNamesSelectsAndGroupsThem() {
        const std::string path = fixture("table_of_trials.mat");
        const auto firstValues = [&](const Flags& flags) {
            const CurveSet curves = load(path, flags).curves;
            std::vector<double> values(curves.subjectCount());
            std::ranges::transform(curves.subjectsOf(""), values.begin(),
                                   [&](int i) { return curves.values(i, 0)[0]; });
            return values;
        };
        QCOMPARE(firstValues({{"events", "face"}}), (std::vector<double>{100, 300}));
        QCOMPARE(firstValues({{"events", "house"}, {"where", "block=2"}}), (std::vector<double>{200}));
        QCOMPARE(firstValues({{"events-from", "hand"}, {"events", "right"}}), (std::vector<double>{100, 200}));
        QCOMPARE(firstValues({{"events-from", "taste"}, {"events", "süß"}}), (std::vector<double>{0, 300}));
        QCOMPARE(load(path, {{"group", "hand"}}).curves.groups(), (std::vector<std::string>{"left", "right"}));
        VERIFY_SAYS(noticesOf(load(path, {{"events", "face"}})), "were left out: when.");
        VERIFY_SAYS(noticesOf(load(fixture("two_structures.mat"), {{"signal", "clean"}})), "with -v7.3");
    }

    void readsAveragesWithARowForEachChannel() {
        const auto write = [&](const std::string& name, const std::string& times, const std::string& gap,
                               const std::string& half) {
            std::string text = times;
            for (const char* const label : {"Fz", "C3", "HEOG"}) {
                text += label;
                for (int i = 0; i < 10; ++i) {
                    text.append(gap).append(std::to_string(i + label[0])).append(half);
                }
                text += "\r\n";
            }
            return folder_.write(name, text);
        };
        const CurveSet timed =
            load(write("timed/a.txt", "time\t-8\t-4\t0\t4\t8\t12\t16\t20\t24\t28\t\n", "\t", ".5")).curves;
        QCOMPARE(namesOf(timed.variables()), (std::vector<std::string>{"Fz", "C3"}));
        QCOMPARE(timed.times(0, 0)[0], -0.008);
        QCOMPARE(timed.values(0, 1)[2], 'C' + 2.5);
        write("bare/a.dat", "", "   ", ",5");
        VERIFY_SAYS(refusal(folder_.path("bare")), "--rate");
        QCOMPARE(copyOf(load(folder_.path("bare"), {{"rate", "250"}}).curves.values(0, 1)), copyOf(timed.values(0, 1)));
    }

    void namesFormatsThatItCannotRead() {
        VERIFY_SAYS(refusal(folder_.write("clinic/a.trc", "x")), "Micromed");
        VERIFY_SAYS(refusal(folder_.path("clinic")), "Export it as EDF");
        VERIFY_SAYS(refusal(folder_.write("ant.cnt", "RIFF....")), "ANT Neuro");
        VERIFY_SAYS(refusal(folder_.write("night.EEG", "x")), "Nihon Kohden");
    }

    void followsLinksAndSkipsScans() {
        namespace fs = std::filesystem;
        folder_.write("study/store/key", EdfSample().bytes());
        folder_.write("study/anat/T1.nii.gz", "not even compressed");
        fs::create_symlink("nowhere", folder_.path("study/anat/T2.nii.gz"));
        fs::create_symlink("store/key", folder_.path("study/S01.edf"));
        fs::create_hard_link(folder_.path("study/store/key"), folder_.path("study/S02.edf"));
        fs::create_hard_link(folder_.path("study/store/key"), folder_.path("study/S03.edf"));
        QCOMPARE(load(folder_.path("study")).curves.subjectCount(), 3);
        fs::create_symlink(folder_.write("outside.edf", EdfSample().bytes()), folder_.path("study/S04.edf"));
        QCOMPARE(
            QProcess::execute("tar", {"-cf", folder_.path("a.tar").c_str(), "-C", folder_.path().c_str(), "study"}), 0);
        const LoadedCurves packed = load(folder_.path("a.tar"));
        QCOMPARE(packed.curves.subjectCount(), 3);
        VERIFY_SAYS(noticesOf(packed), "S04.edf");
        fs::create_symlink("nowhere", folder_.path("study/S05.edf"));
        VERIFY_SAYS(refusal(folder_.path("study")), "link to a file that is not there");
    }

    void opensRealSamples() {
        if (sharedData("eeg-more").empty()) {
            QSKIP("The shared data are absent.");
        }
        for (const auto& [name, channels] : std::map<std::string, int>{{"arrays/S02_FILT_S1R0.mat", 15},
                                                                       {"cnt/scan41_short.cnt", 126},
                                                                       {"egi/test_egi.raw", 256},
                                                                       {"egi/test_egi_pns.mff", 256},
                                                                       {"fieldtrip/fieldtrip_matrix.mat", 32},
                                                                       {"fif/level2_raw-ave.fif", 64},
                                                                       {"gdf/sample.gdf", 4},
                                                                       {"headset/testmusemonitor.csv", 4},
                                                                       {"xdf/test.xdf", 8}}) {
            QCOMPARE(load(sharedData("eeg-more/" + name)).curves.variableCount(), channels);
        }
        for (const char* const name : {"headset/data_2017-09-13-15.30.01.csv", "xdf/test.xdf"}) {
            QVERIFY2(!noticesOf(load(sharedData(std::string("eeg-more/") + name))).contains("jump"), name);
        }
        const CurveSet burst = load(sharedData("eeg-more/fif/level2_raw-ave.fif"), {{"events", "Burst"}}).curves;
        QVERIFY(std::abs(burst.values(0, 0)[0] - 11.6156038) < 1e-5); // as MNE-Python reads it
    }
};

QTEST_GUILESS_MAIN(OtherFormatsTest)
#include "other_formats_test.moc"
