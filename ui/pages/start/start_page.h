#pragma once

#include "core/simulation/examples.h"
#include "ui/pages/start/aim.h"

#include <QWidget>

class QComboBox;
class QVBoxLayout;

namespace flingbn {

/// Where to drop or open files, with the recent analyses and the simulated examples.
class StartPage : public QWidget {
    Q_OBJECT
public:
    explicit StartPage(QWidget* parent = nullptr);

    const Aim& aim() const;

signals:
    void filesWanted();
    void folderWanted();
    void analysisChosen(const QString& path);
    void exampleChosen(flingbn::Example example);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* buildAim();
    QWidget* buildDropZone();
    QVBoxLayout* buildExamples();

    QVBoxLayout* recent_;
    QComboBox* wants_;
};

} // namespace flingbn
