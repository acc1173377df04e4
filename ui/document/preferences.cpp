#include "ui/document/preferences.h"

#include <QFileInfo>
#include <QSettings>

namespace flingbn::preferences {

QStringList recentAnalyses() {
    QStringList paths = QSettings().value("recent").toStringList();
    paths.removeIf([](const QString& path) { return !QFileInfo::exists(path); });
    return paths;
}

void addRecentAnalysis(const QString& path) {
    constexpr int most = 8;
    QStringList paths = QSettings().value("recent").toStringList();
    paths.prepend(QFileInfo(path).absoluteFilePath());
    paths.removeDuplicates();
    QSettings().setValue("recent", paths.mid(0, most));
}

theme::Appearance appearance() {
    return static_cast<theme::Appearance>(std::clamp(QSettings().value("appearance").toInt(), 0, 2));
}

void setAppearance(theme::Appearance appearance) {
    QSettings().setValue("appearance", static_cast<int>(appearance));
}

QByteArray windowGeometry() {
    return QSettings().value("geometry").toByteArray();
}

void setWindowGeometry(const QByteArray& geometry) {
    QSettings().setValue("geometry", geometry);
}

} // namespace flingbn::preferences
