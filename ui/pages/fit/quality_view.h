#pragma once

#include "core/model/fit_quality.h"

#include <QSplitter>
#include <memory>

class QComboBox;

namespace flingbn {

class BackgroundWork;
class FigureWidget;
class NumberTableView;

/// How well each variable is described, above the chosen one's observed and fitted curves.
class QualityView : public QSplitter {
    Q_OBJECT
public:
    explicit QualityView(QWidget* parent = nullptr);

    /// The work waits until the view is first seen. The fit must have draws, or be null.
    void showFit(std::shared_ptr<const Fit> fit, std::shared_ptr<const CurveSet> curves);
    FigureWidget& figure() { return *figure_; }

protected:
    void showEvent(QShowEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void assess();
    void showVariable(std::string name);

    NumberTableView* table_;
    FigureWidget* figure_;
    QComboBox* subject_;
    BackgroundWork* work_;
    std::string variable_;
    std::shared_ptr<const Fit> fit_;
    std::shared_ptr<const CurveSet> curves_;
    std::optional<FitQuality> quality_;
};

} // namespace flingbn
