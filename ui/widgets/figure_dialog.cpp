#include "ui/widgets/figure_dialog.h"

#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QDialog>
#include <QLabel>
#include <QPushButton>

namespace flingbn {

void openFigureDialog(QWidget* parent, const QString& title, const QString& text, FigurePointer figure) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    auto* shown = new FigureWidget(title);
    shown->setFigure(std::move(figure));
    auto* close = new QPushButton(QObject::tr("Close"));
    QPushButton* const exportButton = theme::primaryButton(QObject::tr("&Export figure…"));
    QObject::connect(close, &QPushButton::clicked, dialog, &QDialog::reject);
    QObject::connect(exportButton, &QPushButton::clicked, shown, &FigureWidget::exportFigure);
    auto* footer = new QHBoxLayout;
    footer->setContentsMargins(theme::margin, theme::gap, theme::margin, theme::gap);
    footer->setSpacing(theme::gap);
    footer->addWidget(noteLabel(text), 1);
    footer->addSpacing(theme::margin);
    footer->addWidget(close);
    footer->addWidget(exportButton);
    auto* column = new QVBoxLayout(dialog);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(shown, 1);
    column->addWidget(theme::divider(Qt::Horizontal));
    column->addLayout(footer);
    dialog->resize(0.92 * parent->window()->size());
    dialog->open();
}

} // namespace flingbn
