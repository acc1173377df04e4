#include "core/jobs/command.h"

#include <QTest>

using namespace flingbn;

class CommandTest : public QObject {
    Q_OBJECT

private slots:
    void wordsAreQuotedForTheCommandPrompt() {
        QCOMPARE(windowsWord("C:\\data\\a.csv"), "C:\\data\\a.csv");
        QCOMPARE(windowsWord("C:\\my data\\"), "\"C:\\my data\\\\\"");
        QCOMPARE(windowsWord("a\"b&c"), "\"a\"\"b&c\"");
        QCOMPARE(windowsWord("5%x"), "\"5\"^%\"x\"");
    }
};

QTEST_GUILESS_MAIN(CommandTest)
#include "command_test.moc"
