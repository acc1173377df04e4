#include "ui/window/application.h"

#include "core/base/version.h"
#include "core/platform/system.h"
#include "ui/document/preferences.h"
#include "ui/widgets/text.h"

#include <QApplication>
#include <clocale>

namespace flingbn {

void setUpApplication() {
    keepFreedMemory();
    QApplication::setOrganizationName("flingbn");
    QApplication::setApplicationName("flingbn");
    QApplication::setApplicationVersion(qs(version()));
    QApplication::setDesktopFileName("flingbn");
    // Qt adopts the user's number format for the C library too, which the file-reading libraries must not see.
    std::setlocale(LC_NUMERIC, "C");
    theme::apply(preferences::appearance());
}

} // namespace flingbn
