#include "core/base/error.h"
#include "core/io/atomic_file.h"
#include "tests/support/files.h"
#include "tests/support/sample_files.h"

#include <QTest>
#include <cerrno>

using namespace flingbn;
using namespace flingbn::test;

namespace {

int syncError = 0;

} // namespace

// Takes the place of the system's in this program.
extern "C" int fsync(int /*descriptor*/) {
    errno = syncError;
    return syncError == 0 ? 0 : -1;
}

class AtomicFileTest : public QObject {
    Q_OBJECT

private slots:
    void aFailedSyncKeepsTheOldFile() {
        const Folder folder;
        const std::string path = folder.write("result.csv", "old");
        syncError = EIO;
        QVERIFY_THROWS_EXCEPTION(Error, writeFileAtomically(path, "new"));
        QCOMPARE(bytesOf(QString::fromStdString(path)), "old");
        syncError = EINVAL; // a file system that cannot sync at all
        writeFileAtomically(path, "new");
        QCOMPARE(bytesOf(QString::fromStdString(path)), "new");
    }
};

QTEST_GUILESS_MAIN(AtomicFileTest)
#include "atomic_file_test.moc"
