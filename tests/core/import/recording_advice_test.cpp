// Whatever a message about recordings advises must work when it is followed.
#include "tests/support/advice.h"
#include "tests/support/made_eeg.h"
#include "tests/support/other_formats.h"

#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

namespace {

std::string edfWith(const std::vector<std::string>& events,
                    std::vector<EdfSample::Signal> channels = EdfSample().channels) {
    EdfSample sample{.channels = std::move(channels), .records = 8};
    for (std::size_t k = 0; k < events.size(); ++k) {
        sample.annotations.push_back(
            std::string("+").append(std::to_string(k)).append("\x14").append(events[k]).append("\x14"));
    }
    return sample.bytes();
}

std::string eegWith(const std::function<double(const Grid<double>&, int, int)>& valueAt) {
    const MadeEeg clean(0, 0);
    MadeEeg made = clean;
    for (int c = 0; c < made.values.rows(); ++c) {
        for (int t = 0; t < made.values.columns(); ++t) {
            made.values(c, t) = valueAt(clean.values, c, t);
        }
    }
    return made.table();
}

Files merged(const std::vector<Files>& parts) {
    Files all;
    std::ranges::for_each(parts, [&](const Files& part) { all.insert(part.begin(), part.end()); });
    return all;
}

QString rowsAt(double step) {
    QString text;
    for (int t = 0; t < 600; ++t) {
        text +=
            QString("%1,%2,%3,%4\n").arg(t * step).arg(noiseAt(0, t, 0)).arg(noiseAt(0, t, 1)).arg(noiseAt(0, t, 2));
    }
    return text;
}

void addRecordings() {
    const Flags pieces = {{"segment", "2"}};
    const std::string tones = edfWith({"low", "high", "low", "high", "Low"});
    ofFiles("not both", {{"a.edf", tones}}, {{{"epoch", "0:1"}, {"segment", {}}}, {{"segment", "2"}, {"epoch", {}}}},
            {{"epoch", "0:1"}, {"segment", "2"}});
    ofFiles("no events to cut", {{"a.edf", edfWith({})}}, {{{"segment", "2"}, {"epoch", {}}}}, {{"epoch", "0:1"}});
    ofFiles("were not used", {{"a.edf", tones}}, {{{"events", "low,Low"}}}, {{"events", "low"}, {"epoch", "0:1"}});
    ofFiles("No epoch window", {{"a.edf", tones}}, {{{"epoch", "0:1"}}}, {{"events", "high"}});
    ofFiles("No event was chosen", {{"a.edf", tones}}, {{{"events", "high"}}, {{"group", "event"}}},
            {{"epoch", "0:1"}});
    ofFiles("its own sampling rate", {{"a.edf", tones}}, {{{"resample", "50"}, {"rate", {}}}},
            {{"rate", "50"}, {"segment", "2"}});
    ofFiles("to one rate",
            {{"S1.edf", tones}, {"S2.edf", edfWith({}, {{"Fp1", "uV", 200}, {"Fp2", "uV", 200}, {"Cz", "uV", 200}})}},
            {{{"resample", "100"}}}, pieces);
    const std::vector<EdfSample::Signal> cap = {{"Fp1"}, {"Fp2"}, {"F3"}, {"F4"}, {"C3"},
                                                {"C4"},  {"P3"},  {"P4"}, {"O1"}, {"Cz"}};
    ofFiles("has no channel",
            {{"S1.edf", edfWith({}, cap)},
             {"S2.edf", edfWith({}, cap)},
             {"S3.edf", edfWith({}, {cap.begin(), cap.end() - 1})}},
            {{{"interpolate", "bad"}}}, {{"variables", "Cz,C3"}, {"segment", "2"}});
    const Files labelled = {
        {"S01_open.edf", tones}, {"S01_shut.edf", edfWith({})}, {"S02_open.edf", tones}, {"S02_shut.edf", edfWith({})}};
    ofFiles("differently named files", labelled, {{{"where", "label=open"}}, {{"group", "label"}}}, pieces);
    ofFiles("will be paired", labelled, {{{"subject", "file"}}}, {{"group", "label"}, {"segment", "2"}});
    ofFiles("most of the signal cancels", {{"S1.edf", tones}, {"S2.edf", tones}, {"S3.edf", tones}},
            {{{"sample", "trials"}}, {{"envelope", ""}, {"band", "alpha"}}}, pieces);
    ofFiles("two versions of one",
            {{"sub-01_task-a_desc-raw_eeg.edf", tones}, {"sub-01_task-a_desc-clean_eeg.edf", tones}},
            {{{"where", "desc=clean"}}}, pieces);
    ofFiles("and no times",
            {{"erp.txt", "Fz\t1\t2\t3\t4\t5\t6\t7\t9\nCz\t2\t1\t0\t4\t2\t6\t1\t8\nPz\t3\t1\t5\t4\t2\t0\t1\t2\n"}},
            {{{"rate", "250"}}});
    ofFiles("axes is", ofFixture("subjects.npy"), {{{"axes", "subject,channel,time"}}}, {{"rate", "100"}});
    ofFiles("does not give a sampling rate", ofFixture("subjects.npy"), {{{"rate", "100"}}},
            {{"axes", "subject,channel,time"}});
    ofFiles("cut to the times that all have", ofFixture("uneven_trials.mat"), {{{"epoch", "0:0.4"}}});
}

void addFaults() {
    const Flags pieces = {{"segment", "2"}};
    ofFiles("There are blinks", {{"a.csv", MadeEeg(300, 0).table()}}, {{{"remove-blinks", ""}}}, pieces);
    ofFiles("mains hum", {{"a.csv", MadeEeg(0, 8).table()}}, {{{"notch", "50"}}}, pieces);
    ofFiles("times too large", {{"a.csv", eegWith([](const auto& x, int c, int t) { return 1000 * x(c, t); })}},
            {{{"scale", "0.001"}}}, pieces);
    ofFiles("flat, noisy or loose",
            {{"a.csv", eegWith([](const auto& x, int c, int t) { return (c == 9 ? 0.001 : 1) * x(c, t); })}},
            {{{"interpolate", "auto"}}}, pieces);
    ofFiles("bridged by gel", {{"a.csv", eegWith([](const auto& x, int c, int t) { return x(c == 9 ? 8 : c, t); })}},
            {{{"bad-channel", "a.csv=Cz"}}}, pieces);
    Files study = {{"S5.csv", eegWith([](const auto& x, int c, int t) {
                        double mean = 0;
                        for (int other = 0; other < x.rows(); ++other) {
                            mean += x(other, t) / x.rows();
                        }
                        return x(c, t) - mean;
                    })}};
    for (const int person : {1, 2, 3, 4}) {
        study[std::string("S").append(std::to_string(person)).append(".csv")] =
            eegWith([=](const auto& x, int c, int t) { return (1 + 0.1 * person) * x(c, t); });
    }
    ofFiles("another reference than the rest", study, {{{"reference", "average"}}}, pieces);
}

void addSignals() {
    const Flags pieces = {{"segment", "2"}};
    const std::string tones = edfWith({"low", "high", "low", "high"});
    const std::string clean = MadeEeg(0, 0).table();
    const Files three = {{"S1.csv", clean},
                         {"S2.csv", eegWith([](const auto& x, int c, int t) { return x(c, (t + 900) % 8000); })},
                         {"S3.csv", eegWith([](const auto& x, int c, int t) { return x(c, (t + 2100) % 8000); })}};
    ofTable("going by the column", "time,Fz,Cz,Pz\n" + rowsAt(0.004), {{{"rate", "250"}}},
            {{"table-holds", "recording"}});
    ofFiles("holds epochs, but other",
            merged({ofFixture("epoched.set"), ofFixture("epoched.fdt"), ofFixture("continuous.set")}),
            {{{"epoch", "0:0.1"}, {"events", "7,a,b"}}});
    ofFiles("The signals were taken from", ofFixture("trials.npz"), {{{"signal", "X"}}},
            {{"axes", "trial,channel,time"}});
    ofFiles("needs a band that starts", {{"a.edf", tones}}, {{{"band", "alpha"}}},
            {{"envelope", "yes"}, {"segment", "2"}});
    ofFiles("Components can be chosen only", {{"a.csv", MadeEeg(300, 0).table()}}, {{{"remove-blinks", ""}}},
            {{"components", "a=1"}, {"segment", "2"}});
    ofFiles("Removing blinks needs at least", {{"a.edf", tones}}, {{{"reject-above", "5000"}, {"remove-blinks", {}}}},
            {{"remove-blinks", "yes"}, {"segment", "2"}});
    ofFiles("No eye component was found", {{"a.csv", clean}}, {{{"components", "a=1"}}},
            {{"remove-blinks", "yes"}, {"segment", "2"}});
    ofFiles("like blinks remain", {{"a.csv", MadeEeg(300, 0).table()}}, {{{"components", "a=1"}}},
            {{"components", "a=12"}, {"remove-blinks", "yes"}, {"segment", "2"}});
    ofFiles("No component now has the map", {{"a.csv", clean}}, {{{"components", "a=1"}, {"component-map", {}}}},
            {{"component-map", "a=Fp1:1,Fp2:-1,Cz:1,O1:-1,Pz:1"}, {"remove-blinks", "yes"}, {"segment", "2"}});
    ofFiles("slow drift counts",
            {{"a.csv", eegWith([](const auto& x, int c, int t) { return x(c, t) + 900 * std::sin(t / 400.0); })}},
            {{{"high-pass", "1"}}}, {{"reject-above", "300"}, {"segment", "2"}});
    ofFiles("A channel is flat in",
            {{"a.csv", eegWith([](const auto& x, int c, int t) { return c == 9 && t < 400 ? 0 : x(c, t); })}},
            {{{"reject-flat", ""}}}, pieces);
    ofFiles("depend on the reference", three, {{{"reference", "average"}}, {{"sources", "atlas"}}}, pieces);
    ofFiles("found in broadband signals", three, {{{"band", {}}}},
            {{"band", "alpha"}, {"sources", "atlas"}, {"segment", "2"}});

    ofFiles("but its rises can", {{"a.edf", edfWith({}, {{"Fp1"}, {"Cz"}, {"Trigger", ""}})}},
            {{{"events-from", "Trigger"}}}, pieces);
    ofFiles("A lead field is used only", {{"a.csv", clean}}, {{{"sources", "atlas"}, {"lead-field", {}}}},
            {{"lead-field", "field.csv"}, {"segment", "2"}});

    const MadeEeg cap(300, 0);
    MadeEeg unnamed = cap;
    for (Electrode& electrode : unnamed.electrodes) {
        electrode.name.insert(0, "Lead");
    }
    const Files strange = {{"a.csv", unnamed.table()}, {"@cap.sfp", unnamed.positions()}};
    const Flags placed = {{"positions", "@cap.sfp"}};
    const auto with = [](const char* flag, const char* value) {
        return Flags{{flag, value}, {"segment", "2"}, {"table-holds", "recording"}};
    };
    ofFiles("Finding blinks needs", strange, {placed}, with("remove-blinks", "yes"));
    ofFiles("sound channels with a known place", strange, {placed}, with("laplacian", "yes"));
    ofFiles("The usual regions need", strange, {placed}, with("scalp-regions", "yes"));
    ofFiles("Brain regions need every", strange, {placed}, with("sources", "atlas"));
}

void addFormats() {
    ofFiles("Its FieldTrip structures are", ofFixture("two_structures.mat"), {{{"signal", "raw"}}});
    ofFiles("Another rate can be given", ofFixture("two_rates.mat"), {{{"rate", "10"}}});
    ofFiles("Its epochs cover other times",
            {{"S1_run-1.mat", ofFixture("fieldtrip.mat").begin()->second},
             {"S1_run-2.mat", ofFixture("uneven_trials.mat").begin()->second}},
            {{{"epoch", "0:0.2"}}}, {{"events", "5,trial"}, {"sample", "averages"}});
    ofFiles("Its streams are", {{"a.xdf", xdfSample(true)}}, {{{"signal", "cap"}}}, {{"segment", "1"}});
    ofFiles("must not be applied again", {{"a-ave.fif", fifAverageSample()}}, {{{"laplacian", {}}}},
            {{"laplacian", "yes"}});

    QString triggers = "time,Fz,Cz,Pz,Trigger\n";
    int row = 0;
    for (const QString& line : rowsAt(0.004).split('\n', Qt::SkipEmptyParts)) {
        triggers += line + (++row % 100 < 95 ? ",256\n" : ",257\n");
    }
    ofTable("A mask can hide", triggers, {{{"trigger-mask", "255"}}},
            {{"table-holds", "recording"}, {"epoch", "0:0.1"}});
}

} // namespace

class RecordingAdviceTest : public QObject {
    Q_OBJECT

private slots:
    void adviceWorksWhenFollowed_data() {
        addAdviceColumns();
        addRecordings();
        addSignals();
        addFaults();
        addFormats();
    }

    void adviceWorksWhenFollowed() { followAdvice(); }
};

QTEST_GUILESS_MAIN(RecordingAdviceTest)
#include "recording_advice_test.moc"
