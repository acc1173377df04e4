// Whatever a message advises must work when it is followed.
#include "tests/support/loading.h"
#include "tests/support/made_eeg.h"
#include "tests/support/other_formats.h"
#include "tests/support/paths.h"
#include "tests/support/pings.h"

#include <QTest>
#include <fstream>

using namespace flingbn;
using namespace flingbn::test;

namespace {

using Files = std::map<std::string, std::string>;

/// A remedy is one that the message names, and ends it. It replaces a given flag of the same name, or with no value
/// drops it.
void ofFiles(const char* words, const Files& files, const std::vector<Flags>& remedies, const Flags& given = {}) {
    QTest::newRow(words) << files << given << words << remedies;
}

void ofTable(const char* words, const QString& text, const std::vector<Flags>& remedies, const Flags& given = {}) {
    ofFiles(words, {{"table.csv", text.toStdString()}}, remedies, given);
}

Files ofFixture(const std::string& name) {
    std::ifstream file(fixture(name), std::ios::binary);
    return {{name, {std::istreambuf_iterator<char>(file), {}}}};
}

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

void addTables() {
    const QString plain = "id,time,a\np,0,1\np,1,2\np,2,4\np,3,3\n";
    const QString eyes = "id,eye,time,a\np,L,0,1\np,R,0,5\np,L,1,2\np,R,1,4\n";
    ofTable("several ways", pingsTable(), {{{"time", "day+ping"}}, {{"group", "ping"}}});
    ofTable("two values for one", eyes,
            {{{"where", "eye=L"}},
             {{"subject", "id+eye"}},
             {{"time", "time+eye"}},
             {{"name-column", "eye"}, {"value-column", "a"}},
             {{"group", "eye"}},
             {{"average-repeats", ""}}},
            {{"group", "none"}, {"name-column", "none"}});
    ofTable("so each is a group", "id,eye,time,a,b\np,L,0,1,2\np,R,0,5,1\np,L,1,2,7\np,R,1,4,3\n",
            {{{"where", "eye=L"}}, {{"group", "eye"}}, {{"average-repeats", ""}}});
    ofTable("No column of times", "id,x,a\np,3,5\np,1,2\np,2,4\n", {{{"time", "x"}}, {{"time", "row"}}});
    ofTable("only one row", "id,who,time,a\n1,p,0,1\n2,p,1,2\n", {{{"subject", "who"}}});
    ofTable("needs both", "id,time,k,x\np,0,a,1\np,1,a,2\n", {{{"value-column", "x"}}}, {{"name-column", "k"}});
    ofTable("gives no time", "id,a,a_6,a_12\np,1,2,4\nq,5,3,9\n", {{{"time-of", "a=0"}}});
    ofTable("not clear what time", "id,visit,a\np,Extra,1\np,Week 2,2\np,Week 3,5\n",
            {{{"time-of", "Extra=none"}}, {{"time", "row"}}});
    ofTable("another order", "id,visit,a\np,red,1\np,tan,2\nq,tan,1\nq,red,5\n",
            {{{"time-of", "red=1"}, {"time-of", "tan=2"}}});
    ofTable("the month first", "id,date,a\np,01/02/2024,1\np,01/03/2024,2\n",
            {{{"dates", "day-first"}}, {{"dates", "month-first"}}});
    ofTable("not a date like", "id,date,n,a\np,2024-02-01,1,1\np,soon,2,5\n", {{{"time", "n"}}});
    ofTable("in the thousands", "id;time;a\np;0;1.234\np;1;2.345\n", {{{"decimal", "point"}}, {{"decimal", "comma"}}});
    ofTable("among its numbers", plain + "p,4,lost\n", {{{"missing", "lost"}}});
    ofTable("far from its others", plain + "p,4,-999\n", {{{"missing", "-999"}}});
    ofTable("were kept apart", plain + "P,4,7\n", {{{"merge-ids", ""}}});
    ofTable("may be a rating", "id,day,a,r\np,1,5,good\np,2,3,grim\n", {{{"rating-order", "r=grim,good"}}});
    ofTable("hold one time each", plain, {{{"segment", "2"}}}, {{"segment", "0.5"}});
    ofTable("not to tables", plain,
            {{{"where", "id=p"}, {"epoch", {}}}, {{"window", "0:2"}, {"epoch", {}}}, {{"segment", "2"}, {"epoch", {}}}},
            {{"epoch", "0:1"}});
    ofTable("no column of times", "Fz,Cz\n1,2\n3,1\n2,5\n", {{{"rate", "100"}}});
    ofTable("single rows were kept", "id,time,stage,a\np,0,1,1\np,1,2,2\np,2,1,4\nq,0,1,3\nq,1,1,5\n",
            {{{"where-first", "stage=1"}, {"where", {}}}}, {{"where", "stage=1"}});
    ofFiles("not plain UTF-8",
            {{"table.csv", "id,time,Gr\xF6\xDF"
                           "e\np,0,1\np,1,2\n"}},
            {{{"encoding", "latin1"}}});
    ofTable("The header was taken", "id,a,,b,\n,week 0,week 4,week 0,week 4\np,1,2,3,5\nq,6,7,8,1\n",
            {{{"header-rows", "2"}}});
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

QString saidOf(const std::string& path, const Flags& flags) {
    const QString error = refusal(path, flags);
    return error == "It was read." ? noticesOf(load(path, flags)) : error;
}

} // namespace

class AdviceTest : public QObject {
    Q_OBJECT

private slots:
    void adviceWorksWhenFollowed_data() {
        QTest::addColumn<Files>("files");
        QTest::addColumn<Flags>("given");
        QTest::addColumn<QString>("words");
        QTest::addColumn<std::vector<Flags>>("remedies");
        addTables();
        addRecordings();
        addFaults();
    }

    void adviceWorksWhenFollowed() {
        QFETCH(const Files, files);
        QFETCH(const Flags, given);
        QFETCH(const QString, words);
        QFETCH(const std::vector<Flags>, remedies);
        const Folder folder;
        std::string path;
        for (const auto& [name, bytes] : files) {
            path = folder.write(name, bytes);
        }
        path = files.size() > 1 ? folder.path() : path;
        const QString message = saidOf(path, given);
        VERIFY_SAYS(message, words);
        for (Flags flags : remedies) {
            VERIFY_SAYS(message, QString::fromStdString("--" + flags.front().first));
            for (const auto& flag : given) {
                const auto same = std::ranges::find(flags, flag.first, &Flags::value_type::first);
                if (same == flags.end()) {
                    flags.push_back(flag);
                } else if (same->second.empty()) {
                    flags.erase(same);
                }
            }
            QCOMPARE(refusal(path, flags), "It was read.");
            QVERIFY2(!saidOf(path, flags).contains(words), flags.front().first.c_str());
        }
    }
};

QTEST_GUILESS_MAIN(AdviceTest)
#include "advice_test.moc"
