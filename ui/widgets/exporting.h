#pragma once

#include "core/data/view.h"
#include "ui/figures/figure.h"

#include <QString>
#include <functional>

class QWidget;

namespace flingbn {

/// Where the export dialog's choices are remembered. The dialog looks for one among its parent's ancestors.
class ExportChoicesKeeper {
public:
    virtual ~ExportChoicesKeeper() = default;
    virtual ExportChoices exportChoices() const = 0;
    virtual void keepExportChoices(const ExportChoices& choices) = 0;

    /// What the figures in view are of, such as the fit's name, to start their files' names with.
    virtual QString exportSubject() const { return {}; }

    /// Any warning that stands above the figures in view.
    virtual QString exportWarning() const { return {}; }
};

/// Null if no ancestor is one.
ExportChoicesKeeper* exportChoicesKeeper(QWidget* widget);

/// Opens the export dialog and returns at once. `name`, such as "Traces", suggests the file's name.
void openExportDialog(QWidget* parent, const FigurePointer& figure, const QString& name);

/// Puts the figure on the clipboard, as an image and as SVG, at the size last chosen for export.
void copyFigure(QWidget* parent, const FigurePointer& figure);

struct PaperTable;

/// Puts what `table` returns, which is called on another thread, on the clipboard as a formatted table and as text.
void copyTable(QWidget* parent, std::function<PaperTable()> table);

/// Asks where to save the numbers behind a figure, as CSV.
void exportNumbers(QWidget* parent, const FigurePointer& figure, const QString& name);

/// Asks where to save, then writes what `content` returns, which is called on another thread. A failure is shown in a
/// message. `kind`, such as "CSV table", describes files that end in `extension`, such as "csv". `saved` is called
/// once the file is in place.
void saveExport(QWidget* parent, const QString& name, const QString& kind, const QString& extension,
                std::function<std::string()> content, std::function<void()> saved = {});

} // namespace flingbn
