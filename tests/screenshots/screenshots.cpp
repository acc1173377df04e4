// Takes the manual's pictures of the window. packaging/screenshots.sh runs it.

#include "tests/support/driving.h"
#include "ui/document/document.h"
#include "ui/widgets/theme.h"
#include "ui/window/application.h"
#include "ui/window/file_commands.h"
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
    clickEdge(window, "Weight", "Pressure");
    photograph(window, folder + "/edge.png");
}

void takeEegExample(const QString& data, const QString& analysis, const QString& folder) {
    MainWindow window;
    window.resize(1280, 760);
    window.show();
    window.files().openPaths({data});
    waitForWords(window, "98 subjects");
    click(window, "Continue");
    choose(window, "Group to fit", "alcoholic");
    choose(window, "Frequency band", "Alpha");
    waitUntil("the filter", [&] { return window.document().currentData()->input.band.has_value(); });
    photograph(window, folder + "/data.png");

    window.document().reset();
    window.files().openPaths({analysis});
    type(window, "Threshold", "0.9");
    QTest::keyClick(&ready(window, "Threshold"), Qt::Key_End);
    View view = window.document().view();
    view.colourRegions = true;
    window.document().setView(view);
    photograph(window, folder + "/network.png");
}

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    if (argc != 4) {
        std::cerr << "Usage: screenshots DATA ANALYSIS FOLDER\n";
        return 2;
    }
    setUpApplication();
    theme::apply(theme::Appearance::Light);
    try {
        takeEegExample(argv[1], argv[2], argv[3]);
        takeTutorial(argv[3]);
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
