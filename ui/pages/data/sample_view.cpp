#include "ui/pages/data/sample_view.h"

#include "core/jobs/load.h"
#include "core/results/sample_tables.h"
#include "ui/figures/flow_figure.h"
#include "ui/figures/signals/signal_figures.h"
#include "ui/pages/data/data_figures.h"
#include "ui/parts/input/input_form.h"
#include "ui/parts/results/number_table_view.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/exporting.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QPainter>
#include <QPushButton>
#include <QStyledItemDelegate>

namespace flingbn {
namespace {

/// Tints the rows that have a remark, under the table's own painting.
class RemarkTint : public QStyledItemDelegate {
public:
    static constexpr int column = 2;
    static QString excluded() { return QObject::tr("Excluded"); }

    explicit RemarkTint(QAbstractItemView* view) : QStyledItemDelegate(view), inner_(view->itemDelegate()) {}

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        if (const QString remark = index.siblingAtColumn(column).data().toString();
            !remark.isEmpty() && index.model()->headerData(column, Qt::Horizontal) == QObject::tr("Remark")) {
            QColor tint = remark.startsWith(excluded()) ? theme::mutedText() : theme::warning();
            tint.setAlphaF(0.2F);
            painter->fillRect(option.rect, tint);
        }
        inner_->paint(painter, option, index);
    }

private:
    QAbstractItemDelegate* inner_;
};

void showSubjects(NumberTableView& view, const Ledger& ledger) {
    NumberTable table = ledgerTable(ledger);
    for (std::vector<NumberCell>& row : table.rows) {
        if (const auto& reason = std::get<std::string>(row[3]); !reason.empty()) {
            row[4] = RemarkTint::excluded().toStdString() + ": " + reason;
        }
    }
    std::vector<ColumnLook> looks;
    for (std::size_t c = 0; c < table.columns.size(); ++c) {
        const ColumnWords words = ledgerColumnWords(table.columns[c]);
        const bool whole = std::ranges::none_of(table.rows, [=](const std::vector<NumberCell>& row) {
            return row[c].index() == 1 && std::abs(std::fmod(std::get<double>(row[c]), 1)) > 0;
        });
        if (c != 2 && c != 3) {
            looks.push_back(
                {table.columns[c], c == 4 ? QObject::tr("Remark") : qs(words.heading),
                 c == 4 ? QObject::tr("Why it is excluded, or how it stands out from the others.") : qs(words.meaning),
                 whole ? 0 : words.decimals});
        }
    }
    view.setTable(std::move(table), looks);
    view.showEveryColumn(true);
}

} // namespace

SampleView::SampleView(InputForm& form)
    : form_(form), part_(new QComboBox), table_(new NumberTableView(tr("Table of the sample"))),
      figure_(new FigureWidget(tr("Sample"))), note_(noteLabel()), leaveOut_(new QPushButton),
      recording_(new QPushButton(tr("Show the recording"))), copy_(new QPushButton(tr("Copy for a paper"))),
      export_(new QPushButton(tr("Export the table…"))), work_(new BackgroundWork(this)) {
    layOut();
    table_->setItemDelegate(new RemarkTint(table_));
    connect(part_, &QComboBox::activated, this, &SampleView::draw);
    connect(table_, &NumberTableView::rowChosen, this, [this](const std::string& person, const std::string& group) {
        if (part_->currentIndex() == Subjects) {
            chosen_ = person.empty() ? std::nullopt : std::optional(std::pair(person, group));
            drawChosen();
        }
    });
    connect(leaveOut_, &QPushButton::clicked, this, [this] {
        form_.edit([person = chosen_->first](InputSettings& s) {
            if (std::erase(s.excluded, person) == 0) {
                s.excluded.push_back(person);
            }
        });
    });
    connect(recording_, &QPushButton::clicked, this,
            [this] { emit recordingRequested(chosen_->first, chosen_->second); });
    connect(export_, &QPushButton::clicked, this, &SampleView::exportTable);
    connect(copy_, &QPushButton::clicked, this,
            [this] { copyTable(this, [data = data_] { return descriptiveTable(*data.ledger, *data.curves); }); });
    connect(work_, &BackgroundWork::failed, this, [this](const QString& message) { figure_->setPlaceholder(message); });
    form.follow([this] {
        if (const bool recordings = !form_.preview().recordings.empty(); recordings && part_->count() == Overview) {
            part_->addItem(tr("Spectra and maps"));
        } else if (!recordings) {
            part_->removeItem(Overview);
        }
    });
}

void SampleView::layOut() {
    part_->setAccessibleName(tr("Part of the sample shown"));
    part_->addItems({tr("Table of subjects"), tr("Flow diagram"), tr("Descriptive table")});
    part_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    leaveOut_->setText(tr("Leave out"));
    auto* bar = new QHBoxLayout;
    bar->addWidget(part_);
    bar->addStretch();
    for (QPushButton* const button : {recording_, leaveOut_, copy_, export_}) {
        bar->addWidget(button);
    }
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, theme::gap, 0, 0);
    column->addLayout(bar);
    column->addWidget(table_, 1);
    column->addWidget(figure_, 1);
    column->addWidget(note_);
}

void SampleView::setData(const DataSet& data, const std::string& variable) {
    if (data.ledger != data_.ledger) {
        overview_.reset();
    }
    if (data.input.paths != data_.input.paths) {
        chosen_.reset();
    }
    data_ = data;
    variable_ = variable;
    draw();
}

FigureWidget* SampleView::figure() const {
    return figure_->isHidden() ? nullptr : figure_;
}

void SampleView::draw() {
    const int part = part_->currentIndex();
    work_->cancel();
    for (QWidget* const control : std::initializer_list<QWidget*>{table_, export_, note_}) {
        control->setVisible(part == Subjects || part == Description);
    }
    copy_->setVisible(part == Description);
    leaveOut_->hide();
    recording_->hide();
    figure_->setVisible(part == Flow || part == Overview);
    if (part == Subjects) {
        note_->setText(
            tr("Click a row to see its curves, or a heading to sort. Tinted rows stand out or are excluded."));
        showSubjects(*table_, *data_.ledger);
        table_->selectKey(chosen_);
        drawChosen();
    } else if (part == Flow) {
        figure_->setFigure(flowFigure(*data_.ledger));
    } else if (part == Description) {
        const PaperTable described = descriptiveTable(*data_.ledger, *data_.curves);
        std::vector<ColumnLook> looks;
        std::ranges::for_each(described.table.columns,
                              [&](const std::string& name) { looks.push_back({name, qs(name)}); });
        note_->setText(qs(described.note));
        table_->sortByColumn(-1, Qt::AscendingOrder);
        table_->setTable(described.table, looks);
    } else {
        figure_->setFigure(overview_);
        figure_->setPlaceholder(tr("Reading the recordings…"));
        if (!overview_) {
            work_->start(
                [input = data_.input](const Task& task) { return overviewFigure(loadGroupSignals(input, task)); },
                [this](FigurePointer figure) { figure_->setFigure(overview_ = std::move(figure)); });
        }
    }
}

void SampleView::drawChosen() {
    const bool editable = chosen_ && form_.settings().paths == data_.input.paths;
    figure_->setVisible(chosen_.has_value());
    leaveOut_->setVisible(editable);
    recording_->setVisible(editable && !form_.preview().recordings.empty());
    if (chosen_) {
        leaveOut_->setText(std::ranges::count(form_.settings().excluded, chosen_->first) > 0 ? tr("Take back in")
                                                                                             : tr("Leave out"));
        figure_->setPlaceholder(tr("%1 is not among the prepared curves.").arg(qs(chosen_->first)));
        figure_->setFigure(personFigure(*data_.curves, variable_, chosen_->first, chosen_->second));
    }
}

void SampleView::exportTable() {
    const bool subjects = part_->currentIndex() == Subjects;
    saveExport(
        this, subjects ? tr("Subjects") : tr("Descriptive table"), tr("CSV table"), "csv", [subjects, data = data_] {
            return csvText(subjects ? ledgerTable(*data.ledger) : descriptiveTable(*data.ledger, *data.curves).table);
        });
}

} // namespace flingbn
