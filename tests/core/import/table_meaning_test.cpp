#include "core/base/text.h"
#include "core/import/tables/value_checks.h"
#include "core/io/curves_csv.h"
#include "core/io/text_decoding.h"
#include "tests/support/loading.h"
#include "tests/support/other_formats.h"
#include "tests/support/paths.h"
#include "tests/support/pings.h"
#include "tests/support/random_layout.h"
#include "tests/support/sample_files.h"

#include <QRegularExpression>
#include <QTest>
#include <QTimeZone>
#include <random>

using namespace flingbn;
using namespace flingbn::test;

namespace {

using Names = std::vector<std::string>;
using Numbers = std::vector<double>;

} // namespace

class TableMeaningTest : public QObject {
    Q_OBJECT

    Folder folder_;

    std::string file(const QString& text) const { return folder_.write("table.csv", text.toStdString()); }
    LoadedCurves read(const QString& text, const Flags& flags = {}) const { return load(file(text), flags); }
    QString refused(const QString& text, const Flags& flags = {}) const { return refusal(file(text), flags); }
    std::string csv(const QString& text, const Flags& flags = {}) const { return curvesCsv(read(text, flags).curves); }

private slots:
    void labelsStandForTimes_data() {
        QTest::addColumn<QString>("labels");
        QTest::addColumn<Numbers>("times");
        const auto row = [](const char* labels, const Numbers& times) { QTest::newRow(labels) << labels << times; };
        row("Baseline|Week 4|Week 12", {0, 4, 12});
        row("Day 0|2 weeks|Month 3", {0, 14, 91});
        row("baseline_arm_1|6_months_arm_1|year_1_arm_1", {0, 6, 12});
        row("Visit 1 (Day -7)|Visit 2 (Day 1)|Visit 3 (Week 2)", {-7, 1, 14});
        row("-15 min|1h|1h30m", {-15, 60, 90});
        row("0%|25%|62.5%", {0, 25, 62.5});
        row("pre|post|follow-up", {1, 2, 3});
        row("V1|V2|V10", {1, 2, 10});
        row("2023-12|2024-01|2024-03", {0, 31, 91});
        row("2023Q4|2024Q1|2024Q3", {2023.75, 2024, 2024.5});
        row("20231231|20240101|20240301", {0, 1, 61});
        row("1709280000|1709366400|1709409600", {0, 1, 1.5});
        row("22:00|23:30|01:00", {22, 23.5, 25});
    }

    // The same labels in cells, in headers, and as the names of files.
    void labelsStandForTimes() {
        QFETCH(const QString, labels);
        QFETCH(const Numbers, times);
        const QStringList each = labels.split('|');
        const QString cells = "id,time,a\np,%1,1\np,%2,2\np,%3,4\nq,%1,3\nq,%2,7\nq,%3,5\n";
        QCOMPARE(copyOf(read(cells.arg(each[0], each[1], each[2])).curves.times(1, 0)), times);
        if (labels.contains(':') || labels.contains('(')) {
            return;
        }
        const QString headers = "id,a_%1,a_%2,a_%3,b_%1,b_%2,b_%3\np,1,2,4,5,3,1\nq,3,7,5,2,9,4\n";
        const CurveSet wide = read(headers.arg(each[0], each[1], each[2])).curves;
        QCOMPARE(namesOf(wide.variables()), (Names{"a", "b"}));
        QCOMPARE(copyOf(wide.times(1, 1)), times);
        const Folder visits;
        for (int v = 0; v < 3; ++v) {
            visits.write("trial " + each[v].toStdString() + ".csv",
                         "id,a\np," + std::to_string(v * v) + "\nq," + std::to_string(9 - v) + "\n");
        }
        QCOMPARE(copyOf(load(visits.path()).curves.times(1, 0)), times);
    }

    void asksForLabelsThatItCannotPlace() {
        const QString text = "id,visit,a\np,Screening,1\np,Week 2,2\np,Extra,3\nq,Screening,4\nq,Week 2,6\n";
        VERIFY_SAYS(refused(text), "\"Screening\" in the column \"visit\" on line 2");
        QCOMPARE(csv(text, {{"time-of", "Screening=-1"}, {"time-of", "Extra=none"}}),
                 "subject,time,a\np,-1,1\np,2,2\nq,-1,4\nq,2,6\n");
        VERIFY_SAYS(refused("id,visit,a\np,Cycle 1 Day 8,1\np,Cycle 2 Day 8,2\n"), "Cycle 2 Day 8");
        VERIFY_SAYS(refused("id,visit,a\np,red,1\np,green,2\nq,green,1\nq,red,5\n"), "another order on line 5");
        QCOMPARE(
            csv("id,first,last\np,1,2\nq,4,3\n",
                {{"variable-of", "first=a"}, {"variable-of", "last=a"}, {"time-of", "first=0"}, {"time-of", "last=9"}}),
            "subject,time,a\np,0,1\np,9,2\nq,0,4\nq,9,3\n");
    }

    void usesTheColumnThatTellsRepeatsApart() {
        QCOMPARE(csv("id,time,code,x\np,0,Na,1\np,0,K,2\np,1,Na,3\np,1,K,5\nq,0,Na,2\nq,1,K,1\n"),
                 "subject,time,Na,K\np,0,1,2\np,1,3,5\nq,0,2,\nq,1,,1\n");
        QCOMPARE(csv("id,year,month,a\np,2020,1,1\np,2020,7,2\np,2021,1,4\n"),
                 "subject,time,a\np,2020,1\np,2020.5,2\np,2021,4\n");
        QCOMPARE(csv("id,date,time,a\np,2024-03-01,06:00,1\np,2024-03-03,18:00,2\n"),
                 "subject,time,a\np,0,1\np,2.5,2\n");
        QCOMPARE(csv("site,id,time,a\nA,1,0,1\nA,1,2,2\nB,1,1,5\nB,1,3,3\n"),
                 "subject,time,a\nA 1,0,1\nA 1,2,2\nB 1,1,5\nB 1,3,3\n");
        QCOMPARE(csv("country,pidp_id,wave,a\nX,7,1,1\nX,7,2,2\nX,8,1,5\nX,8,2,3\n"),
                 "subject,time,a\n7,1,1\n7,2,2\n8,1,5\n8,2,3\n");
        const QString eyes = "id,eye,time,a,b\np,L,0,1,2\np,L,1,2,4\np,R,0,5,1\np,R,1,4,9\n";
        QCOMPARE(read(eyes).curves.groups(), (Names{"L", "R"}));
        VERIFY_SAYS(refused(eyes, {{"group", "none"}}), "differ in the column \"eye\"");
        QCOMPARE(csv(eyes, {{"where", "eye=R"}}), "subject,time,a,b\np,0,5,1\np,1,4,9\n");
        QCOMPARE(csv(eyes, {{"average-repeats", ""}}), "subject,time,a,b\np,0,3,1.5\np,1,3,6.5\n");
        QCOMPARE(read(eyes, {{"subject", "id+eye"}}).curves.subjects().back().name, "p R");
        QCOMPARE(csv("id,rep,time,a\np,1,0,1\np,2,0,3\np,1,1,4\np,2,1,8\n", {{"variables", "a"}}),
                 "subject,time,a\np,0,2\np,1,6\n");
    }

    void namesTheLineOfWhatLooksWrong() {
        const auto says = [&](const QString& text) { return noticesOf(read(text)); };
        VERIFY_SAYS(says("id,time,a\np,0,1\np,7,2\np,2,4\np,9,3\nq,0,1\nq,1,5\n"),
                    "backwards within a subject in 1 place, first on line 4");
        const QString ids = "id,time,a\nP01,0,1\nP01,1,2\np1,2,4\n";
        VERIFY_SAYS(says(ids), "\"p1\" on line 4");
        QCOMPARE(read(ids, {{"merge-ids", ""}}).curves.subjectCount(), 1);
        VERIFY_SAYS(says("id,date,a\np,2024-03-01,1\np,1900-01-01,2\np,2024-03-05,4\n"), "\"1900-01-01\" on line 3");
        VERIFY_SAYS(says("id,date,a\np,2024-11-03,1\np,13/03/2024,2\n"), "swapped day and month");
        VERIFY_SAYS(says("id,group,time,a\np,ill.,0,1\np,ill,1,2\np,ill,2,4\n"), "\"ill.\" on line 2");
        VERIFY_SAYS(says("id,time,a\np,0,120\np,1,-99\np,2,-98\np,3,99999\np,4,131\n"), "-99, -98 and 99999");
        VERIFY_SAYS(noticesOf(read("id,day,time,a\np,0,5,1\np,1,3,2\n", {{"time", "day"}})), "named like the time");
        VERIFY_SAYS(refused("id time a b\np 0 1 2\np 1 3\n"), "Line 3 has only 3");
        QCOMPARE(csv("id,wave,hours,a\np,1,40,1\np,2,35,2\np,3,38,4\nq,1,20,1\nq,2,12,5\nq,3,25,2\nr,1,7,1\nr,2,9,3\n")
                     .substr(0, 27),
                 "subject,time,hours,a\np,1,40");
    }

    void readsUnitsAndRefusesToMixThem() {
        const CurveSet curves = read("id,time,a,b\np,0,90%,5.5 mmol/L\np,1,95 %,<2 mmol/L\n").curves;
        QCOMPARE(curves.variables(), (std::vector<Variable>{{"a", "%"}, {.name = "b", .unit = "mmol/L", .limit = 2}}));
        QCOMPARE(copyOf(curves.values(0, 1)), (Numbers{5.5, 1}));
        const QString mixed = "id,time,test,value,unit\np,0,NA,140,mM\np,1,NA,138,mM\np,0,glc,90,mg/dL\np,1,glc,5,mM\n";
        QCOMPARE(read(mixed).curves.variables(), (std::vector<Variable>{{"NA", "mM"}}));
        VERIFY_SAYS(refused(mixed, {{"variables", "glc"}}), "in mg/dL, but in mM on line 5");
    }

    void labelledCodesAreMissingButEndsOfAScaleAreNot() {
        Column column;
        column.valueLabels = {{-8, "Don't know"}, {0, "No pain"}, {97, "Other"}};
        for (int row = 0; const double value : {3, -8, 0, 97}) {
            column.setNumber(row++, value);
        }
        std::vector<Message> notices;
        dropLabelledCodes(column, 4, {}, notices);
        QVERIFY(std::isnan(column.number(1)) && column.number(2) == 0 && column.number(3) == 97);
        VERIFY_SAYS(QString::fromStdString(listText(plainTexts(notices))), "97 (Other)");
    }

    void theNegativeHalfOfABipolarScaleIsNoCode() {
        QString table = "id,time,mood,pain\n";
        for (int row = 0; row < 44; ++row) {
            table += QString("p%1,%2,%3,%4\n")
                         .arg(row / 11)
                         .arg(row % 11)
                         .arg(row == 5 ? -9 : row * 3 % 7 - 3)
                         .arg(row * 5 % 13 - 2);
        }
        const Folder folder;
        const CurveSet curves = load(folder.write("diary.csv", table.toStdString())).curves;
        QCOMPARE(likelyMissingCodes(curves, 0), std::vector<double>{-9});
        QCOMPARE(likelyMissingCodes(curves, 1), std::vector<double>{-2});
    }

    void readsHeadersOfSeveralRowsAndSkipsNotes() {
        const std::string wanted = "subject,time,a,b\np,0,1,3\np,4,2,5\nq,0,6,8\nq,4,7,1\n";
        QCOMPARE(csv("id,a,,b,\n,week 0,week 4,week 0,week 4\np,1,2,3,5\nq,6,7,8,1\nNote: seated, at rest\n"), wanted);
        QCOMPARE(csv("Table 1\n,Baseline,,Week 4,\nid,a,b,a,b\np,1,3,2,5\nq,6,8,7,1\n* as measured\n"), wanted);
        QCOMPARE(csv("variable,a,a,b,b\n,0,4,0,4\nid,,,,\np,1,2,3,5\nq,6,7,8,1\n"), wanted);
        QCOMPARE(
            csv("id,time,a,b\nYour code,Day,First one,Second\n{x},{y},{z},{w}\np,0,1,3\np,4,2,5\nq,0,6,8\nq,4,7,1\n"),
            wanted);
        QCOMPARE(csv("x,y,z,w,v,u\nid,a,,b,\n,0,4,0,4\np,1,2,3,5\nq,6,7,8,1\n",
                     {{"header-line", "2"}, {"header-rows", "2"}}),
                 wanted);
        QCOMPARE(csv("id,a1,a2,b1,b2,day1,day2\np,1,2,3,5,0,4\nq,6,7,8,1,0,4\n"), wanted);
        QCOMPARE(
            read(
                "id,,left,,,,right,,,\n,,a,,b,,a,,b,\n,age,1,2,1,2,1,2,1,2\np,9,1,2,3,4,5,6,7,8\nq,8,2,1,5,2,8,1,1,3\n")
                .curves.variables()
                .back()
                .name,
            "right b");
    }

    void joinsATableOfSubjects() {
        const Folder study;
        const std::string labs =
            study.write("labs.csv", "record_id,time,a\n1,0,1\n1,1,2\n2,0,4\n2,1,3\n3,0,1\n3,1,7\n");
        const std::string people = study.write("people.csv", "id,group\n002,ill\n001,well\n");
        const LoadedCurves together = load(study.path());
        QCOMPARE(together.curves.subjectsOf("ill"), std::vector{1});
        VERIFY_SAYS(noticesOf(together), "lacks 1 subject: 3");
        QVERIFY(load(labs, {{"join", people}}).curves == together.curves);
        VERIFY_SAYS(refusal(labs, {{"join", study.write("others.csv", "id,age\nx,1\ny,2\n")}}), "same ids");
    }

    void eachFileHasItsOwnOrderOfDates() {
        const Folder sites;
        sites.write("a.csv", "id,date,x\np,13/03/2024,1\np,15/03/2024,2\n");
        sites.write("b.csv", "id,date,x\nq,03/01/2024,1\nq,03/03/2024,5\n");
        VERIFY_SAYS(refusal(sites.path()), "line 2 of b.csv");
        QCOMPARE(curvesCsv(load(sites.path(), {{"dates", "month-first"}}).curves),
                 "subject,time,x\np,0,1\np,2,2\nq,0,1\nq,2,5\n");
    }

    void readsOtherSpreadsheetsAndR() {
        QCOMPARE(curvesCsv(load(folder_.pack("a.ods", {{"content.xml", openDocumentSample()}})).curves),
                 "subject,time,a,b\np,0,1.5,1.5\np,2,2,2\nq,0,4,4\nq,5,7,7\n");
        QCOMPARE(curvesCsv(load(fixture("visits.xls"), {{"variables", "a,b"}}).curves),
                 "subject,time,a,b\np,0,1.5,3\np,2,2,\nq,0,4,5\nq,5,7,9\n");
        for (const char* const name : {"visits.rds", "visits.RData"}) {
            QCOMPARE(curvesCsv(load(fixture(name)).curves),
                     "subject,group,time,a,b\np,drug,0,1.5,3\np,drug,2,2,\nq,placebo,0,4,5\nq,placebo,5,7,9\n");
        }
    }

    void readsEveryKindOfCellOfAnOldWorkbook() {
        const LoadedCurves loaded = load(fixture("forms.xls"));
        QCOMPARE(
            curvesCsv(loaded.curves),
            "subject,time,Größe,sleep,сон\np,0,101.25,6,1\np,1.5,104.25,24,\nq,0,109.25,54,-1\nq,3.25,116.25,96,4\n");
        VERIFY_SAYS(noticesOf(loaded), "was read: Daten ü");
    }

    void anErrorInAnOpenDocumentIsNoNumber() {
        std::string xml = openDocumentSample();
        xml.replace(xml.find("value='2'><p>rounded"), 20, "value='0'><p>#N/A");
        QCOMPARE(copyOf(load(folder_.pack("b.ods", {{"content.xml", xml}})).curves.values(0, 0)), Numbers{1.5});
    }

    void readsTheOtherFormsOfR() {
        const LoadedCurves loaded = load(fixture("forms.RData"));
        QCOMPARE(curvesCsv(loaded.curves),
                 "subject,time,a,b,c,d,e\n7,0,1,5e+09,3,7.5,1\n7,2,2.5,,4,8,2\n8,0,4,-3,5,6.25,5\n8,5,9,9,6,9,3\n");
        VERIFY_SAYS(noticesOf(loaded), "not plain columns: notes");
    }

    void aNameWithTarInItIsNoArchive() {
        QCOMPARE(load(folder_.write("a.tar.b.csv", "id,time,a\np,0,1\np,1,2\n")).curves.observationCount(), 2);
    }

    void timeMayBeSpreadOverColumns() {
        const auto times = [&](const QString& text) { return copyOf(read(text).curves.times(0, 0)); };
        QCOMPARE(times("id,yr,mo,day,a\np,2024,1,5,1\np,2024,2,10,4\np,2024,3,15,2\n"), (Numbers{0, 36, 70}));
        QCOMPARE(times("id,minute,hour,day,month,year,a\np,0,18,31,Dec,2023,1\np,45,6,1,Jan,2024,4\n"),
                 (Numbers{0, 0.53125}));
        QCOMPARE(times("id,birth_day,visit_year,visit_month,visit_day,a\np,3,2024,2,28,1\np,3,2024,3,1,4\n"),
                 (Numbers{0, 2}));
        QCOMPARE(times("id,date,hour,a\np,2024-03-01,6,1\np,2024-03-02,18,4\n"), (Numbers{0, 1.5}));
        QCOMPARE(times("id,week,day,a\np,1,1,1\np,1,5,4\np,2,9,2\np,2,12,7\n"), (Numbers{1, 5, 9, 12}));
        QCOMPARE(times("id,month,day,a\np,12,20,1\np,1,5,4\np,3,1,2\n"), (Numbers{0, 16, 71}));
        QCOMPARE(times("id,date,tz,a\np,2024-03-30 12:00,CET,1\np,2024-03-31 19:00,CEST,4\n"), (Numbers{0, 1.25}));
        VERIFY_SAYS(refused("id,year,month,day,a\np,2023,2,28,1\np,2023,2,30,4\n"), "on line 3");
    }

    void timeZonesMayHaveNames() {
        const QString text = "id,when,a\np,%1,1\np,%2,4\n";
        for (const char* const pair :
             {"2024-03-09 12:00 EST|2024-03-10 19:00 EDT", "Sat Mar 30 12:00:00 GMT 2024|Sun Mar 31 19:00:00 BST 2024",
              "2024-03-30 12:00 UTC+1|2024-03-31 7:00 PM GMT+0200 (Central European Summer Time)"}) {
            const QStringList both = QString(pair).split('|');
            QCOMPARE(copyOf(read(text.arg(both[0], both[1])).curves.times(0, 0)), (Numbers{0, 1.25}));
        }
        VERIFY_SAYS(refused(text.arg("2024-03-09 12:00 XYZT", "2024-03-10 12:00 XYZT")), "time zone of");
        if (QTimeZone::isTimeZoneIdAvailable("Europe/Paris")) {
            QCOMPARE(
                read(text.arg("2024-03-30 12:00 Europe/Paris", "2024-03-31 19:00 Europe/Paris")).curves.times(0, 0)[1],
                1.25);
        }
    }

    void valuesMayBeTypedAsPeopleDo() {
        const QString text = "id,visit,%1\np,1,%2\np,2,%3\np,3,%4\n";
        const auto rows = [&](const char* name, const char* a, const char* b, const char* c) {
            return QString::fromStdString(csv(text.arg(name, a, b, c)))
                .mid(13)
                .remove(QRegularExpression("p,\\d,"))
                .replace('\n', ' ')
                .trimmed();
        };
        QCOMPARE(rows("BP", "120/80", "131 / 77", "118/75 mmHg"), "BP (upper),BP (lower) 120,80 131,77 118,75");
        QCOMPARE(rows("sys/dia", "120/80", "NA", "118/75"), "sys,dia 120,80 118,75");
        QCOMPARE(rows("pain", "7/10", "3/10", "4"), "pain 7 3 4");
        QCOMPARE(rows("slept", "7:45", "6h 30min", "90 min"), "slept 7.75 6.5 1.5");
        QCOMPARE(rows("bed", "11:30 PM", "22:00", "00:15"), "bed 23.5 22 24.25");
        QCOMPARE(rows("mood", "3 - Sometimes", "Often (4)", "2"), "mood 3 4 2");
        QCOMPARE(rows("mood", "1=low", "99 = Refused", "5: high"), "mood 1 5");
        QCOMPARE(csv("id,time,test,value\np,0,bp,120/80\np,0,hr,70\np,1,bp,110/75\np,1,hr,64\n"),
                 "subject,time,bp (upper),bp (lower),hr\np,0,120,80,70\np,1,110,75,64\n");
        VERIFY_SAYS(refused(text.arg("a", "1", "1/2", "3")), "\"1/2\" among its numbers");
    }

    void ratingWordsHaveAKnownOrderOrAGivenOne() {
        const QString text = "id,day,a,said\np,1,5,%1\np,2,3,%2\np,3,4,%3\np,4,1,Don't know\n";
        const LoadedCurves known = read(text.arg("Strongly agree", "disagree", "Neutral"));
        QCOMPARE(known.curves.variables()[1].kind, VariableKind::Rating);
        QCOMPARE(known.curves.variables()[1].levels, (Names{"disagree", "Neutral", "Strongly agree"}));
        QCOMPARE(copyOf(known.curves.values(0, 1)), (Numbers{3, 1, 2}));
        VERIFY_SAYS(noticesOf(known), "--rating-order");
        QCOMPARE(copyOf(read(text.arg("Yes", "no", "YES")).curves.values(0, 1)), (Numbers{2, 1, 2}));
        const QString unknown = text.arg("grim", "good", "\"fine, thanks\"");
        QCOMPARE(read(unknown).curves.variableCount(), 1);
        QCOMPARE(copyOf(read(unknown, {{"rating-order", "said=grim,meh,fine, thanks,good"}}).curves.values(0, 1)),
                 (Numbers{1, 4, 3}));
        VERIFY_SAYS(refused(unknown, {{"rating-order", "said=grim,good"}}), "lacks \"fine, thanks\"");
    }

    void readsDosingRecordsHoweverTheyAreSaved() {
        const QString text =
            "C,ID,TIME,AMT,ADDL,II,DV,CMT,EVID,MDV,CRCL\n.,1,0,2.5,2,12,0,1,1,1,80\n.,1,0,1,.,.,.,1,1,1,80\n"
            ".,1,6,.,.,.,4.5,2,0,0,85\n.,1,6,.,.,.,70,3,0,0,85\nC,1,7,.,.,.,999,2,0,0,85\n.,1,18,.,.,.,0,2,0,1,90\n"
            ".,1,30,.,.,.,3.25,2,0,0,70\n.,1,30,.,.,.,64,3,0,0,70\n.,2,0,5,.,.,0,1,1,1,60\n.,2,6,.,.,.,8,2,0,0,66\n";
        const std::string wanted =
            "subject,time,dv cmt 2,dv cmt 3,crcl,amt\n1,0,,,80,3.5\n1,6,4.5,70,85,\n1,12,,,,2.5\n1,18,,,90,\n"
            "1,24,,,,2.5\n1,30,3.25,64,70,\n2,0,,,60,5\n2,6,8,,66,\n";
        const QString german = QString(text).replace(',', ';').replace(QRegularExpression("(\\d)\\.(\\d)"), "\\1,\\2");
        for (const QString& saved : {text, text.toLower(), german, QString(text).replace(',', "  "),
                                     QString(text).replace(',', '\t').replace("\n", "\r\n")}) {
            const LoadedCurves loaded = read(saved);
            QCOMPARE(lowerCase(curvesCsv(loaded.curves)), wanted);
            QCOMPARE(loaded.curves.variables().back().kind, VariableKind::Input);
            QVERIFY(!noticesOf(loaded).contains("averaged") && !noticesOf(loaded).contains("backwards"));
        }
        QCOMPARE(csv("ID,DATE,TIME,AMT,DV\n1,13/01/2024,08:00,5,.\n1,13/01/2024,20:00,.,3\n1,14/01/2024,08:00,.,1\n"),
                 "subject,time,DV,AMT\n1,0,,5\n1,0.5,3,\n1,1,1,\n");
        VERIFY_SAYS(refused("ID,TIME,AMT,ADDL,DV\n1,0,5,3,.\n1,1,.,.,2\n"), "need an interval");
    }

    void countersCodesAndClocksAreNoVariables() {
        QString text = "id,day,line,nth,age,kind,a,b\n";
        for (int row = 0; row < 24; ++row) {
            const int day = row % 8 * (row % 8 + row / 8 + 1);
            text += QString("p%1,%2,%3,%4,%5,%6\n")
                        .arg(row / 8)
                        .arg(day)
                        .arg(507 + row + row / 5)
                        .arg(1 + row % 8)
                        .arg(40 + std::floor(row / 8.0) + day / 365.25)
                        .arg(QString(row * row % 5 < 2 ? "0,%1," : "6,,%1").arg(storedSample(0, row)));
        }
        QCOMPARE(namesOf(read(text).curves.variables()), (Names{"a", "b"}));
    }

    void aReadingIsJudgedByWhatItYields() {
        // Headers that suggest a time, a part of one, or an id, over measurements and row numbers.
        QCOMPARE(copyOf(read("id,day,time,a\np,1,0.61,3\np,2,0.42,1\np,3,0.55,7\np,4,0.4,2\n").curves.times(0, 0)),
                 (Numbers{1, 2, 3, 4}));
        QCOMPARE(csv("id,wave,area,signal\np,0,x,1\np,0,y,2\np,1,x,2\np,1,y,1\n"),
                 "subject,time,x,y\np,0,1,2\np,1,2,1\n");
        QCOMPARE(read("record_id,child,week,a\n11,p,0,1\n12,p,1,4\n13,q,0,2\n14,q,1,9\n").curves.subjectCount(), 2);
        QCOMPARE(read("id,visit,task,hours\np,1,x,8\np,2,x,5\np,3,x,7\np,1,z,1.5\np,2,z,4\np,3,z,2\n")
                     .curves.variableCount(),
                 2);
        const Folder people;
        for (const char* const name : {"ann", "bo"}) {
            people.write(name + std::string(".txt"), "time\t0\t5\t10\nhip\t1\t2\t" + std::to_string(name[0]) +
                                                         "\nknee\t4\t6\t" + std::to_string(name[1]) + "\n");
        }
        QCOMPARE(namesOf(load(people.path()).curves.variables()), (Names{"hip", "knee"}));
    }

    void equallyGoodReadingsAreOfferedWithTheirCurves() {
        InputSummary summary;
        QVERIFY_THROWS_EXCEPTION(Error, summariseInputs(inputOf({file(pingsTable())}), Depth::Headers, summary));
        const std::vector<OfferedReading>& readings = summary.preview.readings;
        QCOMPARE(readings.size(), 2);
        QCOMPARE(readings[0].time, "day+ping");
        QCOMPARE(readings[0].curves[0].size(), 12);
        QCOMPARE(readings[1].group, "ping");
        QCOMPARE(readings[1].curves[0].size(), 4);
    }

    void aLongRecordIsCutIntoDays() {
        // Without a column of subjects, from 18:00 in a zone far from Greenwich, and with dates that are all ambiguous.
        QString text = "Device Timestamp,glucose,pulse\n";
        for (int row = 0; row < 60; ++row) {
            text +=
                QDateTime({2024, 5, 1}, {18, 0}, QTimeZone::utc()).addSecs(3600LL * row).toString("MM/dd/yyyy hh:mm") +
                QString(" -0700,%1,%2\n").arg(storedSample(0, row)).arg(storedSample(1, row));
        }
        QCOMPARE(read(text).curves.times(0, 0)[48], 2);
        const CurveSet days = read(text, {{"segment", "1"}}).curves;
        QCOMPARE(days.subjectCount(), 4);
        QCOMPARE(days.subjects()[1], (Subject{"table day 2", "", "table"}));
        QCOMPARE(days.times(0, 0)[0], 0.75);
        QCOMPARE(days.values(1, 0)[0], storedSample(0, 6));
        QCOMPARE(days.gridNumber(1, 0), days.gridNumber(2, 0));
        QCOMPARE(read(QString(text).replace("Device Timestamp", "Date,Time").replace("2024 ", "2024,").remove(" -0700"),
                      {{"segment", "1"}, {"dates", "month-first"}})
                     .curves,
                 days);
        QCOMPARE(read(text, {{"segment", "0.5"}}).curves.subjectCount(), 6);
        QCOMPARE(csv("id,time,a\np,0.1,1\np,0.6,2\np,1.1,4\np,1.6,3\n", {{"segment", "1"}}),
                 "subject,time,a\np epoch 1,0.1,1\np epoch 1,0.6,2\np epoch 2,0.1,4\np epoch 2,0.6,3\n");
    }

    void aLongPreambleIsSkipped() {
        QString text = "Header\nWave Length,CH1(703.4),CH1(829.0),CH2(703.9),CH2(829.3)\nGain,2,2,4,4\n";
        for (int line = 0; line < 70; ++line) {
            text += QString("Setting %1,%2\n").arg(line).arg(line % 2 == 0 ? "on" : "12");
        }
        text += "Sampling Period[s],0.1\n\nData\nProbe,CH1,CH2,Mark\n";
        for (int row = 0; row < 40; ++row) {
            text += QString("%1,%2,%3,0\n").arg(row + 1).arg(storedSample(0, row)).arg(storedSample(1, row));
        }
        const CurveSet pieces = read(text, {{"segment", "2"}, {"variables", "CH2"}}).curves;
        QCOMPARE(pieces.subjectCount(), 2);
        QCOMPARE(pieces.values(1, 0)[0], storedSample(1, 20));
    }

    void textSurvivesItsEncoding() {
        QCOMPARE(decodeText("a\xF9", "WINDOWS-1255").text, "aש");
        QCOMPARE(read("id,group,time,a\np,contrôle,0,1\np,contro\u0302le,1,2\n").curves.groups(), Names{"contrôle"});
    }

    void anyLayoutGivesTheSameCurves() {
        std::mt19937 random(14);
        for (int round = 0; round < 600; ++round) {
            const RandomLayout layout(random);
            const Folder folder;
            const std::string path = layout.write(folder);
            const QString shown = QString::fromStdString("round " + std::to_string(round) + ":\n" + layout.shown);
            try {
                const CurveSet curves = load(path).curves;
                QVERIFY2(layout.matches(curves), qPrintable(shown + QString::fromStdString(curvesCsv(curves))));
            } catch (const Error& error) {
                QFAIL(qPrintable(shown + error.what()));
            }
        }
    }
};

QTEST_GUILESS_MAIN(TableMeaningTest)
#include "table_meaning_test.moc"
