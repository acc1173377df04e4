#pragma once

#include "core/results/network_result.h"

#include <QWidget>
#include <tuple>

class QLabel;
class QPushButton;
class QTabWidget;

namespace flingbn {

class BackgroundWork;
class FigureWidget;

/// One edge: why it points that way, both directions with their errors, its lead and lag, the direct effect over time,
/// and the chains' agreement.
class EdgeDetails : public QWidget {
    Q_OBJECT
public:
    explicit EdgeDetails(QWidget* parent = nullptr);

    /// With `tooFewChains` the errors are unknown, and left out.
    void showEdge(const std::shared_ptr<const Fit>& fit, const NetworkResult& result, Edge edge, bool tooFewChains);

signals:
    void planningWanted();

private:
    void arrangeTabs(const NetworkResult& result);

    QLabel* heading_;
    QLabel* reason_;
    QLabel* facts_;
    FigureWidget* lags_;
    FigureWidget* effect_;
    FigureWidget* chains_;
    QTabWidget* tabs_;
    QPushButton* planning_;
    BackgroundWork* work_;
    bool inTime_ = false;
    std::tuple<std::shared_ptr<const Fit>, Edge, Checking, std::string> shown_;
};

} // namespace flingbn
