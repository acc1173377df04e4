#pragma once

#include "core/data/curve_set.h"

#include <QDialog>

class QListWidget;

namespace flingbn {

class FigureWidget;

/// Lists the curves that a fit would mend, draws each beside its mended form, and lets the user keep it as it is.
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
        std::vector<std::pair<int, int>> curves; ///< Their subjects and variables.
    };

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
