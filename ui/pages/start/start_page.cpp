#include "ui/pages/start/start_page.h"

#include "ui/document/preferences.h"
#include "ui/figures/figure_style.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDir>
#include <QGridLayout>
#include <QLabel>
#include <QPainter>
#include <QPushButton>

namespace flingbn {
namespace {

class DropZone : public QWidget {
protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(blend(theme::surface(), theme::accent(), 0.5), 1.5, Qt::DashLine));
        painter.setBrush(blend(theme::surface(), theme::accent(), 0.04));
        painter.drawRoundedRect(rect().adjusted(1, 1, -1, -1), 10, 10);
    }
};

/// A wide button with a name and a quieter line under it.
class CardButton : public QPushButton {
public:
    CardButton(const QString& name, const QString& detail) : QPushButton(withoutMnemonics(name)), name_(name) {
        setAccessibleDescription(detail);
        setToolTip(plainToolTip(detail));
        setCursor(Qt::PointingHandCursor);
        setAutoDefault(true);
    }

    QSize sizeHint() const override { return {100, 2 * fontMetrics().height() + 20}; }
    QSize minimumSizeHint() const override { return sizeHint(); }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(hasFocus() ? QPen(theme::accent(), 2) : QPen(theme::line()));
        painter.setBrush(blend(theme::surface(), theme::accent(), isDown() ? 0.14 : underMouse() ? 0.06 : 0));
        painter.drawRoundedRect(QRectF(rect()).adjusted(1.5, 1.5, -1.5, -1.5), 6, 6);
        const QRect line(14, 9, width() - 28, fontMetrics().height());
        painter.setPen(theme::mutedText());
        painter.drawText(line.translated(0, line.height() + 1),
                         fontMetrics().elidedText(accessibleDescription(), Qt::ElideMiddle, line.width()));
        QFont bold = font();
        bold.setBold(true);
        painter.setFont(bold);
        painter.setPen(theme::accent());
        painter.drawText(line, painter.fontMetrics().elidedText(name_, Qt::ElideMiddle, line.width()));
    }

private:
    QString name_;
};

} // namespace

StartPage::StartPage(QWidget* parent) : QWidget(parent), recent_(new QVBoxLayout), wants_(new QComboBox) {
    setAccessibleName("Start");
    setAutoFillBackground(true);
    setBackgroundRole(QPalette::Base);
    auto* icon = new QLabel;
    icon->setPixmap(QIcon(":/resources/flingbn.svg").pixmap(QSize(56, 56), devicePixelRatioF()));
    auto* names = new QVBoxLayout;
    names->setSpacing(0);
    names->addWidget(titleLabel("FLiNG-BN"));
    names->addWidget(noteLabel("Find which curves drive which, in EEG or in repeated measurements."));
    auto* heading = new QHBoxLayout;
    heading->setSpacing(12);
    heading->addWidget(icon);
    heading->addLayout(names, 1);
    auto* lists = new QHBoxLayout;
    lists->setSpacing(24);
    recent_->setSpacing(6);
    auto* content = new QWidget;
    content->setMaximumWidth(52 * fontMetrics().height());
    auto* column = new QVBoxLayout(content);
    column->setSpacing(20);
    column->addStretch(1);
    column->addLayout(heading);
    column->addLayout(buildAim());
    column->addWidget(buildDropZone());
    column->addLayout(lists);
    column->addStretch(2);
    lists->addLayout(buildExamples(), 1);
    lists->addLayout(recent_, 1);
    auto* row = new QHBoxLayout(this);
    row->addStretch(1);
    row->addWidget(content, 100);
    row->addStretch(1);
}

const Aim& StartPage::aim() const {
    return aims()[wants_->currentData().toInt()];
}

QLayout* StartPage::buildAim() {
    auto* has = new QComboBox;
    QLabel* const advice = noteLabel({});
    connect(wants_, &QComboBox::currentIndexChanged, advice, [this, advice] { advice->setText(aim().advice); });
    connect(has, &QComboBox::currentTextChanged, wants_, [this](const QString& kind) {
        wants_->clear();
        for (int k = 0; k < std::ssize(aims()); ++k) {
            if (kind == aims()[k].has) {
                wants_->addItem(aims()[k].wants, k);
            }
        }
    });
    for (const Aim& one : aims()) {
        if (has->findText(one.has) < 0) {
            has->addItem(one.has);
        }
    }
    has->setAccessibleName("What do you have?");
    wants_->setAccessibleName("What do you want to know?");
    auto* grid = new QGridLayout;
    grid->setVerticalSpacing(6);
    for (QComboBox* const box : {has, wants_}) {
        const int column = box == has ? 0 : 1;
        grid->addWidget(headingLabel(box->accessibleName()), 0, column);
        grid->addWidget(box, 1, column);
        grid->setColumnStretch(column, 1 + column);
    }
    grid->addWidget(advice, 2, 1);
    return grid;
}

QWidget* StartPage::buildDropZone() {
    auto* zone = new DropZone;
    auto* column = new QVBoxLayout(zone);
    column->setContentsMargins(24, 28, 24, 28);
    for (QLabel* label :
         {titleLabel("Drop files here"), noteLabel("Tables: CSV, Excel, OpenDocument, SPSS, Stata, SAS, R\n"
                                                   "Recordings: EDF, BDF, BrainVision, EEGLAB, FIF, BIDS and more")}) {
        label->setAlignment(Qt::AlignCenter);
        column->addWidget(label);
    }
    QPushButton* files = theme::primaryButton("Open files…");
    auto* folder = new QPushButton("Open a folder…");
    files->setAutoDefault(true);
    folder->setAutoDefault(true);
    connect(files, &QPushButton::clicked, this, &StartPage::filesWanted);
    connect(folder, &QPushButton::clicked, this, &StartPage::folderWanted);
    auto* buttons = new QHBoxLayout;
    buttons->addStretch();
    buttons->addWidget(files);
    buttons->addWidget(folder);
    buttons->addStretch();
    column->addSpacing(theme::gap);
    column->addLayout(buttons);
    return zone;
}

QVBoxLayout* StartPage::buildExamples() {
    auto* column = new QVBoxLayout;
    column->setSpacing(6);
    column->addWidget(headingLabel("Try a simulated example"));
    const auto add = [&](Example example, const QString& name, const QString& detail) {
        auto* card = new CardButton(name, detail);
        connect(card, &QPushButton::clicked, this, [this, example] { emit exampleChosen(example); });
        column->addWidget(card);
    };
    add(Example::Regions, "Brain regions", "Simulated: 32 people at rest, 19 channels");
    add(Example::Eeg, "EEG in two groups", "Simulated: 160 subjects, 19 channels");
    add(Example::Trial, "Clinic visits", "Simulated: 400 patients, an arm and an outcome");
    column->addStretch();
    return column;
}

void StartPage::showEvent(QShowEvent* /*event*/) {
    constexpr int mostShown = 4;
    while (const std::unique_ptr<QLayoutItem> item{recent_->takeAt(0)}) {
        delete item->widget();
    }
    recent_->addWidget(headingLabel("Recent analyses"));
    const QStringList paths = preferences::recentAnalyses().mid(0, mostShown);
    for (const QString& path : paths) {
        const QFileInfo file(path);
        auto* card = new CardButton(file.completeBaseName(), QDir::toNativeSeparators(file.absolutePath()));
        connect(card, &QPushButton::clicked, this, [this, path] { emit analysisChosen(path); });
        recent_->addWidget(card);
    }
    if (paths.isEmpty()) {
        recent_->addWidget(noteLabel("Analyses that you save will be listed here."));
    }
    recent_->addStretch();
}

} // namespace flingbn
