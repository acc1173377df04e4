#pragma once

#include "core/results/network_result.h"

#include <QWidget>

class QLabel;

namespace flingbn {

class BackgroundWork;
class FigureWidget;

/// One edge: both directions with their errors, the chains' agreement, and the direct effect over time.
class EdgeDetails : public QWidget {
    Q_OBJECT
public:
    explicit EdgeDetails(QWidget* parent = nullptr);

    /// With `tooFewChains` the errors are unknown, and left out.
    void showEdge(const std::shared_ptr<const Fit>& fit, const NetworkResult& result, Edge edge, bool tooFewChains);

private:
    QLabel* heading_;
    QLabel* facts_;
    FigureWidget* effect_;
    FigureWidget* chains_;
    BackgroundWork* work_;
    std::pair<std::shared_ptr<const Fit>, Edge> shown_;
};

} // namespace flingbn
