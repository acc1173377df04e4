#include "core/base/error.h"

#include <QTest>

using namespace flingbn;

class MessageTest : public QObject {
    Q_OBJECT

private slots:
    void onlyTheCommandLineShowsFlags() {
        const Message message = "Keep one" + flagHint("--where") + ", or compare them" + flagHint("--group a)") + ".";
        QCOMPARE(message.withFlags(), "Keep one (--where), or compare them (--group a)).");
        QCOMPARE(message.plain(), "Keep one, or compare them.");
    }

    void aFileNamedLikeAFlagKeepsItsName() {
        Message caught;
        try {
            namingFile("run (--old).csv", [] { throw Error("Give its rate" + flagHint("--rate") + "."); });
        } catch (const Error& error) {
            QCOMPARE(error.what(), "run (--old).csv: Give its rate (--rate).");
            caught = error.message();
        }
        QCOMPARE(caught.plain(), "run (--old).csv: Give its rate.");
    }
};

QTEST_GUILESS_MAIN(MessageTest)
#include "message_test.moc"
