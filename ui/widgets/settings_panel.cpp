#include "ui/widgets/settings_panel.h"

#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QAbstractButton>
#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QStyleOption>
#include <QStylePainter>

namespace flingbn {
namespace {

class FoldButton : public QAbstractButton {
public:
    explicit FoldButton(const QString& heading) : heading_(heading) {
        setText(withoutMnemonics(heading));
        setCheckable(true);
        setCursor(Qt::PointingHandCursor);
        QFont bold = font();
        bold.setBold(true);
        setFont(bold);
    }

    QSize sizeHint() const override { return {100, fontMetrics().height() + 2 * theme::gap}; }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QStylePainter painter(this);
        painter.fillRect(0, 0, width(), 1, theme::line());
        const QRect line = rect().adjusted(0, theme::gap, 0, 0);
        painter.drawText(line, Qt::AlignVCenter, fontMetrics().elidedText(heading_, Qt::ElideRight, width() - 20));
        QStyleOptionFocusRect option;
        option.initFrom(this);
        option.rect = line;
        if (hasFocus()) {
            painter.drawPrimitive(QStyle::PE_FrameFocusRect, option);
        }
        option.rect.setLeft(width() - 18);
        painter.drawPrimitive(isChecked() ? QStyle::PE_IndicatorArrowDown : QStyle::PE_IndicatorArrowRight, option);
    }

private:
    QString heading_;
};

QWidget* labelled(QBoxLayout::Direction direction, const QString& text, QWidget* control, const QString& toolTip) {
    auto* row = new QWidget;
    auto* layout = new QBoxLayout(direction, row);
    layout->setContentsMargins({});
    layout->setSpacing(direction == QBoxLayout::TopToBottom ? 3 : theme::gap);
    layout->addWidget(plainLabel(text), direction == QBoxLayout::TopToBottom ? 0 : 1);
    layout->addWidget(control);
    if (auto* combo = qobject_cast<QComboBox*>(control)) {
        // Otherwise its longest item decides the column's width.
        combo->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        combo->setMinimumContentsLength(8);
    }
    row->setToolTip(plainToolTip(toolTip));
    control->setAccessibleName(text);
    control->setAccessibleDescription(toolTip);
    return row;
}

} // namespace

SettingsPanel::SettingsPanel(QWidget* parent) : QWidget(parent), column_(new QVBoxLayout(this)) {
    column_->setContentsMargins({});
    column_->setSpacing(theme::gap);
    column_->addStretch(0);
}

QLabel* SettingsPanel::addHeading(const QString& text) {
    QLabel* label = headingLabel(text);
    label->setContentsMargins(0, column_->count() > 1 ? theme::gap : 0, 0, 0);
    label->setIndent(0);
    addWidget(label);
    return label;
}

QWidget* SettingsPanel::addRow(const QString& label, QWidget* control, const QString& toolTip) {
    QWidget* row = labelled(QBoxLayout::TopToBottom, label, control, toolTip);
    addWidget(row);
    return row;
}

QWidget* SettingsPanel::addInlineRow(const QString& label, QWidget* control, const QString& toolTip) {
    control->setMinimumWidth(std::max(control->minimumWidth(), 116));
    QWidget* row = labelled(QBoxLayout::LeftToRight, label, control, toolTip);
    addWidget(row);
    return row;
}

void SettingsPanel::addWidget(QWidget* widget, int stretch) {
    column_->insertWidget(column_->count() - 1, widget, stretch);
    // The closing spacer takes the spare height, unless a widget has asked for it.
    bool claimed = false;
    for (int index = 0; index + 1 < column_->count(); ++index) {
        claimed = claimed || column_->stretch(index) > 0;
    }
    column_->setStretch(column_->count() - 1, claimed ? 0 : 1);
}

QLabel* SettingsPanel::addNote(const QString& text) {
    QLabel* label = noteLabel(text);
    label->setMinimumWidth(1);
    addWidget(label);
    return label;
}

SettingsPanel* SettingsPanel::addFold(const QString& heading, bool open) {
    auto* fold = new QWidget;
    auto* button = new FoldButton(heading);
    auto* panel = new SettingsPanel;
    auto* layout = new QVBoxLayout(fold);
    layout->setContentsMargins({});
    layout->addWidget(button);
    layout->addWidget(panel);
    button->setChecked(open);
    panel->setVisible(open);
    connect(button, &QAbstractButton::toggled, panel, &QWidget::setVisible);
    addWidget(fold);
    return panel;
}

} // namespace flingbn
