#include "core/base/text.h"
#include "core/io/positions.h"
#include "tests/support/loading.h"
#include "tests/support/sample_files.h"

#include <QTest>

using namespace flingbn;
using namespace flingbn::test;
using Names = std::vector<std::string>;

class BidsTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Folder> folder_;

    void record(const std::string& name, const EdfSample& sample = {}) const {
        folder_->write(name.substr(0, 6) + "/eeg/" + name + "_eeg.edf", sample.bytes());
    }

    void table(const std::string& name, const QString& text) const { folder_->write(name, text.toStdString()); }

    LoadedCurves loaded(const Flags& flags = {}) const { return load(folder_->path(), flags); }

private slots:
    void init() {
        folder_ = std::make_unique<Folder>();
        folder_->write("dataset_description.json", "{}");
        record("sub-01_task-a");
        record("sub-02_task-a");
    }

    void participantsAsPeopleSaveThem_data() {
        QTest::addColumn<QString>("text");
        QTest::newRow("quoted tab") << "participant_id\tnote\tgroup\nsub-01\t\"a\tb\"\till\nsub-02\tn/a\twell\n";
        QTest::newRow("line break") << "participant_id\tnote\tgroup\nsub-01\t\"a\nb\"\till\nsub-02\tn/a\twell\n";
        QTest::newRow("R")
            << "\"participant_id\"\t\"group\"\n\"1\"\t\"sub-01\"\t\"ill\"\n\"2\"\t\"sub-02\"\t\"well\"\n";
        QTest::newRow("capitals") << "Participant ID\tGroup\nsub-01\till\nsub-02\twell\n";
        QTest::newRow("commas") << "participant_id,group\nsub-01,ill\nsub-02,well\n";
        QTest::newRow("spaces") << "participant_id  group\nsub-01   ill\nsub-02   well\n";
        QTest::newRow("title") << "Our study\n\nparticipant_id;group\nsub-01;ill\nsub-02;well\n";
    }

    void participantsAsPeopleSaveThem() {
        QFETCH(QString, text);
        table("participants.tsv", text);
        QCOMPARE(loaded().curves.subjects(), (std::vector<Subject>{{"sub-01", "ill"}, {"sub-02", "well"}}));
    }

    void participantsApplyWhenEachFileIsASubject() {
        table("participants.tsv", "participant_id\tgroup\nsub-01\till\nsub-02\twell\n");
        QCOMPARE(loaded({{"subject", "file"}}).curves.groups(), (Names{"ill", "well"}));
    }

    void naIsNoGroup() {
        table("participants.tsv", "participant_id\tgroup\nsub-01\till\nsub-02\tNA\n");
        QCOMPARE(loaded().curves.subjects()[1].group, "");
    }

    void participantsComeBeforeWhatARecordingSays() {
        for (const std::string person : {"sub-03", "sub-04"}) {
            folder_->write("set/" + person + "_eeg.set", EeglabSample{.condition = "rest"}.bytes());
        }
        table("set/participants.tsv", "participant_id\tgroup\nsub-03\till\nsub-04\twell\n");
        QCOMPARE(load(folder_->path("set")).curves.groups(), (Names{"ill", "well"}));
    }

    void sessionsGiveGroups() {
        record("sub-03_ses-1_task-b");
        record("sub-03_ses-2_task-b");
        table("sub-03/sub-03_sessions.tsv", "session_id\tdrug\nses-1\tplacebo\nses-2\tactive\n");
        const CurveSet curves = loaded({{"where", "task=b"}, {"group", "drug"}}).curves;
        QCOMPARE(curves.subjects()[0].group, "placebo");
        QCOMPARE(curves.subjects()[1].group, "active");
    }

    void averagingOverTasksGetsANotice() {
        record("sub-01_task-b_acq-dry");
        VERIFY_SAYS(noticesOf(loaded({{"segment", "1"}})), "more than one task of a person");
        QVERIFY(!noticesOf(loaded({{"segment", "1"}, {"where", "task=a"}})).contains("more than one"));
        QCOMPARE(loaded({{"where", "acquisition=dry"}}).curves.subjectCount(), 1);
    }

    void eventsAsPeopleSaveThem_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("text");
        QTest::newRow("no entities") << "events.tsv" << "onset\tduration\ttrial_type\n1.5\t0\tface\n";
        QTest::newRow("quoted") << "task-a_events.tsv"
                                << "\"onset\"\t\"duration\"\t\"word\"\t\"trial_type\"\n1.5\t0\t\"a\tb\"\t\"face\"\n";
        QTest::newRow("decimal comma") << "task-a_events.tsv" << "Onset\tDuration\tTrial type\n1,5\t0\tface\n";
        QTest::newRow("speech") << "task-a_events.tsv"
                                << "onset\tword\ttrial_type\n1\t\"Oh\tx\n1.5\tmy\tface\n2\tdear\"\tx\n";
    }

    void eventsAsPeopleSaveThem() {
        QFETCH(QString, name);
        QFETCH(QString, text);
        table(name.toStdString(), text);
        QCOMPARE(loaded({{"events", "face"}}).curves.values(0, 0)[0], 0.5 * storedSample(0, 150));
    }

    void anEventInAnotherCaseGetsANotice() {
        table("task-a_events.tsv", "onset\ttrial_type\n1\tface\n2\tFace\n");
        VERIFY_SAYS(noticesOf(loaded({{"events", "face"}})), "\"Face\" were not used");
    }

    void channelsAreMatchedByElectrode() {
        record("sub-01_task-a", {{{"EEG Fp1-Ref"}, {"EEG Fp2-Ref"}, {"EEG Cz-Ref"}}});
        table("sub-01/eeg/sub-01_task-a_channels.tsv", "name\ttype\tstatus\nFp1\tEEG\tBad\nFp2\tEEG\tgood\n");
        const LoadedCurves result = loaded();
        QCOMPARE(namesOf(result.curves.variables()), (Names{"EEG Fp2-Ref", "EEG Cz-Ref"}));
        VERIFY_SAYS(noticesOf(result), "taken for EEG: EEG Cz-Ref");
    }

    void twoVersionsOfARecordingAreNeverAveraged() {
        record("sub-01_task-a_desc-filtered");
        VERIFY_SAYS(refusal(folder_->path(), {{"segment", "1"}}), "two versions of one recording");
        QCOMPARE(loaded({{"segment", "1"}, {"where", "desc=filtered"}}).curves.subjectCount(), 4);
    }

    void eachPersonIsRepairedOnTheirOwnHead() {
        EdfSample sample;
        sample.channels.clear();
        std::array<QString, 2> heads = {"name\tx\ty\tz\n", "name\tx\ty\tz\n"};
        for (int c = 0; c < 10; ++c) {
            sample.channels.push_back({"E" + std::to_string(c)});
            for (const int head : {0, 1}) {
                const Electrode at = electrodeAt({}, 20 + 7 * c, (100 + 9 * head) * c);
                heads[head] += QString("E%1\t%2\t%3\t%4\n").arg(c).arg(at.x).arg(at.y).arg(at.z);
            }
        }
        for (const std::string person : {"sub-01", "sub-02"}) {
            record(person + "_task-a", sample);
            table(std::string(person).append("/eeg/").append(person).append("_electrodes.tsv"),
                  heads[person.back() - '1']);
        }
        const CurveSet both = loaded({{"interpolate", "E3"}}).curves;
        QVERIFY(copyOf(both.values(0, 3)) != copyOf(both.values(1, 3)));
        QCOMPARE(copyOf(both.values(1, 3)),
                 copyOf(loaded({{"interpolate", "E3"}, {"exclude", "sub-01"}}).curves.values(0, 3)));
    }

    void anUnusableTableGetsANotice() {
        table("task-a_channels.tsv", "Fp1\tEEG\tbad\n");
        VERIFY_SAYS(noticesOf(loaded()), "channels.tsv has no column \"name\"");
    }

    void epochedRecordingsAreCut() {
        const Flags flags = {{"segment", "0.75"}, {"sample", "trials"}};
        table("task-a_eeg.json", R"({"RecordingType": "epoched", "EpochLength": 1})");
        table("sub-02/eeg/sub-02_task-a_eeg.json", R"({"EpochLength": 0.99})");
        const CurveSet curves = loaded(flags).curves;
        QCOMPARE(curves.subjectCount(), 8);
        QCOMPARE(curves.values(5, 0)[0], 0.5 * storedSample(0, 100));
        table("task-a_eeg.json", R"({"RecordingType": "discontinuous"})");
        VERIFY_SAYS(noticesOf(loaded(flags)), "nothing marks the cuts");
    }

    void theCoordinateSystemIsInherited() {
        table("coordsystem.json", R"({"EEGCoordinateSystem": "EEGLAB"})");
        table("sub-01/eeg/sub-01_space-CapTrak_coordsystem.json", R"({"EEGCoordinateSystem": "CapTrak"})");
        const std::string text = "name\tx\ty\tz\nE1\t3\t4\t0\n";
        QCOMPARE(readPositions(folder_->write("sub-01/eeg/sub-01_electrodes.tsv", text))[0].x, -4);
        QCOMPARE(readPositions(folder_->write("sub-01/eeg/sub-01_space-CapTrak_electrodes.tsv", text))[0].x, 3);
    }

    void electrodesAsPeopleSaveThem() {
        for (const char* text : {"\"name\"\t\"x\"\t\"y\"\t\"z\"\n\"E1\"\t\"-3.5\"\t4\t0\n",
                                 "Our cap\nname;x;y;z\nE1;-3,5;4;0\n", "name\tx\ty\tz\nE1\t−3.5\t4\t0\n"}) {
            const Electrode electrode = parsePositions(text, "electrodes.tsv").at(0);
            QCOMPARE(electrode.name, "E1");
            QCOMPARE(electrode.x, -3.5);
        }
    }
};

QTEST_GUILESS_MAIN(BidsTest)
#include "bids_test.moc"
