#include "ui/widgets/banner.h"

#include "ui/figures/figure_style.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QPushButton>

namespace flingbn {
namespace {

QColor colourOf(Banner::Tone tone) {
    switch (tone) {
    case Banner::Tone::Good:
        return theme::good();
    case Banner::Tone::Warning:
        return theme::warning();
    case Banner::Tone::Problem:
        return theme::danger();
    default:
        return theme::accent();
    }
}

} // namespace

Banner::Banner(QWidget* parent)
    : QWidget(parent), headline_(headingLabel()), detail_(plainLabel()), action_(new QPushButton) {
    auto* words = new QVBoxLayout;
    words->setSpacing(2);
    for (QLabel* label : {headline_, detail_}) {
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
        label->setMinimumWidth(1); // a long file name must not widen the window
        words->addWidget(label);
    }
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(theme::margin, theme::gap, theme::gap, theme::gap);
    row->addLayout(words, 1);
    row->addWidget(action_);
    connect(action_, &QPushButton::clicked, this, &Banner::actionClicked);
    hide();
}

void Banner::showMessage(Tone tone, const QString& headline, const QString& detail, const QString& action) {
    tone_ = tone;
    headline_->setText(headline);
    headline_->setVisible(!headline.isEmpty());
    detail_->setText(detail);
    detail_->setVisible(!detail.isEmpty());
    action_->setText(withoutMnemonics(action));
    action_->setVisible(!action.isEmpty());
    setAccessibleName(text());
    setVisible(!text().isEmpty());
    update();
}

void Banner::clear() {
    showMessage(Tone::Note, {});
}

QString Banner::text() const {
    return (headline_->text() + '\n' + detail_->text()).trimmed();
}

void Banner::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(blend(theme::surface(), colourOf(tone_), theme::isDark() ? 0.16 : 0.1));
    painter.drawRoundedRect(rect(), 5, 5);
    painter.setClipRect(0, 0, 4, height());
    painter.setBrush(colourOf(tone_));
    painter.drawRoundedRect(rect(), 5, 5);
}

} // namespace flingbn
