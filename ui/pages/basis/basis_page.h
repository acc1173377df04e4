#pragma once

#include "ui/parts/results/result_page.h"

class QComboBox;

namespace flingbn {

class FigureWidget;
class VariableBox;

/// The basis functions with their bands, another fit's overlaid, and a subject's data against its fitted curve.
class BasisPage : public ResultPage {
    Q_OBJECT
public:
    explicit BasisPage(Document& document);

    bool canExport() const override;
    void exportFigure() override;

protected:
    void refresh() override;

private:
    void listOverlays(const NamedFit& named);
    void listCurves();
    void drawBasis();
    void drawCurve();

    FigureWidget* basis_;
    FigureWidget* curve_;
    QComboBox* overlay_;
    QComboBox* subject_;
    VariableBox* variable_;
    QLabel* subjectLabel_ = nullptr;
    QWidget* overlayRow_ = nullptr;
    BackgroundWork* curveWork_;
    int shownFit_ = 0;
    std::shared_ptr<const CurveSet> curves_;
};

} // namespace flingbn
