#pragma once

#include "core/prepare/slips.h"

#include <QDialog>

class QListWidget;

namespace flingbn {

class FigureWidget;

/// Lists the values and scales that a fit would doubt, draws the curve of each, and lets the user keep it.
class DoubtsDialog : public QDialog {
    Q_OBJECT
public:
    /// As FitSettings::keptCurves.
    using Kept = std::vector<std::vector<std::string>>;

    DoubtsDialog(std::shared_ptr<const CurveSet> curves, Kept kept, QWidget* parent);

    Kept kept() const;

private:
    struct Doubts {
        CurveSet mended;
        Slips slips;
    };

    /// The doubted scales come first, and have no time.
    DoubtedValue doubtOfRow(int row) const;
    std::vector<std::string> namesOfRow(int row) const;
    void list(Doubts doubts);
    void draw(int row);

    std::shared_ptr<const CurveSet> curves_;
    Kept before_;
    Doubts doubts_;
    QListWidget* list_;
    FigureWidget* figure_;
};

} // namespace flingbn
