#include "core/base/text.h"
#include "core/import/recordings/plan.h"
#include "core/io/recordings/signals.h"
#include "core/io/recordings/triggers.h"
#include "tests/support/loading.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"

#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

namespace {

std::string eventsOf(const std::vector<std::pair<std::string, std::vector<double>>>& channels,
                     const Flags& flags = {}) {
    Recording recording{.rate = 100, .samples = std::ssize(channels.front().second)};
    Grid<double> values(static_cast<int>(channels.size()), static_cast<int>(recording.samples));
    for (const auto& [name, codes] : channels) {
        std::ranges::copy(codes, values.row(static_cast<int>(recording.channels.size())).begin());
        recording.channels.push_back({.name = name, .trigger = true});
    }
    recording.read = memoryReader(values);
    addTriggerEvents(recording, inputOf({}, flags));
    return listText(namesOf(recording.events));
}

} // namespace

class EventsTest : public QObject {
    Q_OBJECT

private slots:
    void countsATriggerOnceWhateverOtherBitsDo() {
        QCOMPARE(eventsOf({{"Status", {0, 4, 260, 4, 0, 0, 4, 0}}}), "4, 260 and 4");
        QCOMPARE(eventsOf({{"Status", {0, 4, 260, 4, 0, 0, 4, 0}}}, {{"trigger-mask", "255"}}), "4 and 4");
        QCOMPARE(eventsOf({{"Status", {65280, 65281, 65280, 65280, 65282, 65280}}}), "65281 and 65282");
        QCOMPARE(eventsOf({{"Status", {255, 254, 255, 255, 253, 255}}}), "254 and 253");
        QCOMPARE(eventsOf({{"Marker", {1, 1, 3, 3, 2, 2, 1}}}), "3, 2 and 1");
    }

    void readsEveryTriggerChannel() {
        QCOMPARE(eventsOf({{"DIN1", {0, 1, 0, 0}}, {"DIN2", {0, 0, 1, 0}}}), "DIN1 and DIN2");
        QCOMPARE(eventsOf({{"STI 001", {0, 5, 0, 0}}, {"STI 014", {0, 1, 0, 0}}}), "1");
        QCOMPARE(eventsOf({{"Status", {0, 1, 0, 0}}, {"Trigger", {0, 0, 2, 0}}}), "Status/1 and Trigger/2");
        QCOMPARE(eventsOf({{"Status", {0, 1, 0, 0}}, {"Trigger", {0, 0, 2, 0}}}, {{"events-from", "Trigger"}}), "2");
    }

    void anAnalogueChannelGivesEventsOnlyWhenAsked() {
        std::vector<double> light(300);
        for (int i = 0; i < 300; ++i) {
            light[i] = storedSample(0, i) + (i % 100 > 50 ? 2000 : 0);
        }
        QCOMPARE(eventsOf({{"Trigger", light}}), "");
        QCOMPARE(eventsOf({{"Trigger", light}}, {{"events-from", "Trigger"}}), "Trigger, Trigger and Trigger");
    }

    void poolsAndMatchesEvents() {
        const std::vector<std::string> names = {"tone/left", "tone/right", "flash/left", "B1,3(11)", "B1(12)"};
        QCOMPARE(matchingEvents(names, "B1").size(), 2U);
        QCOMPARE(rejoinedEvents(names, {"B1", "3(11)", "tone"}), (std::vector<std::string>{"B1,3(11)", "tone"}));
        QCOMPARE(eventGroups(names, inputOf({}, {{"events", "tone,flash"}})).at("tone/right"), "tone");
        QCOMPARE(eventGroups(names, inputOf({}, {{"events", "tone"}})).at("tone/right"), "tone/right");
        QVERIFY_THROWS_EXCEPTION(Error, eventGroups(names, inputOf({}, {{"events", "tone,left"}})));
    }

    void usesAnyColumnOfEventsTsv() {
        const Folder folder;
        folder.write("dataset_description.json", "{}");
        folder.write("sub-01/eeg/sub-01_task-a_eeg.edf", EdfSample{{{"Cz", ""}, {"Pz", ""}}}.bytes());
        folder.write("sub-01/eeg/sub-01_task-a_channels.tsv", "name\ttype\tunits\nCz\tEEG\tmV\nPz\tEEG\tuV\n");
        folder.write("sub-01/eeg/sub-01_task-a_events.tsv",
                     "onset\tduration\ttrial_"
                     "type\tvalue\tmemory\n0\t0\tshow\t11\told\n1\t0\tshow\t12\tnew\n2\t0\tshow\t13\tnew\n");
        const auto cut = [&](Flags flags) { return flags.emplace_back("epoch", "0:0.5"), load(folder.path(), flags); };
        QCOMPARE(cut({{"events", "show"}}).curves.subjectCount(), 3);
        QCOMPARE(cut({{"events", "12"}}).curves.values(0, 0)[0], 500.0 * storedSample(0, 100));
        QCOMPARE(cut({{"group", "memory"}}).curves.subjectsOf("new").size(), 2U);
        QCOMPARE(cut({{"where", "memory=old"}}).curves.subjectCount(), 1);
        QCOMPARE(cut({{"events-from", "memory"}, {"events", "new"}}).curves.subjectCount(), 2);
        QCOMPARE(cut({{"pool", "11=a"}, {"pool", "13=a"}, {"pool", "12=b"}}).curves.subjectsOf("a").size(), 2U);
        VERIFY_SAYS(noticesOf(cut({})), "are mixed");
        VERIFY_SAYS(refusal(folder.path(), {{"events-from", "colour"}}), "could come from");
    }

    void leavesOutWhatIsMarkedBad() {
        const Folder folder;
        for (const std::string name : {"BAD_blink", "BADblink", "bad-blink"}) {
            const std::string path = folder.write("a.edf", EdfSample{.annotations = {"+1.2\x15"
                                                                                     "0.5\x14" +
                                                                                     name + "\x14"}}
                                                               .bytes());
            QCOMPARE(load(path, {{"segment", "1"}}).curves.subjectCount(), 3);
        }
        folder.write("sets/a.set", EeglabSample{.marked = true}.bytes());
        VERIFY_SAYS(refusal(folder.path("sets")), "mark as bad");
        Recording epoched{
            .rate = 10, .samples = 30, .epochLength = 10, .events = {{"a"}, {"b"}, {"c"}}, .gaps = {{10, 20}}};
        const CutRecording cut = cutRecording(epoched, {});
        QCOMPARE(cut.marked, 1);
        QCOMPARE(cut.epochs.back().event->name, "c");
    }

    void tellsConditionsAndPeopleApart() {
        const Folder folder;
        for (const std::string name : {"S01_open", "S01_closed", "S02_open", "S02_closed"}) {
            folder.write("eyes/" + name + ".edf", EdfSample().bytes());
        }
        VERIFY_SAYS(noticesOf(load(folder.path("eyes"), {{"segment", "1"}})), "averaged together: closed and open");
        QCOMPARE(load(folder.path("eyes"), {{"segment", "1"}, {"group", "label"}}).curves.subjectsOf("open").size(),
                 2U);
        folder.write("runs/S01R01.edf", EdfSample().bytes());
        folder.write("runs/S01_run2.edf", EdfSample().bytes());
        QVERIFY(!noticesOf(load(folder.path("runs"), {{"segment", "1"}})).contains("differently named"));

        folder.write("sets/sub01.set", EeglabSample{.subject = "S01"}.bytes());
        folder.write("sets/sub02.set", EeglabSample{.subject = "S01"}.bytes());
        QCOMPARE(namesOf(load(folder.path("sets")).curves.subjects()), (std::vector<std::string>{"sub01", "sub02"}));
    }

    void leavesOutChannelsThatAreNotOnTheScalp() {
        const Folder folder;
        std::string bytes =
            EdfSample{{{"AF3"}, {"F3"}, {"O1"}, {"X"}, {"CQ_AF3"}, {"RAW_CQ"}, {"Chin1"}, {"GYROX"}, {"LOC"}}}.bytes();
        const LoadedCurves loaded = load(folder.write("a.edf", bytes.replace(0, 8, "20150101")));
        QCOMPARE(listText(namesOf(loaded.curves.variables())), "AF3, F3 and O1");
        VERIFY_SAYS(noticesOf(loaded), "no place on the scalp: X.");
        VERIFY_SAYS(noticesOf(loaded), "in place of EDF's version");
    }
};

QTEST_GUILESS_MAIN(EventsTest)
#include "events_test.moc"
