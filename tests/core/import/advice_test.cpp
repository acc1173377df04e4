// Whatever a message about tables or about a fit advises must work when it is followed.
#include "core/base/limits.h"
#include "core/runs/engine.h"
#include "tests/support/advice.h"
#include "tests/support/pings.h"

#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

namespace {

QString tableOf(int subjects, const std::function<double(int, int, int)>& valueAt) {
    QString text = "id,time,a,b\n";
    for (int s = 0; s < subjects; ++s) {
        for (int t = 0; t < 24; ++t) {
            text += QString("p%1,%2,%3,%4\n").arg(s).arg(t).arg(valueAt(s, t, 0)).arg(valueAt(s, t, 1));
        }
    }
    return text;
}

/// The error with which a fit would end, or else what it would say of its transforms.
QString saidBy(const QString& table, const Flags& flags, const FitSettings& settings) {
    const Folder folder;
    const CurveSet curves = load(folder.write("table.csv", table.toStdString()), flags).curves;
    Fit fit;
    try {
        prepareEngine(curves, settings, {})->describe(fit);
    } catch (const Error& error) {
        return error.what();
    }
    const auto transform = std::ranges::find(fit.warnings, FitNotice::Kind::Transforms, &FitNotice::kind);
    return transform == fit.warnings.end() ? "" : QString::fromStdString(withFlags({transform->message}).front());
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
    ofFiles("has the labelled values", ofFixture("labelled.sav"), {{{"missing-in", "pain=97"}}, {{"missing", "97"}}});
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

void addLimits() {
    QString wide = "id,time";
    QString named = "id,time,serial,kind,x\n";
    std::array<QString, 2> rows = {"\np,0", "\np,1"};
    for (int k = 0; k <= limits::variables; ++k) {
        wide += QString(",gene%1x").arg(k);
        rows[0] += QString(",%1").arg(noiseAt(0, 0, k));
        rows[1] += QString(",%1").arg(noiseAt(0, 1, k));
        named += QString("p,%1,n%2x,%3,%4\n").arg(k / 2).arg(k).arg(k % 2 == 0 ? "a" : "b").arg(noiseAt(0, k, 0));
    }
    const Flags columns = {{"subject", "id"}, {"time", "time"}};
    ofTable("Choose some of them", wide + rows[0] + rows[1], {{{"variables", "gene1x,gene2x"}}}, columns);
    ofTable("Is the right column naming", named, {{{"name-column", "kind"}}},
            {{"name-column", "serial"}, {"value-column", "x"}, columns[0], columns[1]});
    QString record = "id,time,a\n";
    for (int t = 0; t < 2 * limits::subjects + 2; ++t) {
        record += QString("p,%1,%2\n").arg(t).arg(noiseAt(0, t, 0));
    }
    ofTable("Make them longer", record, {{{"segment", "20000"}}}, {{"segment", "2"}, columns[0], columns[1]});
}

} // namespace

class AdviceTest : public QObject {
    Q_OBJECT

private slots:
    void adviceWorksWhenFollowed_data() {
        addAdviceColumns();
        addTables();
        addLayouts();
        addVisits();
        addLimits();
    }

    void adviceWorksWhenFollowed() { followAdvice(); }

    void adviceAboutTheEngineWorksWhenFollowed() {
        QString once = "id,time,a,b\n";
        QString armed = "id,time,a,b,arm\n";
        for (int i = 0; i < 240; ++i) {
            const QString values = QString("%1,%2,%3").arg(i % 12).arg(noiseAt(i, 0, 0)).arg(noiseAt(i, 0, 1));
            once += QString("p%1,%2\n").arg(i).arg(values);
            armed += QString("p%1,%2,%3\n").arg(i / 12).arg(values).arg(i / 120);
        }
        const Flags columns = {{"subject", "id"}, {"time", "time"}, {"variables", "a,b"}};
        VERIFY_SAYS(saidBy(once, columns, {.engine = Engine::Dynamics}), "--engine basis");
        QCOMPARE(saidBy(once, columns, {.engine = Engine::Basis}), "");
        VERIFY_SAYS(saidBy(armed, {{"fixed", "arm"}}, {.engine = Engine::Basis}), "--engine dynamics");
        QCOMPARE(saidBy(armed, {{"fixed", "arm"}}, {.engine = Engine::Dynamics}), "");
        QCOMPARE(saidBy(armed, {{"covariates", "arm"}}, {.engine = Engine::Basis}), "");
        const FitSettings compared{.contrast = {"0", "1"}};
        QString twice;
        for (const QString& row : armed.split('\n', Qt::SkipEmptyParts)) {
            twice += row + (twice.isEmpty() ? QString(",site") : "," + row.right(1)) + "\n";
        }
        VERIFY_SAYS(saidBy(twice, {{"group", "arm"}, {"fixed", "site"}}, compared), "follow it (--fixed)");
        QCOMPARE(saidBy(twice, {{"group", "arm"}, {"variables", "a,b"}}, compared), "");
    }

    void theTransformCanBeTurnedOff() {
        const QString skewed =
            tableOf(12, [](int s, int t, int v) { return std::exp(std::exp(1.5 * noiseAt(s, t, v))); });
        VERIFY_SAYS(saidBy(skewed, {}, {}), "--no-transform");
        QVERIFY(!saidBy(skewed, {}, {.powers = Powers()}).contains("--no-transform"));
    }
};

QTEST_GUILESS_MAIN(AdviceTest)
#include "advice_test.moc"
