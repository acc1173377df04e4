#pragma once

#include "core/simulation/examples.h"

#include <QWidget>

class QVBoxLayout;

namespace flingbn {

/// Where to drop or open files, with the recent analyses and the simulated examples.
class StartPage : public QWidget {
    Q_OBJECT
public:
    explicit StartPage(QWidget* parent = nullptr);

signals:
    void filesWanted();
    void folderWanted();
    void analysisChosen(const QString& path);
    void exampleChosen(flingbn::Example example);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* buildDropZone();
    QVBoxLayout* buildExamples();

    QVBoxLayout* recent_;
};

} // namespace flingbn
