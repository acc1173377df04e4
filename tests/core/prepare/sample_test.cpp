#include "core/analysis/stored_ledger.h"
#include "core/base/journal.h"
#include "core/base/text.h"
#include "core/data/sample_words.h"
#include "core/data/visits.h"
#include "core/results/sample_tables.h"
#include "tests/support/loading.h"
#include "tests/support/made_eeg.h"
#include "tests/support/sample_files.h"

#include <QTest>
#include <random>
#include <set>

using namespace flingbn;
using namespace flingbn::test;
using Names = std::vector<std::string>;
using Numbers = std::vector<double>;

namespace {

QString methodsOf(const LoadedCurves& loaded) {
    return QString::fromStdString(fullList(loaded.steps));
}

// 40 patients with up to 8 visits. Their stage rises, and a few ages are unknown.
std::string clinic(std::mt19937& random) {
    std::string text = "id,day,age,site,stage,a,b\n";
    for (int p = 0; p < 40; ++p) {
        const std::string traits = (p % 9 == 0 ? "" : std::to_string(30 + p)) + "," + std::to_string(1 + p % 4);
        for (unsigned visit = 0, count = 1 + random() % 8, stage = 1 + random() % 2; visit < count; ++visit) {
            stage = std::min<unsigned>(3, stage + (random() % 4 == 0 ? 1 : 0));
            text += QString("p%1,%2,%3,%4,%5,%6\n")
                        .arg(p)
                        .arg(10 * visit + random() % 9)
                        .arg(QString::fromStdString(traits))
                        .arg(stage)
                        .arg(random() % 12 == 0 ? 999 : random() % 100)
                        .arg(random() % 5 == 0 ? QString() : QString::number(random() % 100))
                        .toStdString();
        }
    }
    return text;
}

/// Empty if every count follows from the one before, and the last are those of the curves and of all that is shown.
QString discrepancy(const LoadedCurves& loaded, int people) {
    const Ledger& ledger = loaded.ledger;
    long long left = std::ssize(ledger.members);
    for (std::size_t r = 0; r < ledger.removals.size(); ++r) {
        const auto& [unit, reason, count, among] = ledger.removals[r];
        const Ledger::Removal& before = ledger.removals[r > 0 ? r - 1 : 0];
        if (count <= 0 || (r > 0 && unit == before.unit && among != before.among - before.count) ||
            (unit.empty() && (among != left || count != std::ssize(ledger.removedBy(r)))) ||
            !methodsOf(loaded).contains(QString::fromStdString(reason))) {
            return QString::fromStdString(removalText(ledger, r));
        }
        left -= unit.empty() ? count : 0;
    }
    std::set<std::pair<std::string, std::string>> fitted;
    for (const Subject& subject : loaded.curves.subjects()) {
        fitted.emplace(personOf(subject), subject.group);
    }
    std::set<std::pair<std::string, std::string>> listed;
    for (const std::vector<NumberCell>& row : ledgerTable(ledger).rows) {
        if (row[2] == NumberCell("analysed")) {
            listed.emplace(std::get<std::string>(row[0]), std::get<std::string>(row[1]));
        }
    }
    const std::string analysed = "Analysed: " + std::to_string(ledger.peopleAmong(ledger.analysed())) + " ";
    return ledger.peopleAmong(ledger.leftAfter(0)) != people                    ? "the people in the files"
           : listed != fitted || left != std::ssize(fitted)                     ? "the table of subjects"
           : !sampleFlow(ledger).stages.back().left[0].starts_with(analysed)    ? "the flow diagram"
           : *restoreLedger(Json::parse(storeLedger(&ledger).text())) != ledger ? "the saved ledger"
                                                                                : "";
}

Flags someOf(const Flags& all, std::mt19937& random) {
    Flags flags = all;
    std::erase_if(flags, [&](const auto&) { return random() % 3 != 0; });
    return flags;
}

} // namespace

class SampleTest : public QObject {
    Q_OBJECT

    Folder folder_;

    std::string table(const std::string& text) const { return folder_.write("visits.csv", text); }
    static Names subjectsOf(const std::string& path, const Flags& flags) {
        return namesOf(load(path, flags).curves.subjects());
    }

private slots:
    void theLedgerOfVisitsAddsUp() {
        std::mt19937 random(7);
        const Flags all = {{"where", "age>=35"},       {"where", "site!=2"},    {"where", "day<60"},
                           {"where-first", "stage=1"}, {"exclude", "p3,p20"},   {"exclude-for", "p5=withdrew"},
                           {"missing-in", "a=999"},    {"plausible", "b=5:95"}, {"merge-within", "8"},
                           {"window", "5:70"},         {"min-visits", "2"},     {"require", "percent_missing<30"},
                           {"covariates", "age"},      {"group", "stage"}};
        int loads = 0;
        for (int round = 0; round < 150; ++round) {
            const std::string path = table(clinic(random));
            const Flags flags = someOf(all, random);
            if (refusal(path, flags) == "It was read.") {
                QCOMPARE(discrepancy(load(path, flags), 40), "");
                ++loads;
            }
        }
        QVERIFY(loads > 120);
    }

    void theLedgerOfRecordingsAddsUp() {
        const Folder study;
        for (int p = 1; p <= 3; ++p) {
            study.write("S" + std::to_string(p) + "_a.csv", MadeEeg(100 * p).table());
            study.write("S" + std::to_string(p) + "_b.csv", MadeEeg(p == 1 ? 900 : 0).table());
        }
        std::mt19937 random(3);
        const Flags all = {{"exclude", "S2"},    {"reject-above", "250"},       {"bad-stretch", "S3_a.csv=1:9"},
                           {"sample", "trials"}, {"require", "epochs_kept>=5"}, {"where", "file!=S3_b.csv"}};
        for (int round = 0; round < 12; ++round) {
            Flags flags = someOf(all, random);
            flags.insert(flags.end(), {{"epoch", "0:1.9"}, {"group", round % 2 == 0 ? "label" : "event"}});
            flags.insert(flags.end(), round % 3 == 0 ? 1 : 0, {"complete-pairs", ""});
            const LoadedCurves loaded = load(study.path(), flags);
            QCOMPARE(discrepancy(loaded, 3), "");
            if (sampleNoun(loaded.curves) == "epoch") {
                QCOMPARE(sampleFlow(loaded.ledger).stages.back().left[1],
                         countText(loaded.curves.subjectCount(), "epoch"));
            }
        }
    }

    void criteriaCompareAndKeepWholePatients() {
        const std::string path =
            table("id,day,age,stage,a\n1,0,40,3,1\n1,5,40,4,2\n2,0,50,4,3\n2,5,50,3,5\n3,0,60,2,4\n3,4,60,2,7\n");
        QCOMPARE(subjectsOf(path, {{"where", "age>=50"}}), (Names{"2", "3"}));
        QCOMPARE(subjectsOf(path, {{"where", "age>40"}, {"where", "age<60"}}), Names{"2"});
        QCOMPARE(subjectsOf(path, {{"where", "age=35:45"}, {"where", "age=60"}}), (Names{"1", "3"}));
        QCOMPARE(subjectsOf(path, {{"where", "age!=50"}}), (Names{"1", "3"}));
        QCOMPARE(subjectsOf(path, {{"where", "stage=4"}, {"variables", "a"}}), (Names{"1", "2"}));
        const LoadedCurves entered = load(path, {{"where-first", "stage=4"}, {"variables", "a"}});
        QCOMPARE(copyOf(entered.curves.values(0, 0)), (Numbers{3, 5}));
        VERIFY_SAYS(methodsOf(entered), "2 subjects not meeting stage = 4 when first measured");
        VERIFY_SAYS(refusal(path, {{"where", "age>old"}}), "only with a number");

        const InputSettings settings = inputOf({}, {{"where", "age>=50"}, {"where", "b<40=yes"}, {"where", "c=<40"}});
        QCOMPARE(inputArguments(settings), (Names{"--where", "age>=50", "--where", "b<40=yes", "--where", "c<40"}));
        QCOMPARE(wholeSampleName({.input = inputOf({}, {{"where", "age>=50"}})}), "age ≥ 50");

        const std::string list = folder_.write("out.txt", "id,reason\n1,\"withdrew, early\"\n3\n");
        const LoadedCurves listed = load(path, {{"exclude-file", list}});
        QCOMPARE(namesOf(listed.curves.subjects()), Names{"2"});
        VERIFY_SAYS(methodsOf(listed), "1 subject for the reason “withdrew, early”");
        QCOMPARE(sampleText(load(path, {{"group", "stage"}, {"variables", "a"}}).curves),
                 "3 people (5 person-conditions)");
    }

    void aSubjectWithoutRowsIsNotSaidToLackItsTraits() {
        const std::string path = table("id,day,age,a\n1,0,40,1\n1,5,40,2\n2,,50,3\n3,0,60,4\n3,4,60,7\n");
        VERIFY_SAYS(noticesOf(load(path, {{"where", "age>=40"}})), "1 subject with no row that has a time: 2.");
    }

    void timeCountsFromAColumnAndCloseDrawsAreOneVisit() {
        const std::string path =
            table("id,date,admitted,a,b\n1,2024-01-03 08:00,2024-01-01,1,\n1,2024-01-03 08:02,2024-01-01,,2\n"
                  "1,2024-01-03 08:05,2024-01-01,3,\n1,2024-01-09 00:00,2024-01-01,9,8\n"
                  "2,2024-02-02 00:00,2024-02-01,4,\n2,2024-02-02 00:03,2024-02-01,,5\n3,2024-02-02 00:00,,4,6\n");
        const LoadedCurves loaded =
            load(path, {{"time", "date"}, {"time-from", "admitted"}, {"merge-within", "0.5"}, {"repeats", "a=last"}});
        QCOMPARE(loaded.curves.times(0, 1)[0], 2 + 1.0 / 3);
        QCOMPARE(copyOf(loaded.curves.values(0, 0)), (Numbers{3, 9}));
        VERIFY_SAYS(noticesOf(loaded), "1 subject whose admitted was unknown: 3");
        QCOMPARE(subjectsOf(path, {{"time", "date"}, {"min-visits", "2"}}), Names{"1"});
    }

    void eachVariableHasItsOwnRules() {
        const std::string path = table("id,day,a,b,dose\n1,0,0,0,0\n1,1,2,700,5\n1,1,0,,2\n2,0,4,0,1\n2,1,8,3,0\n");
        VERIFY_SAYS(refusal(path, {{"log", "a"}}), "--missing-in a=0");
        const CurveSet curves =
            load(path,
                 {{"missing-in", "a=0"}, {"plausible", "b=0:100"}, {"convert", "a=10,1"}, {"repeats", "dose=sum"}})
                .curves;
        QCOMPARE(copyOf(curves.values(0, 0)), Numbers{21});
        QCOMPARE(copyOf(curves.values(0, 1)), Numbers{0});
        QCOMPARE(copyOf(curves.values(0, 2)), (Numbers{0, 7}));
        VERIFY_SAYS(refusal(path, {{"repeats", "a=mode"}}), "mean, sum");
        VERIFY_SAYS(noticesOf(load(path, {{"plausible", "c=0:1"}})), "\"c\", which is not among");
    }

    void covariatesAreCategoriesAndKeepTheLogarithmPossible() {
        std::mt19937 random(2);
        std::string text = "id,day,a\n";
        std::string people = "Hospital number,site,age\n";
        for (int p = 0; p < 80; ++p) {
            people += QString("p%1,%2,%3\n").arg(p).arg(1 + p % 4).arg(p == 7 ? 999 : 20 + p % 30).toStdString();
            for (int day = 0; day < 3; ++day) {
                const double value = std::exp(random() % 1000 / 250.0 + (p % 4 == 1 ? 3 : 0));
                text += QString("p%1,%2,%3\n").arg(p).arg(day).arg(value).toStdString();
            }
        }
        const std::string joined = folder_.write("people.csv", people);
        const LoadedCurves loaded = load(table(text), {{"join", joined}, {"covariates", "site"}});
        std::array<double, 4> sums = {};
        for (int p = 0; p < 80; ++p) {
            sums[p % 4] += std::log(loaded.curves.values(p, 0)[1]);
        }
        QVERIFY(std::ranges::max(sums) - std::ranges::min(sums) < 1e-8);
        VERIFY_SAYS(methodsOf(loaded), "site (4 categories)");
        VERIFY_SAYS(noticesOf(loaded), "\"age\" has the value 999");
        VERIFY_SAYS(noticesOf(load(table(text), {{"join", joined}, {"covariates", "age"}, {"missing-in", "age=999"}})),
                    "1 subject whose age was unknown: p7");
        VERIFY_SAYS(refusal(table(text), {{"join", folder_.write("people.csv", "code,age\nx,1\ny,2\n")}}),
                    "No column of people.csv was recognised");
    }

    void groupsAreNamedAndDescribed() {
        const LoadedCurves loaded =
            load(table("id,day,died,sex,a\n1,0,0,f,1\n1,2,0,f,9\n2,0,0,m,2.5\n2,4,0,m,1\n3,0,0,f,7\n3,1,0,f,2\n"
                       "4,0,1,,4.5\n4,9,1,,3\n"),
                 {{"group", "died"}, {"group-name", "0=Survived"}, {"group-name", "1=Died"}});
        const QString text = QString::fromStdString(csvText(descriptiveTable(loaded.ledger, loaded.curves).table));
        VERIFY_SAYS(text, "Characteristic,Died (n = 1),Survived (n = 3),All (n = 4)\nsex: f,–,2 (66.7%),2 (66.7%)\n");
        VERIFY_SAYS(text,
                    "sex: unknown,1,0,1\n\"a, first value\",4.5 (4.5 to 4.5),2.5 (1.75 to 4.75),3.5 (2.12 to 5.12)");
    }

    void nearCopiesArePointedOut() {
        std::string text = "id,day,a,b\n";
        for (int p = 0; p < 10; ++p) {
            std::mt19937 random(p == 9 ? 4 : p);
            for (int day = 0; day < 12; ++day) {
                const double a = random() % 10000 / 100.0;
                const double b = random() % 10000 / 100.0;
                text += QString("p%1,%2,%3,%4\n")
                            .arg(p)
                            .arg(day)
                            .arg(a, 0, 'f', p == 9 ? 1 : 2)
                            .arg(p == 9 && day == 3 ? 1 : b)
                            .toStdString();
            }
        }
        VERIFY_SAYS(noticesOf(load(table(text))), "nearly copies of others: p9 (of p4).");
    }
};

QTEST_GUILESS_MAIN(SampleTest)
#include "sample_test.moc"
