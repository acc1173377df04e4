#pragma once

#include <QWidget>

class QHBoxLayout;
class QLabel;
class QPushButton;
class QStackedWidget;
class QUndoStack;
class QVBoxLayout;

namespace flingbn {

class Banner;
class SettingsPanel;

enum class Step { Start, Import, Data, Fit, Basis, Network, Compare };

/// The frame of every page: a title, a banner and the content in the middle, and a scrolling column of settings on
/// the right with the main button under it. At 1280 x 720 the content has about 760 x 580 pixels.
class Page : public QWidget {
    Q_OBJECT
public:
    explicit Page(const QString& title, QWidget* parent = nullptr);

    /// File > Export figure calls these on the page in view.
    virtual bool canExport() const { return false; }
    virtual void exportFigure() {}
    /// What Edit > Undo and Redo act on while the page is in view.
    virtual QUndoStack* undoStack() { return nullptr; }

signals:
    /// Asks the main window to show another page.
    void stepRequested(flingbn::Step step);

protected:
    void setContent(QWidget* content);
    /// Above the page's own banner.
    void addNotice(QWidget* notice);
    void setSubtitle(const QString& text);
    /// To the right of the title.
    void addHeaderWidget(QWidget* widget);
    /// Under the settings, always in view: the place for the main button.
    void addFooterWidget(QWidget* widget);
    SettingsPanel& settings() { return *settings_; }
    Banner& banner() { return *banner_; }

    /// Replaces the whole page by advice on what to do next, with a button that leads to `next` unless it has no text.
    void showEmpty(const QString& headline, const QString& advice, const QString& button = {}, Step next = Step::Start);
    void showContent();

private:
    QWidget* buildMiddle(const QString& title);
    QWidget* buildSide();
    QWidget* buildEmptyState();

    QStackedWidget* stack_;
    QVBoxLayout* middle_ = nullptr;
    QHBoxLayout* header_ = nullptr;
    QVBoxLayout* footer_ = nullptr;
    QLabel* subtitle_ = nullptr;
    Banner* banner_ = nullptr;
    SettingsPanel* settings_ = nullptr;
    QLabel* emptyHeadline_ = nullptr;
    QLabel* emptyAdvice_ = nullptr;
    QPushButton* emptyButton_ = nullptr;
    Step next_ = Step::Start;
};

} // namespace flingbn
