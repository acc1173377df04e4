#include "core/data/variable_names.h"

#include <QTest>

using namespace flingbn;

class VariableNamesTest : public QObject {
    Q_OBJECT

private slots:
    void electrodesAreInStandardCase() {
        std::vector<Variable> cap;
        for (const char* name : {"Fc5.", "Afz.", "FP1", "CZ", "fcc3H", "E12"}) {
            cap.push_back({name, "", Position()});
        }
        QCOMPARE(shownNames(cap), (std::vector<std::string>{"FC5", "AFz", "Fp1", "Cz", "FCC3h", "E12"}));
    }

    void labelsReplaceWholeNamesOnce() {
        const std::vector<Variable> variables = {{.name = "a", .label = "b"}, {.name = "b", .label = "Albumin"}};
        QCOMPARE(withShownNames("a and b, above", variables), "b and Albumin, above");
    }
};

QTEST_GUILESS_MAIN(VariableNamesTest)
#include "variable_names_test.moc"
