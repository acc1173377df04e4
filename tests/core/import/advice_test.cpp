// Whatever a message advises must work when it is followed.
#include "core/prepare/checks.h"
#include "core/runs/engine.h"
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
/// drops it. A file whose name starts with @ is no input, and a flag can name it.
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

/// Between -1 and 1, with no pattern that a reader would find.
double noiseAt(int subject, int time, int variable) {
    return std::sin(std::pow(17 + 31 * subject + 7 * time + 113 * variable, 2));
}

QString tableOf(int subjects, const std::function<double(int, int, int)>& valueAt) {
    QString text = "id,time,a,b\n";
    for (int s = 0; s < subjects; ++s) {
        for (int t = 0; t < 24; ++t) {
            text += QString("p%1,%2,%3,%4\n").arg(s).arg(t).arg(valueAt(s, t, 0)).arg(valueAt(s, t, 1));
        }
    }
    return text;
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

void addLayouts() {
    ofTable("was taken to name the subjects", "who,time,a\np,0,1\np,1,2\nq,0,4\nq,1,3\n", {{{"subject", "who"}}});
    ofTable("was taken for time", "id,k,a\np,1,7\np,2,2\np,4,5\nq,1,4\nq,3,9\nq,5,3\n", {{{"time", "k"}}});
    ofFiles("taken to be evenly spaced", {{"p.csv", "k,a\n3,7\n1,2\n2,5\n"}, {"q.csv", "k,a\n2,4\n3,9\n1,3\n"}},
            {{{"time", "k"}}});
    ofTable("Each wave's own", "id,day1,day2,day3,a1,a2,a3\np,0,22,45,1,5,2\nq,0,31,66,4,3,9\n",
            {{{"time", "header"}}});
    ofTable("changes over time", "id,group,time,a\np,x,0,1\np,y,1,2\np,y,2,4\nq,x,0,3\nq,x,1,5\n",
            {{{"group", "group"}}});
    ofTable("alone repeats", "id,day,beep,a\np,1,1,7\np,1,2,2\np,2,1,5\np,2,2,6\n", {{{"time", "day+beep"}}});
    ofTable("both together name a subject", "site,id,time,a\nx,1,0,7\nx,1,1,2\ny,1,0,5\ny,1,1,6\n",
            {{{"subject", "id"}, {"average-repeats", ""}}});
    ofTable("there are several in each",
            "site_id,kid_id,time,a\nx,p,0,7\nx,p,1,2\nx,q,0,5\nx,q,1,6\ny,r,0,1\ny,r,1,9\ny,s,0,3\ny,s,1,8\n",
            {{{"subject", "kid_id"}}});
    ofTable("taken to name variables", "id,time,region,signal\np,0,front,7\np,0,back,2\np,1,front,5\np,1,back,6\n",
            {{{"name-column", "region"}, {"value-column", "signal"}}});
    ofTable("hours:minutes like the others", "id,time,n,a\np,8:00,1,7\np,9:30,2,2\np,10:15,3,3\np,noonish,4,5\n",
            {{{"time", "n"}}});
    ofTable("were given these times", "id,visit,a\np,pre,1\np,post,2\n",
            {{{"time-of", "pre=0"}, {"time-of", "post=6"}}});
    ofTable("not in the order of their times", "id,a_1,a_5,a_2,a_10\np,1,2,4,3\nq,5,3,9,1\n",
            {{{"time-of", "a_5=1.5"}}});
    ofTable("No columns are named as one", "id,time,a\np,0,1\np,1,2\n", {{{"time", "time"}}}, {{"time", "header"}});
    ofTable("the same variable at the same time", "id,a_1,A_1,a_2,A_2\np,1,2,4,6\nq,5,3,9,1\n",
            {{{"variable-of", "A_1=b"}, {"variable-of", "A_2=b"}}}, {{"time", "header"}});
    ofTable("are no date", "id,year,month,day,n,a\np,2024,2,28,1,1\np,2024,2,31,2,5\np,2024,3,1,3,2\n",
            {{{"time", "n"}}});
    ofFiles("the largest visible one", ofFixture("forms.xls"), {{{"sheet", "Daten ü"}}});
}

void addVisits() {
    const QString plain = "id,time,a\np,0,1\np,1,2\np,2,4\np,3,3\n";
    const QString trial = "id,time,until,status,arm,a\np,0,5,1,x,1\np,1,5,1,x,2\nq,0,7,0,y,4\nq,2,7,0,y,3\n"
                          "r,0,6,0,y,2\nr,3,6,0,y,6\n";
    const QString answers = "id,day,a,r\np,1,5,never\np,2,3,often\np,3,4,always\n";
    ofTable("has the values -99 and -98", plain + "p,4,-99\np,5,-98\n", {{{"missing-in", "a=-99,-98"}}});
    ofTable("has no logarithm", plain + "p,4,0\n", {{{"missing-in", "a=0"}}}, {{"log", "a"}});
    ofTable("Check that order", answers, {{{"rating-order", "r=never,often,always"}}});
    ofTable("The order given for", answers, {{{"missing", "always"}}}, {{"rating-order", "r=never,often"}});
    ofTable("The time of follow-up", trial, {{{"outcome", "until,status"}}}, {{"outcome", "arm,status"}});
    ofTable("follow-up ends before", trial, {{{"outcome", "until,status"}}}, {{"outcome", "status,until=5"}});
    ofTable("means that the event happened", trial, {{{"outcome", "until,status=1"}}}, {{"outcome", "until,status=3"}});
    ofTable("An outcome is a time", trial, {{{"outcome", "until,status"}}}, {{"outcome", "until,status,arm"}});
    ofTable("is not a covariate", trial + "s,0,9,1,x,5\ns,1,9,1,x,4\nu,0,8,1,y,1\nu,4,8,1,y,7\n",
            {{{"covariates", "status"}}}, {{"categories", "status"}, {"covariates", "until"}});
    ofTable("no pairs to keep", trial, {{{"complete-pairs", {}}}}, {{"complete-pairs", "yes"}, {"group", "arm"}});
    ofTable("hold only 1 subject", tableOf(1, [](int, int t, int v) { return noiseAt(0, t, v); }),
            {{{"segment", "2"}}});
    ofTable("Zeros stand far",
            tableOf(12, [](int s, int t, int v) { return (s + t) % 7 == 0 && v == 0 ? 0 : 50 + noiseAt(s, t, v); }),
            {{{"missing", "0"}}});
    ofTable("nearly copies",
            tableOf(12, [](int s, int t, int v) { return noiseAt(s % 11, t, v) + (s == 11 && t == 3 ? 0.01 : 0); }),
            {{{"exclude", "p11"}}});
    ofTable("name the ratings and the counts",
            tableOf(12, [](int s, int t,
                           int v) { return v == 0 ? std::round(3 + 2 * noiseAt(s, t, v)) : noiseAt(s, t, v); }),
            {{{"ratings", "none"}, {"counts", "none"}}});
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

QString saidOf(const std::string& path, const Flags& flags) {
    QString error = refusal(path, flags);
    if (error != "It was read.") {
        return error;
    }
    LoadedCurves loaded = load(path, flags);
    if (loaded.curves.subjectCount() > 0) {
        for (const Finding& finding : checkCurves(loaded.curves)) {
            loaded.notices.push_back(finding.message);
        }
    }
    return noticesOf(loaded);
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
        addLayouts();
        addVisits();
        addRecordings();
        addSignals();
        addFaults();
    }

    void adviceWorksWhenFollowed() {
        QFETCH(const Files, files);
        QFETCH(const Flags, given);
        QFETCH(const QString, words);
        QFETCH(const std::vector<Flags>, remedies);
        const Folder folder;
        const Folder beside;
        std::map<std::string, std::string> others;
        std::string path;
        for (const auto& [name, bytes] : files) {
            (name.starts_with('@') ? others[name] : path) =
                (name.starts_with('@') ? beside : folder).write(name, bytes);
        }
        path = files.size() - others.size() > 1 ? folder.path() : path;
        const QString message = saidOf(path, given);
        VERIFY_SAYS(message, words);
        for (Flags flags : remedies) {
            VERIFY_SAYS(message, QString::fromStdString("--" + flags.front().first));
            if (others.contains(flags.front().second)) {
                flags.front().second = others[flags.front().second];
            }
            const std::string followed = flags.front().first;
            for (const auto& flag : given) {
                const auto same = std::ranges::find(flags, flag.first, &Flags::value_type::first);
                if (same == flags.end()) {
                    flags.push_back(flag);
                } else if (same->second.empty()) {
                    flags.erase(same);
                }
            }
            QCOMPARE(refusal(path, flags), "It was read.");
            QVERIFY2(!saidOf(path, flags).contains(words), followed.c_str());
        }
    }

    void adviceAboutTheEngineWorksWhenFollowed() {
        const Folder folder;
        const auto saidBy = [&](const QString& table, const Flags& flags, Engine engine) {
            FitSettings settings;
            settings.engine = engine;
            try {
                prepareEngine(load(folder.write("table.csv", table.toStdString()), flags).curves, settings, {});
            } catch (const Error& error) {
                return QString(error.what());
            }
            return QString();
        };
        QString once = "id,time,a,b\n";
        QString armed = "id,time,a,b,arm\n";
        for (int i = 0; i < 240; ++i) {
            const QString values = QString("%1,%2,%3").arg(i % 12).arg(noiseAt(i, 0, 0)).arg(noiseAt(i, 0, 1));
            once += QString("p%1,%2\n").arg(i).arg(values);
            armed += QString("p%1,%2,%3\n").arg(i / 12).arg(values).arg(i / 120);
        }
        const Flags columns = {{"subject", "id"}, {"time", "time"}, {"variables", "a,b"}};
        VERIFY_SAYS(saidBy(once, columns, Engine::Dynamics), "--engine basis");
        QCOMPARE(saidBy(once, columns, Engine::Basis), "");
        VERIFY_SAYS(saidBy(armed, {{"fixed", "arm"}}, Engine::Basis), "--engine dynamics");
        QCOMPARE(saidBy(armed, {{"fixed", "arm"}}, Engine::Dynamics), "");
        QCOMPARE(saidBy(armed, {{"covariates", "arm"}}, Engine::Basis), "");
    }
};

QTEST_GUILESS_MAIN(AdviceTest)
#include "advice_test.moc"
