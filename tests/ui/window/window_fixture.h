#pragma once

#include "core/simulation/simulation.h"
#include "tests/support/driving.h"
#include "tests/support/files.h"
#include "ui/document/document.h"
#include "ui/document/keeper.h"
#include "ui/window/application.h"
#include "ui/window/file_commands.h"
#include "ui/window/main_window.h"

#include <QTemporaryDir>

namespace flingbn::test {

inline Simulation smallSimulation() {
    Simulation made = simulate({.subjects = 150, .variables = 6, .points = 40, .components = 3, .seed = 3});
    for (int subject = 0; subject < made.curves.subjectCount(); ++subject) {
        made.curves.subject(subject).group = subject % 2 == 0 ? "<b>one</b>" : "R&D";
    }
    return made;
}

inline void giveData(MainWindow& window, const FitSettings& settings) {
    window.document().setData(
        {0, "small", {.paths = {"small.csv"}}, std::make_shared<const CurveSet>(smallSimulation().curves)});
    window.document().setSettings(settings);
    window.showStep(Step::Fit);
}

inline const FitSettings quick{.chains = 2, .iterations = 40};
inline const FitSettings endless{.chains = 10000, .iterations = 2000};

inline void waitForIdle(MainWindow& window) {
    waitUntil("the end of the work", [&] { return !window.document().busy() && !window.keeper().work().busy(); });
}

inline void fitAndWait(MainWindow& window) {
    click(window, "Fit");
    waitForIdle(window);
}

/// Gives each test a new main window, and a folder that also takes the autosaves.
class WindowFixture : public QObject {
protected:
    Document& document() const { return window_->document(); }
    const Fit& fit(int index) const { return *document().analysis().fits.at(index).fit; }
    QString path(const QString& name) const { return folder_->filePath(name); }

    void restart() {
        window_.reset();
        window_ = std::make_unique<MainWindow>();
        window_->resize(1280, 720);
        window_->show();
        QVERIFY(QTest::qWaitForWindowActive(window_.get()));
    }

    void begin() {
        folder_ = std::make_unique<QTemporaryDir>();
        qputenv("XDG_DATA_HOME", path("data").toUtf8());
        restart();
    }

    std::unique_ptr<QTemporaryDir> folder_;
    std::unique_ptr<MainWindow> window_;
};

inline void setUpForTests() {
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QLocale::setDefault(QLocale::c());
    setUpApplication();
}

/// The body of a test program's main(). The program remembers nothing from one run to the next.
template <typename Test>
int runWindowTest(int argc, char** argv) {
    const QTemporaryDir home;
    qputenv("XDG_CONFIG_HOME", home.path().toUtf8());
    const QApplication application(argc, argv);
    setUpForTests();
    Test test;
    return QTest::qExec(&test, argc, argv);
}

} // namespace flingbn::test
