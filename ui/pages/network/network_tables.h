#pragma once

#include "core/results/network_result.h"

#include <QTabWidget>

namespace flingbn {

class NumberTableView;

/// The edges in view, and how many lie within and between scalp regions.
class NetworkTables : public QTabWidget {
    Q_OBJECT
public:
    explicit NetworkTables(QWidget* parent = nullptr);

    /// With `tooFewChains` the errors are unknown, and get no column.
    void showGraph(const NetworkResult& result, const ShownGraph& graph, bool tooFewChains);
    NumberTableView& edges() const { return *edges_; }

private:
    NumberTableView* edges_;
    NumberTableView* regions_;
    bool sorted_ = false;
};

} // namespace flingbn
