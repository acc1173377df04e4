#pragma once

#include <QString>

namespace flingbn {

/// Where file dialogs begin: the folder last opened from, saved in or exported to, also after a restart.
QString lastFolder();
void rememberFolderOf(const QString& path);

} // namespace flingbn
