#pragma once

#include <QWidget>

class QLabel;
class QTableWidget;

namespace flingbn {

struct Diagnostics;
class FigureWidget;

/// The figures behind a verdict: R-hat and effective sample sizes, and one half of the chains against the other.
class DiagnosticsView : public QWidget {
public:
    explicit DiagnosticsView(QWidget* parent = nullptr);

    void showDiagnostics(const Diagnostics& diagnostics);
    FigureWidget& halves() { return *halves_; }

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QTableWidget* table_;
    QLabel* edges_;
    FigureWidget* halves_;
};

} // namespace flingbn
