#pragma once

#include "core/data/input_settings.h"
#include "core/data/signal_views.h"
#include "ui/figures/figure.h"

#include <QWidget>
#include <variant>

class QCheckBox;
class QComboBox;
class QScrollBar;

namespace flingbn {

class BackgroundWork;
class FigureWidget;
class InputForm;
class RecordingSet;

/// Scrolls through the recordings as their files have them or after cleaning, or shows their spectra. A click marks a
/// channel or an epoch as bad in the form. Only what is in view is read, in the background.
class RecordingView : public QWidget {
    Q_OBJECT

public:
    explicit RecordingView(InputForm& form);

    FigureWidget* figure() const { return figure_; }
    /// Shows the recording of this name, as soon as the files are open.
    void choose(const std::string& name);

protected:
    void showEvent(QShowEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void layOut();
    void followForm();
    void open(const InputSettings& settings);
    void fitScrollBars();
    void read();
    void draw();
    void mark(const Pointed& part);
    bool isMarked(const std::string& channel) const;
    bool isMarked(Interval seconds) const;
    const std::string& person() const;
    bool showsCleaned() const;
    int rowsInView() const;

    InputForm& form_;
    QComboBox* recording_;
    QComboBox* kind_;
    QComboBox* length_;
    QComboBox* spacing_;
    QCheckBox* leftOut_;
    FigureWidget* figure_;
    QScrollBar* time_;
    QScrollBar* channels_;
    BackgroundWork* work_;
    std::optional<InputSettings> opened_;
    std::shared_ptr<RecordingSet> set_;
    std::variant<std::monostate, SignalPage, Spectra> shown_;
    QString wanted_;
    double automaticSpacing_ = 0;
    bool behind_ = false; ///< Whether the controls moved while a page was being read.
};

} // namespace flingbn
