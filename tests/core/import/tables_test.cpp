#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/visits.h"
#include "core/io/byte_source.h"
#include "core/io/curves_csv.h"
#include "core/io/file_formats.h"
#include "core/platform/child_process.h"
#include "core/prepare/checks.h"
#include "tests/support/loading.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"

#include <QTest>
#include <cmath>
#include <csignal>
#include <fstream>
#include <random>
#include <readstat.h>

using namespace flingbn;
using namespace flingbn::test;
using Numbers = std::vector<double>;
using Names = std::vector<std::string>;

namespace {

const QString clean =
    "subject,time,Größe,b\ns1,0,0.435,10\ns1,2,1.5,\ns1,30,1234.5,12\ns2,0,4,20\ns2,2,-5,21\ns2,30,6,23\n";

QString with(const QString& from, const QString& to, QString text = clean) {
    return text.replace(from, to);
}

QString withTimes(const QString& first, const QString& second, const QString& third) {
    return with(",0,", "," + first + ",", with(",2,", "," + second + ",", with(",30,", "," + third + ",")));
}

QByteArray utf16(const QString& text) {
    return {reinterpret_cast<const char*>(text.utf16()), 2 * text.size()};
}

// Everything but the axis's label.
std::string contents(const LoadedCurves& loaded) {
    return curvesCsv(loaded.curves);
}

using Begin = readstat_error_t (*)(readstat_writer_t*, void*, long);

// Two subjects, with dates and a missing value.
void writeStatisticsFile(const std::string& path, Begin begin, const char* dateFormat, double epoch, double day) {
    std::ofstream out(path, std::ios::binary);
    const std::unique_ptr<readstat_writer_t, void (*)(readstat_writer_t*)> writer(readstat_writer_init(),
                                                                                  readstat_writer_free);
    readstat_set_data_writer(writer.get(), [](const void* data, std::size_t size, void* file) -> ssize_t {
        static_cast<std::ofstream*>(file)->write(static_cast<const char*>(data), static_cast<ssize_t>(size));
        return static_cast<ssize_t>(size);
    });
    std::vector<readstat_variable_t*> columns;
    for (const char* name : {"id", "seen", "score"}) {
        columns.push_back(readstat_add_variable(writer.get(), name, READSTAT_TYPE_DOUBLE, 8));
    }
    readstat_variable_set_format(columns[1], dateFormat);
    const std::vector<Numbers> rows = {{1, epoch, 1.5},
                                       {1, epoch + 7 * day, 2.5},
                                       {2, epoch + day, 4},
                                       {2, epoch + 3 * day, NAN},
                                       {2, epoch + 4 * day, 6}};
    begin(writer.get(), &out, std::ssize(rows));
    for (const Numbers& row : rows) {
        readstat_begin_row(writer.get());
        for (std::size_t c = 0; c < row.size(); ++c) {
            std::isnan(row[c]) ? readstat_insert_missing_value(writer.get(), columns[c])
                               : readstat_insert_double_value(writer.get(), columns[c], row[c]);
        }
        readstat_end_row(writer.get());
    }
    readstat_end_writing(writer.get());
}

} // namespace

class TablesTest : public QObject {
    Q_OBJECT

    Folder folder_;

    std::string file(const QString& text) const { return folder_.write("table.csv", text.toStdString()); }

private slots:
    void aFirstWaveMayGoWithoutItsNumber() {
        const CurveSet curves = load(file("id,sbp,sbp_2,sbp_3\np,120,125,130\nq,140,138,131\n")).curves;
        QCOMPARE(curves.variableCount(), 1);
        QCOMPARE(copyOf(curves.times(1, 0)), (Numbers{1, 2, 3}));
        QCOMPARE(copyOf(curves.values(1, 0)), (Numbers{140, 138, 131}));
        VERIFY_SAYS(refusal(file("id,sbp,sbp_6,sbp_12\np,120,125,130\nq,140,138,131\n")), "its name gives no time");
    }

    void trialsKeepTheirPerson() {
        const std::string path = file("subject,trial,time,a,b\np,1,0,1,2\np,1,1,3,5\np,2,0,4,7\np,2,1,6,9\n");
        const CurveSet curves = loadCurves({.paths = {path}, .sample = SampleUnit::Trials}).curves;
        QCOMPARE(curves.subjectCount(), 2);
        QCOMPARE(curves.subjects()[1].person, "p");
    }

    void poolingSeveralPeoplesTrialsGetsANotice() {
        const std::string path =
            file("subject,trial,time,a,b\np,1,0,1,2\np,1,1,3,5\np,2,0,4,7\np,2,1,6,9\nq,1,0,2,2\nq,1,1,5,1\n");
        QCOMPARE(std::ranges::count(loadCurves({.paths = {path}, .sample = SampleUnit::Trials}).notices,
                                    Message(pooledTrialsNotice)),
                 1);
        QCOMPARE(std::ranges::count(loadCurves({.paths = {path}}).notices, Message(pooledTrialsNotice)), 0);
    }

    void millisecondsSurviveWritingTheCurves() {
        const std::string text = contents(load(file(with("time", "time (ms)"))));
        QCOMPARE(load(file(QString::fromStdString(text))).curves.timeAxis().unit, "ms");
    }

    void readsTheCleanTable() {
        const LoadedCurves loaded = load(file(clean));
        QCOMPARE(namesOf(loaded.curves.variables()), (Names{"Größe", "b"}));
        QCOMPARE(copyOf(loaded.curves.values(0, 0)), (Numbers{0.435, 1.5, 1234.5}));
        QCOMPARE(copyOf(loaded.curves.times(0, 1)), (Numbers{0, 30}));
        QCOMPARE(copyOf(loaded.curves.values(1, 1)), (Numbers{20, 21, 23}));
        QCOMPARE(noticesOf(loaded), "");
    }

    void everySpellingGivesTheSameCurves_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("notice");
        const auto row = [](const char* name, const QString& text, const QString& notice = {}) {
            QTest::newRow(name) << text.toUtf8() << notice;
        };
        const QString german = with(".", ",", with(",", ";"));
        row("byte-order mark", QChar(0xFEFF) + clean);
        QTest::newRow("UTF-16") << utf16(QChar(0xFEFF) + with(",", "\t")) << "";
        QTest::newRow("UTF-16 without a mark") << utf16(clean) << "";
        QTest::newRow("Windows-1252") << clean.toLatin1() << "WINDOWS-1252";
        row("CRLF", with("\n", "\r\n"));
        row("CR", with("\n", "\r"));
        row("semicolons", with(",", ";"));
        row("tabs", with(",", "\t"));
        row("decimal commas", german);
        row("thousands", with("1234,5", "1.234,5", german));
        row("quoted decimal commas", "\"" + with("\n", "\"\n\"", with(";", "\",\"", german)).chopped(1));
        row("title", "Study 7, exported\n\n" + clean, "header is on line 3");
        row("empty rows", with("\ns2,0", "\n\n,,,\ns2,0"));
        row("row numbers",
            ",subject,time,Größe,b\n1,s1,0,0.435,10\n2,s1,2,1.5,\n3,s1,30,1234.5,12\n4,s2,0,4,20\n5,s2,2,-5,21\n6,s2,"
            "30,6,23\n",
            "numbering the rows");
        row("a total", clean + "Total,,1241.435,86\n", "skipped as a summary");
        row("units", with("b\n", "b\n,,%,\n"), "row of units");
        QTest::newRow("a stray byte") << "Stra\xDF"
                                         "e\n" +
                                             clean.toUtf8()
                                      << "some WINDOWS-1252";
        row("serial dates", with("time", "date", withTimes("45350", "45352", "45380")));
        row("a changing treatment",
            with("subject", "arm,subject", with("\ns", "\non,s")).replace("on,s1,0", "off,s1,0"), "changes over time");
        row("case and padding", with(",", " , ", with("subject,time", "SUBJECT,Time")));
        for (const char* code : {"NA", "NaN", ".", "#N/A"}) {
            row(code, with("1.5,", QString("1.5,") + code));
        }
        row("a limit", with("s2,0,4", "s2,0,<8"), "half");
        row("ISO dates", withTimes("2024-02-28", "2024-03-01", "2024-03-29"));
        row("date-times", withTimes("2024-02-28T08:00Z", "2024-03-01 09:00:00+01:00", "2024-03-29 8:00 AM"));
        row("day first", withTimes("28/02/2024", "01/03/2024", "29/03/2024"));
        row("month first", withTimes("2/28/24", "3/1/24", "3/29/24"));
        row("month names", withTimes("28 Feb 2024", "01mar2024", "29-March-2024"));
        row("hours past 24", withTimes("00:00", "02:00", "30:00"));
        row("id on the first row", with("s1,2", ",2", with("s1,30", ",30", with("s2,2", ",2", with("s2,30", ",30")))),
            "subject above");
        row("repeated times", with("s2,0,4,20", "s2,0,3,20\ns2,0,5,"), "averaged");
        row("unsorted",
            "subject,time,Größe,b\ns2,30,6,23\ns1,2,1.5,\ns2,0,4,20\ns1,30,1234.5,12\ns1,0,0.435,10\ns2,2,-5,21\n");
        row("a covariate", with("subject", "age,subject", with("\ns1", "\n50,s1", with("\ns2", "\n61,s2"))),
            "fixed for each subject: age");
        row("a row for each value", "subject,time,variable,value\ns1,0,Größe,0.435\ns1,2,Größe,1.5\ns1,30,Größe,1234."
                                    "5\ns2,0,Größe,4\ns2,2,Größe,-5\n"
                                    "s2,30,Größe,6\ns1,0,b,10\ns1,30,b,12\ns2,0,b,20\ns2,2,b,21\ns2,30,b,23\n");
        row("a column for each wave",
            "id,Größe_0,Größe_2,Größe_30,b0,b2,b30\ns1,0.435,1.5,1234.5,10,,12\ns2,4,-5,6,20,21,23\n",
            "taken for times");
        row("a column for each time",
            "id,variable,0,2,30\ns1,Größe,0.435,1.5,1234.5\ns1,b,10,,12\ns2,Größe,4,-5,6\ns2,b,20,21,23\n",
            "taken for times");
    }

    void everySpellingGivesTheSameCurves() {
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, notice);
        const LoadedCurves loaded = load(folder_.write("spelled.csv", bytes.toStdString()));
        QCOMPARE(contents(loaded).c_str(), contents(load(file(clean))).c_str());
        VERIFY_SAYS(noticesOf(loaded), notice);
    }

    void readsFoldersArchivesAndWorkbooks() {
        const std::string expected = contents(load(file(clean)));
        const std::map<std::string, std::string> files = {
            {"s1.csv", "time,Größe,b\n0,0.435,10\n2,1.5,\n30,1234.5,12\n"},
            {"s2.csv", "b,time,Größe\n20,0,4\n21,2,-5\n23,30,6\n"}};
        for (const auto& [name, text] : files) {
            folder_.write("each/" + name, text);
        }
        const auto workbook = workbookSample({{"subject", "time", "Größe", "b"},
                                              {"s1", "@45350", "0.435", "10"},
                                              {"s1", "@45352", "1.5", "NA"},
                                              {"s1", "@45380", "1234.5", "12"},
                                              {"s2", "@45000", "4", "20"},
                                              {"s2", "@45002", "-5", "21"},
                                              {"s2", "@45030", "6", "23"}});
        for (const std::string& path : {folder_.path("each"), folder_.pack("each.zip", files),
                                        folder_.pack("each.tar.gz", files), folder_.pack("book.xlsx", workbook)}) {
            QCOMPARE(contents(load(path)), expected);
        }
        VERIFY_SAYS(refusal(folder_.path("book.xlsx"), {{"sheet", "Notes"}}), "no rows of data");
        VERIFY_SAYS(refusal(folder_.path("book.xlsx"), {{"sheet", "Other"}}), "The sheets are Notes and Visits");
        QCOMPARE(contents(load(file(with("1.5,", "1.5,-99")), {{"missing", "-99"}})), expected);
        VERIFY_SAYS(noticesOf(load(file(with("1.5,", "1.5,-99")))), "has the value -99");
    }

    void workbookFormatsAreAsTheFileSpellsThem() {
        auto parts = workbookSample({{"id", "time", "a_x0020_b_x005F_x0031_"}, {"p", "0", "@0.5"}, {"p", "1", "@2"}});
        const auto styled = [&](const std::string& code) {
            parts["xl/styles.xml"] = "<styleSheet><numFmt numFmtId='50' formatCode='" + code +
                                     "'/><cellXfs><xf numFmtId='0'/><xf numFmtId='50'/></cellXfs></styleSheet>";
            return load(folder_.pack("formats.xlsx", parts)).curves;
        };
        const CurveSet curves = styled("0.00");
        QCOMPARE(copyOf(curves.values(0, 0)), (Numbers{0.5, 2}));
        QCOMPARE(curves.variables()[0].name, "a b_x0031_");
        parts = workbookSample({{"id", "time", "a"}, {"p", "@0", "1"}, {"p", "@0.5", "2"}});
        QCOMPARE(copyOf(styled("[mm]").times(0, 0)), (Numbers{0, 12}));
    }

    void workbookPartsAreFoundByTheirRelationships() {
        auto parts = workbookSample({{"id", "time", "a"}, {"p", "@45000", "1"}, {"p", "@45002", "2"}});
        for (const auto& [from, to] :
             {std::pair("xl/workbook.xml", "book/main.xml"), std::pair("xl/styles.xml", "book/looks.xml"),
              std::pair("xl/sharedstrings.xml", "book/texts.xml")}) {
            parts[to] = parts.extract(from).mapped();
        }
        parts["_rels/.rels"] = "<r><Relationship Id='a' Type='t/officeDocument' Target='book/main.xml'/></r>";
        parts["book/_rels/main.xml.rels"] =
            "<r><Relationship Id='b' Target='../xl/two.xml'/><Relationship Id='c' Type='t/styles' Target='looks.xml'/>"
            "<Relationship Id='d' Type='t/sharedStrings' Target='texts.xml'/></r>";
        QCOMPARE(contents(load(folder_.pack("moved.xlsx", parts))), "subject,time,a\np,0,1\np,2,2\n");
    }

    void formulasWithoutResultsGetANotice() {
        auto parts = workbookSample({{"id", "time", "a"}, {"p", "0", "1"}, {"p", "1", "77"}, {"p", "2", "3"}});
        std::string& sheet = parts["xl/two.xml"];
        sheet.replace(sheet.find("<v>77</v>"), 9, "<f>1+1</f><v/>");
        VERIFY_SAYS(noticesOf(load(folder_.pack("formulas.xlsx", parts))), "No result is stored for 1 formula");
    }

    void sasFormatsAreKnownByTheirWholeName() {
        const auto times = [&](const char* format, double epoch, double day) {
            writeStatisticsFile(folder_.path("b.sas7bdat"), readstat_begin_writing_sas7bdat, format, epoch, day);
            return copyOf(load(folder_.path("b.sas7bdat")).curves.times(0, 0));
        };
        QCOMPARE(times("TIMEPT", 1, 1), (Numbers{1, 8}));
        QCOMPARE(times("NLDATE20", 23'000, 1), (Numbers{0, 7}));
        QCOMPARE(times("DTDATE9", 86'400.0 * 23'000, 86'400), (Numbers{0, 7}));
    }

    void readsStatisticsPackages() {
        writeStatisticsFile(folder_.path("a.sav"), readstat_begin_writing_sav, "DATE11", 86'400.0 * 160'000, 86'400);
        writeStatisticsFile(folder_.path("a.dta"), readstat_begin_writing_dta, "%td", 23'000, 1);
        writeStatisticsFile(folder_.path("a.sas7bdat"), readstat_begin_writing_sas7bdat, "DATE9", 23'000, 1);
        for (const char* name : {"a.sav", "a.dta", "a.sas7bdat"}) {
            QCOMPARE(contents(load(folder_.path(name))), "subject,time,score\n1,0,1.5\n1,7,2.5\n2,0,4\n2,3,6\n");
        }
    }

    void damageInAnotherPartysFormatEndsInAMessage() {
        writeStatisticsFile(folder_.path("c.sav"), readstat_begin_writing_sav, "DATE11", 86'400.0 * 160'000, 86'400);
        writeStatisticsFile(folder_.path("c.dta"), readstat_begin_writing_dta, "%td", 23'000, 1);
        std::mt19937 random(3);
        for (const std::string& path :
             {folder_.path("c.sav"), folder_.path("c.dta"), fixture("fieldtrip.mat"), fixture("continuous.set"),
              fixture("version73.set"), folder_.pack("c.zip", {{"c.csv", clean.toStdString()}})}) {
            const std::string sound = ByteSource::ofFile(path).readAll();
            int refused = 0;
            for (int round = 0; round < 40; ++round) {
                std::string bytes = sound;
                for (int faults = 0; faults < 4; ++faults) {
                    bytes[random() % bytes.size()] = static_cast<char>(random());
                }
                refused += refusal(folder_.write("damaged." + extensionOf(path), bytes)) == "It was read." ? 0 : 1;
            }
            QVERIFY2(refused > 0, path.c_str());
        }
    }

    void aChildThatDiesOrHangsLeavesItsParentWhole() {
        const auto answer = [](Packet& question) {
            const int asked = question.take<int>();
            if (asked > 1) {
                static_cast<void>(std::raise(asked));
            }
            return asked == 0 ? Packet().putText("fine") : throw Error("Choose" + flagHint("--this"));
        };
        const auto failure = [](ChildProcess& child, int asked) {
            try {
                return child.ask(Packet().put(asked)).takeText();
            } catch (const Error& error) {
                return error.message().plain();
            }
        };
        ChildProcess child(0, answer);
        QCOMPARE(failure(child, 1), "Choose");
        QCOMPARE(failure(child, 0), "fine");
        QVERIFY(failure(child, SIGSEGV).starts_with("The file is damaged"));
        QVERIFY(failure(child, 0).starts_with("The file is damaged"));
        ChildProcess stuck(0, answer);
        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, stuck.ask(Packet().put(SIGSTOP), {stop.get_token()}));
    }

    void badInputNamesItsCause() {
        VERIFY_SAYS(refusal(file("")), "table.csv: The file is empty");
        VERIFY_SAYS(refusal(folder_.path("absent.csv")), "does not exist");
        VERIFY_SAYS(refusal(file(with("-5", "high"))), "\"Größe\" has the text \"high\" among its numbers, on line 6");
        VERIFY_SAYS(refusal(file(with("s2,2", "s2,soon"))), "\"soon\"");
        VERIFY_SAYS(refusal(file(with("-5", "-5,7,8"))), "Line 6 has 6 fields");
        VERIFY_SAYS(refusal(file(with("-5", "\"-5"))), "never closed");
        VERIFY_SAYS(refusal(file(clean), {{"variables", "c"}}), "no variable named \"c\"");
        VERIFY_SAYS(refusal(file(clean), {{"log", "Größe"}}), "has the value -5");
        VERIFY_SAYS(refusal(file(clean), {{"band", "0.01:0.02"}}), "uneven times");
        VERIFY_SAYS(refusal(file(clean), {{"window", "40:50"}}), "The times run from 0 to 30");
        VERIFY_SAYS(refusal(file("id,time,a\n1,0,1\n1,0.01,2\n1,0.02,4\n"), {{"band", "8:60"}}), "Nyquist");
        VERIFY_SAYS(refusal(file("id;time;a\n1;0;1.234\n1;1;2.345\n")),
                    "could be a decimal or a number in the thousands");
        VERIFY_SAYS(noticesOf(load(file("id,time,a,c\n1,0,1,5\n1,1,2,5\n2,0,3,5\n2,1,5,5\n"))),
                    "Left out as constant: c");
        const std::string ambiguous = file(withTimes("01/02/2024", "01/03/2024", "01/04/2024"));
        VERIFY_SAYS(refusal(ambiguous), "day or the month first");
        QCOMPARE(copyOf(load(ambiguous, {{"dates", "day-first"}}).curves.times(0, 0)), (Numbers{0, 29, 60}));
        QCOMPARE(copyOf(load(ambiguous, {{"dates", "month-first"}}).curves.times(0, 0)), (Numbers{0, 1, 2}));
    }

    void findsGroupsAndPairs() {
        const std::string path =
            file("id,condition,time,a\n1,rest,0,1\n1,rest,1,2\n1,Task,0,3\n1,task,1,5\n2,rest,0,5\n2,rest,1,9\n");
        const CurveSet curves = load(path).curves;
        QCOMPARE(
            curves.subjects(),
            (std::vector<Subject>{{"1 (rest)", "rest", "1"}, {"1 (Task)", "Task", "1"}, {"2 (rest)", "rest", "2"}}));
        QCOMPARE(load(path, {{"where", "condition=task"}}).curves.subjectCount(), 1);
        VERIFY_SAYS(refusal(path, {{"where", "condition=sleep"}}), "Its values are rest and Task");
        QVERIFY(load(folder_.write("again.csv", curvesCsv(curves))).curves == curves);
        for (const std::string name : {"ill/a", "ill/b", "well/c", "well/d"}) {
            folder_.write("groups/" + name + ".csv", "time,x\n0,1\n1," + std::to_string(name.back()) + "\n");
        }
        QCOMPARE(load(folder_.path("groups")).curves.subjectsOf("well"), (std::vector{2, 3}));
        QCOMPARE(load(folder_.path("groups"), {{"assign", "a=well"}}).curves.subjectsOf("well"),
                 (std::vector{0, 2, 3}));
    }

    void filtersAcrossMissingValues() {
        QString text = "id,time (ms),a,b\n";
        for (int row = 0; row < 400; ++row) {
            const QString value = QString::number(std::sin(0.2 * (row % 200)));
            text += row == 250 ? ""
                               : QString("%1,%2,%3,%4\n")
                                     .arg(row / 200)
                                     .arg(row % 200 * 4)
                                     .arg(row == 300 ? "" : value, row < 200 ? value : "");
        }
        const LoadedCurves loaded = load(file(text), {{"band", "alpha"}});
        QCOMPARE(loaded.curves.times(1, 0).size(), 198);
        QVERIFY(loaded.curves.times(1, 1).empty());
        QVERIFY(std::abs(loaded.curves.values(0, 0)[102] - std::sin(0.2 * 102)) < 0.05);
        QVERIFY(std::abs(loaded.curves.values(1, 0)[100] - loaded.curves.values(0, 0)[102]) < 0.005);
        VERIFY_SAYS(noticesOf(loaded), "bridged");
    }

    void preparesVisits() {
        const std::string path = file("id,day,a,b\n1,10,1,\n1,12,10,\n1,19,100,\n2,5,2,3\n2,6,3,4\n3,1,7,8\n");
        QCOMPARE(load(path).curves.subjectCount(), 3);
        const LoadedCurves loaded =
            load(path, {{"time-origin", "first-visit"}, {"window", "0:5"}, {"log", "a"}, {"min-visits", "2"}});
        QCOMPARE(namesOf(loaded.curves.subjects()), (Names{"1", "2"}));
        QCOMPARE(copyOf(loaded.curves.times(0, 0)), (Numbers{0, 2}));
        QCOMPARE(copyOf(loaded.curves.values(0, 0)), (Numbers{0, std::log(10)}));
        QVERIFY(loaded.curves.values(0, 1).empty());
        VERIFY_SAYS(noticesOf(loaded), "1 subject with fewer than 2 visits: 3");
    }

    void regressesOutCovariates() {
        for (const double jitter : {0.0, 0.01}) {
            QString text = "id,age,sex,time,a\n";
            for (int i = 0; i < 200; ++i) {
                const int s = i / 5;
                const double time = i % 5 + jitter * s;
                text += QString("%1,%2,%3,%4,%5\n")
                            .arg(s)
                            .arg(20 + s)
                            .arg(s % 2 == 0 ? "f" : "m")
                            .arg(time)
                            .arg(time * time + (s - 19.5) * time + 3 * (s % 2 - 0.5), 0, 'g', 15);
            }
            const CurveSet curves = load(file(text), {{"covariates", "age,sex"}}).curves;
            for (int i = 0; i < 200; ++i) {
                QVERIFY(std::abs(curves.values(i / 5, 0)[i % 5] - std::pow(curves.times(i / 5, 0)[i % 5], 2)) < 1e-8);
            }
        }
    }

    void plainDecimalsAreRoundedCorrectly() {
        std::mt19937 random(4);
        std::string text = "id,time,a\n";
        Numbers expected;
        for (int row = 0; row < 5000; ++row) {
            const std::string cell = fixedText(random() / 1e5 - 2e4, row % 14);
            text.append("1,").append(std::to_string(row)).append(",").append(cell).append("\n");
            expected.push_back(*parseNumber(cell));
        }
        QVERIFY(copyOf(load(folder_.write("plain.csv", text)).curves.values(0, 0)) == expected);
        QCOMPARE(namesOf(load(file("id,time,a\n1.1,0,1\n1.1,1,2\n1.10,0,3\n1.10,1,5\n")).curves.subjects()),
                 (Names{"1.1", "1.10"}));
    }

    void writtenCurvesReadBackExactly() {
        std::mt19937 random(2);
        const Names names = {"a<b>&\"c\"", "=1+1", "血糖", "x, y; z"};
        for (int round = 0; round < 50; ++round) {
            CurveSet curves({{"s1"}, {"s2"}, {"s10"}}, {{names[0]}, {names[1]}, {names[2]}, {names[3]}});
            for (int curve = 0; curve < 12; ++curve) {
                Numbers times;
                Numbers values;
                for (double time = -1; times.size() < 2 + random() % 4; time += (1 + random() % 3) / 7.0) {
                    times.push_back(time);
                    values.push_back(
                        std::ldexp(static_cast<double>(random()) - 2e9, static_cast<int>(random() % 100) - 70));
                }
                curves.setCurve(curve / 4, curve % 4, times, values);
            }
            QVERIFY(load(folder_.write("written.csv", curvesCsv(curves))).curves == curves);
        }
    }

    void readsRealTables_data() {
        QTest::addColumn<QString>("description");
        QTest::newRow("uci/avg_98subj_64ch_64hz.csv") << "98 subjects, 64 channels, 64 points each, 2 groups";
        QTest::newRow("longitudinal/pbcseq.csv") << "312 subjects, 12 variables, 1 to 16 times each";
        QTest::newRow("longitudinal/time_series_375_prerpocess_en.xlsx")
            << "361 subjects, 73 variables, 1 to 59 times each";
        QTest::newRow("longitudinal/icu") << "200 subjects, 35 variables, 8 to 147 times each";
        QTest::newRow("longitudinal/CurranLong.sav") << "405 subjects, 4 variables, 1 to 4 times each";
        QTest::newRow("longitudinal/CurranData.sav") << "405 subjects, 2 variables, 1 to 4 times each";
        QTest::newRow("longitudinal/texas.dta") << "51 subjects, 21 variables, 16 times each";
        QTest::newRow("longitudinal/rice.sas7bdat") << "44 subjects, 4 variables, 8 points each";
    }

    void readsRealTables() {
        const std::string path = sharedData(QTest::currentDataTag());
        if (path.empty()) {
            QSKIP("The public data sets are not beside the project.");
        }
        const CurveSet curves = load(path).curves;
        QTEST(QString::fromStdString(describeCurves(curves)), "description");
        QVERIFY(std::ranges::none_of(checkCurves(curves), &Finding::blocksFit));
    }
};

QTEST_GUILESS_MAIN(TablesTest)
#include "tables_test.moc"
