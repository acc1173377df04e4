#include "ui/widgets/export_dialog.h"

#include "core/data/view_names.h"
#include "ui/figures/caption.h"
#include "ui/figures/figure_file.h"
#include "ui/figures/figure_style.h"
#include "ui/figures/legibility.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QGridLayout>
#include <QGuiApplication>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QSpinBox>
#include <algorithm>

namespace flingbn {

/// The exported page on a grey ground.
class PagePreview : public QWidget {
public:
    void setPage(QImage page) {
        page_ = std::move(page);
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.fillRect(rect(), blend(theme::surface(), theme::text(), 0.12));
        if (page_.isNull()) {
            return;
        }
        const QSize room = (size() - QSize(2 * theme::margin, 2 * theme::margin)) * devicePixelRatioF();
        QImage scaled = page_.scaled(room, Qt::KeepAspectRatio, Qt::SmoothTransformation);
        scaled.setDevicePixelRatio(devicePixelRatioF());
        const QSize spare = (size() - scaled.deviceIndependentSize().toSize()) / 2;
        painter.drawImage(spare.width(), spare.height(), scaled);
    }

private:
    QImage page_;
};

namespace {

struct Rendering {
    QImage page;
    QSizeF millimetres;
    std::string advice;
    Legibility text;
};

QDoubleSpinBox* measureBox(const QString& unit, double step) {
    auto* box = new QDoubleSpinBox;
    box->setSuffix(" " + unit);
    box->setDecimals(1);
    box->setSingleStep(step);
    box->setKeyboardTracking(false);
    return box;
}

bool isBitmap(ImageFormat format) {
    return format == ImageFormat::Png || format == ImageFormat::Tiff;
}

} // namespace

ExportDialog::ExportDialog(FigurePointer figure, QString name, QWidget* parent)
    : QDialog(parent), figure_(std::move(figure)), name_(std::move(name)), rendering_(new BackgroundWork(this)),
      preview_(new PagePreview), advice_(new Banner), caption_(noteLabel()) {
    setWindowTitle(tr("Export figure"));
    preview_->setAccessibleName(tr("Preview"));
    preview_->setMinimumSize(360, 260);
    caption_->setAlignment(Qt::AlignCenter);
    auto* left = new QVBoxLayout;
    left->setSpacing(theme::gap);
    left->addWidget(preview_, 1);
    left->addWidget(caption_);
    left->addWidget(advice_);
    left->addWidget(buildCaption());
    auto* middle = new QHBoxLayout;
    middle->addLayout(left, 1);
    middle->addWidget(buildControls(), 0, Qt::AlignTop);
    auto* whole = new QVBoxLayout(this);
    whole->setContentsMargins(theme::margin, theme::margin, theme::margin, theme::margin);
    whole->setSpacing(theme::margin);
    whole->addLayout(middle, 1);
    whole->addLayout(buildButtons());
    resize(940, 660);

    connectControls();
    connect(rendering_, &BackgroundWork::failed, this,
            [this](const QString& message) { advice_->showMessage(Banner::Tone::Problem, message); });
    const ExportChoicesKeeper* const keeper = exportChoicesKeeper(parent);
    ExportChoices last = keeper != nullptr ? keeper->exportChoices() : ExportChoices();
    last.heightMm.reset(); // A height chosen for another figure would not suit this one.
    ExportDialog::keepExportChoices(last);
    preset_->setFocus();
}

// Hiding confirms a number being typed, which must not wait until only the QDialog is left.
ExportDialog::~ExportDialog() {
    hide();
}

QWidget* ExportDialog::buildControls() {
    preset_ = new QComboBox;
    preset_->addItem(tr("Any"));
    for (const JournalPreset preset : {JournalPreset::Nature, JournalPreset::Plos, JournalPreset::Elsevier}) {
        preset_->addItem(qs(rulesOf(preset).name));
    }
    format_ = new QComboBox;
    format_->addItems({tr("PDF (vector)"), tr("SVG (vector)"), tr("PNG (image)"), tr("TIFF (image)")});
    columns_ = new QComboBox;
    columns_->addItems({tr("One column"), tr("Full page width")});
    columns_->setPlaceholderText(tr("Other"));
    width_ = measureBox(tr("mm"), 1);
    height_ = measureBox(tr("mm"), 1);
    suitHeight_ = new QCheckBox(tr("Height to suit the figure"));
    font_ = measureBox(tr("pt"), 0.5);
    dpi_ = new QSpinBox;
    dpi_->setSuffix(tr(" dpi"));
    dpi_->setSingleStep(50);
    dpi_->setKeyboardTracking(false);

    auto* panel = new SettingsPanel;
    panel->setFixedWidth(240);
    panel->addRow(tr("Journal"), preset_, tr("Keeps the size, text and resolution within the journal's rules."));
    panel->addRow(tr("Format"), format_, tr("PDF and SVG stay sharp at any size, and their text can be edited."));
    panel->addRow(tr("Size"), columns_);
    panel->addInlineRow(tr("Width"), width_);
    panel->addInlineRow(tr("Height"), height_);
    panel->addWidget(suitHeight_);
    panel->addInlineRow(tr("Text size"), font_);
    panel->addInlineRow(tr("Resolution"), dpi_, tr("For PNG and TIFF. PDF and SVG have no pixels."));
    for (QAbstractSpinBox* box : panel->findChildren<QAbstractSpinBox*>()) {
        box->installEventFilter(this);
    }
    return panel;
}

QWidget* ExportDialog::buildCaption() {
    QString text = qs(figure_->caption());
    if (const ExportChoicesKeeper* const keeper = exportChoicesKeeper(parentWidget()); text.isEmpty()) {
        text = (name_ + ". " + (keeper != nullptr ? keeper->exportWarning() : QString())).trimmed();
    }
    words_ = new QPlainTextEdit(text);
    words_->setAccessibleName(tr("Caption"));
    words_->setTabChangesFocus(true);
    words_->setFixedHeight(4 * fontMetrics().lineSpacing() + 8);
    printWords_ = new QCheckBox(tr("Print the caption under the figure"));
    auto* copy = new QPushButton(tr("Copy the caption"));
    copy->setAutoDefault(false);
    connect(copy, &QPushButton::clicked, this,
            [this] { QGuiApplication::clipboard()->setText(words_->toPlainText()); });
    connect(printWords_, &QCheckBox::toggled, this, [this] { keepExportChoices(choices_); });
    connect(words_, &QPlainTextEdit::textChanged, this, [this] {
        if (printWords_->isChecked()) {
            keepExportChoices(choices_);
        }
    });
    auto* box = new QWidget;
    auto* grid = new QGridLayout(box);
    grid->setContentsMargins({});
    grid->addWidget(words_, 0, 0, 1, 2);
    grid->addWidget(printWords_, 1, 0);
    grid->addWidget(copy, 1, 1, Qt::AlignRight);
    return box;
}

FigurePointer ExportDialog::printed() const {
    return printWords_->isChecked() ? withPrintedCaption(figure_, words_->toPlainText().toStdString()) : figure_;
}

QLayout* ExportDialog::buildButtons() {
    auto* copy = new QPushButton(tr("&Copy to clipboard"));
    auto* numbers = new QPushButton(tr("Export the &numbers…"));
    auto* cancel = new QPushButton(tr("Cancel"));
    QPushButton* const exportButton = theme::primaryButton(tr("&Export…"));
    connect(copy, &QPushButton::clicked, this, [this] {
        remember();
        copyFigure(this, printed());
    });
    connect(numbers, &QPushButton::clicked, this, [this] { exportNumbers(this, figure_, name_); });
    connect(cancel, &QPushButton::clicked, this, &QDialog::reject);
    connect(exportButton, &QPushButton::clicked, this, &ExportDialog::save);
    auto* row = new QHBoxLayout;
    row->setSpacing(theme::gap);
    for (QPushButton* button : {copy, numbers, cancel, exportButton}) {
        row->addWidget(button);
    }
    row->insertStretch(2);
    exportButton->setDefault(true);
    return row;
}

// Enter exports, except that it first confirms a number being typed, so that its preview can be seen.
bool ExportDialog::eventFilter(QObject* watched, QEvent* event) {
    auto* const box = qobject_cast<QAbstractSpinBox*>(watched);
    if (box != nullptr && event->type() == QEvent::KeyPress) {
        const int key = static_cast<QKeyEvent*>(event)->key();
        auto* const field = box->findChild<QLineEdit*>();
        if ((key == Qt::Key_Return || key == Qt::Key_Enter) && field->isModified()) {
            box->interpretText();
            box->selectAll();
            field->setModified(false);
            return true;
        }
    }
    return QDialog::eventFilter(watched, event);
}

void ExportDialog::connectControls() {
    const auto on = [this](auto* control, auto signal, auto change) {
        connect(control, signal, this, [this, change] {
            if (!showing_) {
                ExportChoices changed = choices_;
                change(changed);
                keepExportChoices(changed);
            }
        });
    };
    on(preset_, &QComboBox::currentIndexChanged, [this](ExportChoices& c) {
        c = withPreset(c, static_cast<JournalPreset>(preset_->currentIndex()));
        c.dpi = std::max(c.dpi, rulesOf(c.preset).advisedDpi);
    });
    on(format_, &QComboBox::currentIndexChanged,
       [this](ExportChoices& c) { c.format = static_cast<ImageFormat>(format_->currentIndex()); });
    on(columns_, &QComboBox::currentIndexChanged,
       [this](ExportChoices& c) { c.widthMm = rulesOf(c.preset).usualWidths[std::max(0, columns_->currentIndex())]; });
    on(width_, &QDoubleSpinBox::valueChanged, [this](ExportChoices& c) { c.widthMm = width_->value(); });
    on(height_, &QDoubleSpinBox::valueChanged, [this](ExportChoices& c) { c.heightMm = height_->value(); });
    on(suitHeight_, &QCheckBox::toggled, [this](ExportChoices& c) {
        c.heightMm = suitHeight_->isChecked() ? std::nullopt : std::optional(height_->value());
    });
    on(font_, &QDoubleSpinBox::valueChanged, [this](ExportChoices& c) { c.fontPoints = font_->value(); });
    on(dpi_, &QSpinBox::valueChanged, [this](ExportChoices& c) { c.dpi = dpi_->value(); });
}

void ExportDialog::keepExportChoices(const ExportChoices& choices) {
    choices_ = withinRules(choices);
    if (const PresetRules rules = rulesOf(choices_.preset); rules.onlyThatFormat) {
        choices_.format = rules.format;
    }
    showChoices();
    renderPreview();
}

void ExportDialog::showChoices() {
    showing_ = true;
    const PresetRules rules = rulesOf(choices_.preset);
    preset_->setCurrentIndex(static_cast<int>(choices_.preset));
    format_->setCurrentIndex(static_cast<int>(choices_.format));
    format_->setEnabled(!rules.onlyThatFormat);
    const auto usual = std::ranges::find(rules.usualWidths, choices_.widthMm);
    columns_->setCurrentIndex(usual == rules.usualWidths.end() ? -1
                                                               : static_cast<int>(usual - rules.usualWidths.begin()));
    width_->setRange(rules.leastWidth, rules.mostWidth);
    width_->setValue(choices_.widthMm);
    height_->setRange(rules.leastHeight, rules.mostHeight);
    height_->setValue(pageSize(*printed(), choices_).height() / pointsPerMm);
    suitHeight_->setChecked(!choices_.heightMm);
    font_->setRange(rules.smallestFont, rules.largestFont);
    font_->setValue(choices_.fontPoints);
    dpi_->setRange(rules.leastDpi, rules.mostDpi);
    dpi_->setValue(choices_.dpi);
    dpi_->parentWidget()->setEnabled(isBitmap(choices_.format));
    showing_ = false;
}

void ExportDialog::renderPreview() {
    const double longerSide = 1400 * devicePixelRatioF();
    const auto render = [figure = printed(), choices = choices_, longerSide](const Task& task) {
        const QSizeF points = pageSize(*figure, choices);
        QImage page = figureImage(*figure, choices, 72 * longerSide / std::max(points.width(), points.height()));
        task.check();
        return Rendering{std::move(page), points / pointsPerMm, legibilityAdvice(*figure, choices),
                         measureLegibility(*figure, choices)};
    };
    rendering_->start(render, [this](Rendering rendering) {
        preview_->setPage(std::move(rendering.page));
        const QSizeF size = rendering.millimetres;
        const QSize pixels = (size * choices_.dpi / 25.4).toSize();
        caption_->setText(
            tr("%L1 × %L2 mm").arg(size.width(), 0, 'g', 4).arg(size.height(), 0, 'g', 4) +
            (isBitmap(choices_.format) ? tr(", %1 × %2 pixels").arg(pixels.width()).arg(pixels.height()) : QString()) +
            (rendering.text.texts.isEmpty()
                 ? QString()
                 : tr(". The smallest text is %L1 pt.").arg(rendering.text.smallestFont, 0, 'f', 1)));
        if (rendering.advice.empty()) {
            advice_->clear();
        } else {
            advice_->showMessage(Banner::Tone::Warning, tr("Check before you export"), qs(rendering.advice));
        }
    });
}

void ExportDialog::remember() {
    if (ExportChoicesKeeper* const keeper = exportChoicesKeeper(parentWidget())) {
        keeper->keepExportChoices(choices_);
    }
}

void ExportDialog::save() {
    remember();
    const QString extension = qs(nameOf(formatNames, choices_.format));
    saveExport(
        this, name_, extension.toUpper(), extension,
        [figure = printed(), choices = choices_] { return figureFile(*figure, choices); }, [this] { accept(); });
}

} // namespace flingbn
