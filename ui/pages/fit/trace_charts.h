#pragma once

#include "core/runs/run.h"

#include <QTimer>
#include <QWidget>
#include <map>

class QLabel;

namespace flingbn {

/// The four monitored quantities of the latest few chains, drawn as they grow. Qt Charts is used nowhere else.
class TraceCharts : public QWidget {
    Q_OBJECT
public:
    explicit TraceCharts(QWidget* parent = nullptr);

    /// Replaces everything by the chains that this fit has so far.
    void showFit(const Fit& fit);
    void append(const std::vector<TraceUpdate>& updates);
    int iterations() const { return iterations_; }
    /// How many points are drawn in all.
    int pointCount() const;

protected:
    void showEvent(QShowEvent* event) override;

private:
    class Chart;

    void redraw();

    std::vector<Chart*> charts_;
    QLabel* caption_;
    QTimer redrawDelay_;
    std::map<int, std::vector<TracePoint>> traces_; ///< By chain.
    int iterations_ = 1;
    int warmup_ = 0;
};

} // namespace flingbn
