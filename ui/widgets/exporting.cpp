#include "ui/widgets/exporting.h"

#include "core/io/atomic_file.h"
#include "core/io/csv_field.h"
#include "core/results/paper_tables.h"
#include "ui/figures/figure_file.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/export_dialog.h"
#include "ui/widgets/last_folder.h"
#include "ui/widgets/question.h"
#include "ui/widgets/text.h"

#include <QClipboard>
#include <QFileDialog>
#include <QGuiApplication>
#include <QMimeData>
#include <QStatusTipEvent>
#include <algorithm>

namespace flingbn {
namespace {

// Work that shows a busy pointer while it runs, reports its own failure and then goes away.
BackgroundWork* errand(QWidget* parent, const QString& failure) {
    auto* work = new BackgroundWork(parent);
    QObject::connect(work, &BackgroundWork::failed, parent,
                     [parent, failure](const QString& message) { showError(parent, failure, message); });
    QObject::connect(work, &BackgroundWork::busyChanged, parent, [parent, work](bool busy) {
        if (busy) {
            parent->window()->setCursor(Qt::BusyCursor);
        } else {
            parent->window()->unsetCursor();
            work->deleteLater();
        }
    });
    return work;
}

void announce(QWidget* widget, const QString& message) {
    while (widget->parentWidget() != nullptr) {
        widget = widget->parentWidget();
    }
    QStatusTipEvent tip(message);
    QCoreApplication::sendEvent(widget, &tip);
}

QString fileNameFrom(QString name) {
    for (QChar& letter : name) {
        letter = letter.isLetterOrNumber() ? letter : QChar(' ');
    }
    return name.simplified().left(80).replace(' ', '-');
}

QString withSubject(QWidget* parent, const QString& name) {
    const ExportChoicesKeeper* const keeper = exportChoicesKeeper(parent);
    return keeper != nullptr ? (keeper->exportSubject().left(50) + " " + name).trimmed() : name;
}

} // namespace

ExportChoicesKeeper* exportChoicesKeeper(QWidget* widget) {
    for (; widget != nullptr; widget = widget->parentWidget()) {
        if (auto* keeper = dynamic_cast<ExportChoicesKeeper*>(widget)) {
            return keeper;
        }
    }
    return nullptr;
}

void openExportDialog(QWidget* parent, const FigurePointer& figure, const QString& name) {
    if (figure) {
        auto* dialog = new ExportDialog(figure, withSubject(parent, name), parent);
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->open();
    }
}

void copyFigure(QWidget* parent, const FigurePointer& figure) {
    if (!figure) {
        return;
    }
    const ExportChoicesKeeper* const keeper = exportChoicesKeeper(parent);
    ExportChoices choices = keeper != nullptr ? keeper->exportChoices() : ExportChoices();
    choices.format = ImageFormat::Svg;
    const auto draw = [figure, choices](const Task&) {
        return std::pair(figureImage(*figure, choices, choices.dpi), figureFile(*figure, choices));
    };
    errand(parent, QObject::tr("The figure could not be copied"))->start(draw, [parent](const auto& drawn) {
        auto* data = new QMimeData;
        data->setImageData(drawn.first);
        data->setData("image/svg+xml", QByteArray::fromStdString(drawn.second));
        QGuiApplication::clipboard()->setMimeData(data);
        announce(parent, QObject::tr("The figure is on the clipboard."));
    });
}

void copyTable(QWidget* parent, std::function<PaperTable()> table) {
    const auto make = [table = std::move(table)](const Task&) { return table(); };
    errand(parent, QObject::tr("The table could not be copied"))->start(make, [parent](const PaperTable& made) {
        std::string text = csvLine(made.table.columns, '\t');
        for (const std::vector<NumberCell>& row : made.table.rows) {
            std::vector<std::string> cells(row.size());
            std::ranges::transform(row, cells.begin(),
                                   [](const NumberCell& cell) { return std::get<std::string>(cell); });
            text += csvLine(cells, '\t');
        }
        auto* data = new QMimeData;
        data->setHtml(qs(htmlText(made)));
        data->setText(qs(text));
        QGuiApplication::clipboard()->setMimeData(data);
        announce(parent, QObject::tr("The table is on the clipboard."));
    });
}

void exportNumbers(QWidget* parent, const FigurePointer& figure, const QString& name) {
    if (figure) {
        saveExport(parent, withSubject(parent, name), QObject::tr("CSV table"), "csv",
                   [figure] { return csvText(figure->numbers()); });
    }
}

void saveExport(QWidget* parent, const QString& name, const QString& kind, const QString& extension,
                std::function<std::string()> content, std::function<void()> saved) {
    auto* dialog = new QFileDialog(parent, QObject::tr("Export as %1").arg(kind), lastFolder());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setNameFilter(kind + " (*." + extension + ")");
    dialog->setDefaultSuffix(extension);
    dialog->selectFile(fileNameFrom(name) + "." + extension);
    const auto write = [parent, content = std::move(content), saved = std::move(saved)](const QString& path) {
        rememberFolderOf(path);
        const auto work = [path, content](const Task&) { writeFileAtomically(path.toStdString(), content()); };
        errand(parent, QObject::tr("The file could not be exported"))->start(work, [parent, path, saved] {
            announce(parent, QObject::tr("Exported %1").arg(QDir::toNativeSeparators(path)));
            if (saved) {
                saved();
            }
        });
    };
    QObject::connect(dialog, &QFileDialog::fileSelected, parent, write);
    dialog->open();
}

} // namespace flingbn
