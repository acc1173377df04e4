// Takes the manual's pictures of the window. packaging/screenshots.sh runs it.

#include "tests/support/driving.h"
#include "ui/widgets/theme.h"
#include "ui/window/application.h"
#include "ui/window/main_window.h"

#include <iostream>

using namespace flingbn;
using namespace flingbn::test;

namespace {

void photograph(MainWindow& window, const QString& path) {
    QTest::qWait(4000); // Pages fill in from the background.
    if (!window.grab().save(path)) {
        throw std::runtime_error("Cannot write " + path.toStdString());
    }
}

void clickEdge(MainWindow& window, const QString& from, const QString& to) {
    const QAbstractItemModel& edges = *ready<QAbstractItemView>(window, "Edges").model();
    int row = 0;
    waitUntil("the edge from " + from + " to " + to, [&] {
        for (row = 0; row < edges.rowCount(); ++row) {
            if (edges.index(row, 0).data().toString() == from && edges.index(row, 1).data().toString() == to) {
                return true;
            }
        }
        return false;
    });
    clickRow(window, "Edges", row);
}

void takeTutorial(const QString& folder) {
    MainWindow window;
    window.resize(1280, 760);
    window.show();
    click(window, "Clinic visits");
    click(window, "Continue to Fit");
    click(window, "Fit");
    ready<QAbstractButton>(window, "See the network");
    photograph(window, folder + "/fit.png");

    click(window, "See the network");
    type(window, "Threshold", "0.9");
    QTest::qWait(1000); // The table follows the threshold.
    clickEdge(window, "Treated", "Pressure");
    photograph(window, folder + "/edge.png");
}

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    if (argc != 2) {
        std::cerr << "Usage: screenshots FOLDER\n";
        return 2;
    }
    setUpApplication();
    theme::apply(theme::Appearance::Light);
    try {
        takeTutorial(argv[1]);
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
