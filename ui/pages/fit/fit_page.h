#pragma once

#include "core/runs/run.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/page.h"

#include <QDeadlineTimer>

class QPlainTextEdit;
class QProgressBar;
class QTabWidget;

namespace flingbn {

struct Diagnostics;
struct DirectionVerdict;
struct NamedFit;
class DiagnosticsView;
class Document;
class FigureWidget;
class QualityView;
class TraceCharts;

/// Runs the sampler and watches it, then gives the verdict on the chosen fit.
class FitPage : public Page {
    Q_OBJECT
public:
    explicit FitPage(Document& document);

    bool canExport() const override;
    void exportFigure() override;

protected:
    void showEvent(QShowEvent* event) override;

private:
    void buildContent();
    void buildButtons();
    void followRunner();
    void compareGroups();

    bool running() const;
    const NamedFit* fitInView() const;
    void setInviting(bool inviting);
    void refresh();
    void refreshButtons();
    void showProgress(const RunProgress& progress);
    /// Summarises the chosen fit in the background, unless it is on show already.
    void showResult();
    void showVerdict(const Fit& fit, const Diagnostics& diagnostics, const DirectionVerdict& directions);
    void showWarnings(const std::vector<std::string>& warnings);

    Document& document_;
    QStackedWidget* views_ = nullptr;
    QTabWidget* tabs_ = nullptr;
    TraceCharts* traces_ = nullptr;
    FigureWidget* network_ = nullptr;
    DiagnosticsView* diagnostics_ = nullptr;
    QualityView* quality_ = nullptr;
    QPlainTextEdit* warnings_ = nullptr;
    Banner* failure_ = nullptr;
    QWidget* progress_ = nullptr;
    QLabel* progressText_ = nullptr;
    QProgressBar* progressBar_ = nullptr;
    QPushButton* fit_ = nullptr;
    QPushButton* compare_ = nullptr;
    QPushButton* pause_ = nullptr;
    QPushButton* stop_ = nullptr;
    QPushButton* more_ = nullptr;
    QPushButton* export_ = nullptr;
    QPushButton* earlier_ = nullptr;
    bool inviting_ = false; ///< The data are newer than the chosen fit, which would be mistaken for theirs.
    std::shared_ptr<const Fit> shown_;
    std::vector<Variable> liveVariables_;
    QDeadlineTimer networkDue_;
    BackgroundWork summarising_;
};

} // namespace flingbn
