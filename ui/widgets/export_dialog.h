#pragma once

#include "ui/widgets/exporting.h"

#include <QDialog>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QPlainTextEdit;
class QSpinBox;

namespace flingbn {

class BackgroundWork;
class Banner;
class PagePreview;

/// Chooses a figure's size and format beside a preview of the file, and says if its text would not be legible.
class ExportDialog : public QDialog, public ExportChoicesKeeper {
    Q_OBJECT
public:
    ExportDialog(FigurePointer figure, QString name, QWidget* parent);
    ~ExportDialog() override;

    ExportChoices exportChoices() const override { return choices_; }
    void keepExportChoices(const ExportChoices& choices) override;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget* buildControls();
    QLayout* buildButtons();
    void connectControls();
    void showChoices();
    QWidget* buildCaption();
    FigurePointer printed() const;
    void renderPreview();
    void remember();
    void save();

    FigurePointer figure_;
    QString name_;
    ExportChoices choices_;
    BackgroundWork* rendering_;
    PagePreview* preview_;
    Banner* advice_;
    QLabel* caption_;
    QPlainTextEdit* words_ = nullptr;
    QCheckBox* printWords_ = nullptr;
    QComboBox* preset_ = nullptr;
    QComboBox* format_ = nullptr;
    QComboBox* columns_ = nullptr;
    QDoubleSpinBox* width_ = nullptr;
    QDoubleSpinBox* height_ = nullptr;
    QCheckBox* suitHeight_ = nullptr;
    QDoubleSpinBox* font_ = nullptr;
    QSpinBox* dpi_ = nullptr;
    bool showing_ = false;
};

} // namespace flingbn
