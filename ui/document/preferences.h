#pragma once

#include "ui/widgets/theme.h"

#include <QStringList>

// What is remembered from one start of the program to the next.
namespace flingbn::preferences {

/// The newest first, without those that no longer exist.
QStringList recentAnalyses();
void addRecentAnalysis(const QString& path);

theme::Appearance appearance();
void setAppearance(theme::Appearance appearance);

QByteArray windowGeometry();
void setWindowGeometry(const QByteArray& geometry);

} // namespace flingbn::preferences
