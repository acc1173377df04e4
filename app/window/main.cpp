#include "core/base/version.h"
#include "ui/window/application.h"
#include "ui/window/file_commands.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <iostream>

int main(int argc, char** argv) {
    // These two are answered before Qt looks for a display.
    const std::string_view first = argc > 1 ? argv[1] : "";
    if (first == "--version") {
        std::cout << "FLiNG-BN " << flingbn::version() << '\n';
        return 0;
    }
    if (first == "--help" || first == "-h") {
        std::cout << "Usage: flingbn [FILE...]\n\nOpens data or an analysis in the window. For scripts, see "
                     "flingbn-cli --help.\n";
        return 0;
    }
    const QApplication application(argc, argv);
    flingbn::setUpApplication();
    flingbn::MainWindow window;
    window.show();
    window.files().openPaths(QApplication::arguments().mid(1));
    window.files().offerRecovery();
    return QApplication::exec();
}
