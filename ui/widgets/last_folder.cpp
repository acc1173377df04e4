#include "ui/widgets/last_folder.h"

#include <QDir>
#include <QFileInfo>
#include <QSettings>

namespace flingbn {

QString lastFolder() {
    const QString last = QSettings().value("folder").toString();
    return QFileInfo(last).isDir() ? last : QDir::homePath();
}

void rememberFolderOf(const QString& path) {
    QSettings().setValue("folder", QFileInfo(path).absolutePath());
}

} // namespace flingbn
