#pragma once

#include <QList>

class QAction;

namespace flingbn {

class MainWindow;

/// Fills the window's menu bar. Returns the actions on the chosen fit, for its context menu.
QList<QAction*> buildMenus(MainWindow& window);

} // namespace flingbn
