#pragma once

#include "tests/support/driving.h"
#include "tests/support/files.h"
#include "tests/support/made_results.h"
#include "ui/document/document.h"
#include "ui/pages/network/network_page.h"
#include "ui/pages/network/network_view.h"
#include "ui/parts/results/number_table_view.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/theme.h"

#include <QPushButton>
#include <QTemporaryDir>

// Opens one page of results without the main window.
namespace flingbn::test {

inline void setUpPages() {
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QLocale::setDefault(QLocale::c());
    theme::apply();
}

// Also finds a widget that is behind a tab.
template <typename Widget>
Widget& named(QWidget& root, const QString& name) {
    for (Widget* widget : root.findChildren<Widget*>()) {
        if (widget->accessibleName() == name || widget->property("text").toString().remove('&') == name) {
            return *widget;
        }
    }
    throw std::runtime_error("No widget is named " + name.toStdString());
}

inline void enter(const QWidget& root, const QString& name, const QString& text) {
    type(root, name, text);
    QTest::keyClick(&ready(root, name), Qt::Key_Return);
}

inline void drag(QWidget& widget, QPointF from, QPointF to) {
    QTest::mousePress(&widget, Qt::LeftButton, {}, from.toPoint());
    QTest::mouseMove(&widget, to.toPoint());
    QTest::mouseRelease(&widget, Qt::LeftButton, {}, to.toPoint());
}

inline QString row(const QTableView& table, int number) {
    QStringList cells;
    for (int column = 0; column < table.model()->columnCount(); ++column) {
        cells << table.model()->index(number, column).data().toString();
    }
    return cells.join('|');
}

// Answers the open file dialog, and returns what was then written.
inline QByteArray saveAs(const QString& path) {
    answerFileDialog(path);
    waitUntil(path, [&] { return QFile::exists(path); });
    return bytesOf(path);
}

inline QByteArray exported(QWidget& page, const QString& entry, const QString& path) {
    for (QAction* action : named<QPushButton>(page, "Export results").menu()->actions()) {
        if (action->text().remove('&').startsWith(entry)) {
            action->trigger();
        }
    }
    return saveAs(path);
}

inline Fit awkwardFit() {
    return madeFit(namedVariables(awkwardNames()),
                   {{{0, 1}, 1}, {{1, 2}, 0.91}, {{2, 0}, 0.3}, {{2, 3}, 0.4}, {{3, 2}, 0.35}});
}

// A page in view, over a document of its own.
template <typename Shown>
struct Opened {
    explicit Opened(Analysis analysis) {
        document.reset(std::move(analysis));
        page.resize(1100, 690);
        page.show();
        settle();
    }

    void settle() {
        const auto idle = [this] {
            QApplication::processEvents();
            return !document.busy() &&
                   std::ranges::none_of(page.template findChildren<BackgroundWork*>(), &BackgroundWork::busy);
        };
        QVERIFY(QTest::qWaitFor(idle, patience));
        QTest::qWait(20);
        QVERIFY(QTest::qWaitFor(idle, patience));
    }

    Document document;
    Shown page{document};
};

struct OpenedNetwork : Opened<NetworkPage> {
    explicit OpenedNetwork(Fit fit = awkwardFit()) : Opened(madeAnalysis({std::move(fit)})) {}

    std::vector<Edge> arrows() const { return view.network()->graph().arrows; }

    NetworkView& view = *page.findChild<NetworkView*>();
    NumberTableView& table = named<NumberTableView>(page, "Edges");
};

// The classes of the controls in view that a screen reader could not name.
inline QStringList unnamedControls(const QWidget& page) {
    QStringList classes;
    for (const QWidget* widget : page.findChildren<QWidget*>()) {
        const bool part = widget->parentWidget()->accessibleName() != "" && !widget->parentWidget()->layout();
        if (widget->isVisible() && (widget->focusPolicy() & Qt::TabFocus) != 0 && !part &&
            widget->accessibleName().isEmpty() && widget->property("text").toString().isEmpty()) {
            classes << widget->metaObject()->className();
        }
    }
    return classes;
}

} // namespace flingbn::test
