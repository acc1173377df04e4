#include "ui/widgets/page.h"

#include "ui/widgets/banner.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QStackedWidget>

namespace flingbn {

Page::Page(const QString& title, QWidget* parent) : QWidget(parent), stack_(new QStackedWidget) {
    setAccessibleName(title);
    auto* filled = new QWidget;
    auto* columns = new QHBoxLayout(filled);
    columns->setContentsMargins({});
    columns->setSpacing(0);
    columns->addWidget(buildMiddle(title), 1);
    columns->addWidget(theme::divider(Qt::Vertical));
    columns->addWidget(buildSide());
    stack_->addWidget(filled);
    stack_->addWidget(buildEmptyState());
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(stack_);
}

QWidget* Page::buildMiddle(const QString& title) {
    QWidget* middle = theme::surfaceWidget();
    QLabel* heading = titleLabel(title);
    heading->setWordWrap(false);
    subtitle_ = noteLabel();
    subtitle_->setMinimumWidth(1);
    header_ = new QHBoxLayout;
    header_->addWidget(heading);
    header_->addSpacing(theme::gap);
    header_->addWidget(subtitle_, 1);
    banner_ = new Banner;
    middle_ = new QVBoxLayout(middle);
    middle_->setContentsMargins(theme::margin, 12, theme::margin, 12);
    middle_->addLayout(header_);
    middle_->addWidget(banner_);
    return middle;
}

QWidget* Page::buildSide() {
    settings_ = new SettingsPanel;
    settings_->setContentsMargins(theme::margin, theme::margin, theme::margin, theme::gap);
    auto* scroller = new QScrollArea;
    scroller->setAccessibleName("Settings");
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setFocusPolicy(Qt::NoFocus);
    scroller->setWidgetResizable(true);
    scroller->setWidget(settings_);
    footer_ = new QVBoxLayout;
    footer_->setSpacing(theme::gap);
    footer_->setContentsMargins(theme::margin, theme::gap, theme::margin, 12);
    auto* side = new QWidget;
    side->setFixedWidth(std::max(304, 19 * fontMetrics().height()));
    auto* layout = new QVBoxLayout(side);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(scroller, 1);
    layout->addLayout(footer_);
    return side;
}

QWidget* Page::buildEmptyState() {
    QWidget* empty = theme::surfaceWidget();
    emptyHeadline_ = titleLabel();
    emptyAdvice_ = noteLabel();
    emptyButton_ = theme::primaryButton({});
    connect(emptyButton_, &QPushButton::clicked, this, [this] { emit stepRequested(next_); });
    auto* column = new QVBoxLayout;
    column->setSpacing(12);
    column->addStretch(4);
    for (QLabel* label : {emptyHeadline_, emptyAdvice_}) {
        label->setAlignment(Qt::AlignCenter);
        label->setFixedWidth(30 * fontMetrics().height());
        column->addWidget(label);
    }
    column->addWidget(emptyButton_, 0, Qt::AlignHCenter);
    column->addStretch(5);
    auto* row = new QHBoxLayout(empty);
    row->addStretch();
    row->addLayout(column);
    row->addStretch();
    return empty;
}

void Page::setContent(QWidget* content) {
    middle_->addWidget(content, 1);
}

void Page::addNotice(QWidget* notice) {
    middle_->insertWidget(middle_->indexOf(banner_), notice);
}

void Page::setSubtitle(const QString& text) {
    subtitle_->setText(text);
}

void Page::addHeaderWidget(QWidget* widget) {
    header_->addWidget(widget);
}

void Page::addFooterWidget(QWidget* widget) {
    footer_->addWidget(widget);
}

void Page::showEmpty(const QString& headline, const QString& advice, const QString& button, Step next) {
    emptyHeadline_->setText(headline);
    emptyAdvice_->setText(advice);
    emptyButton_->setText(withoutMnemonics(button));
    emptyButton_->setVisible(!button.isEmpty());
    next_ = next;
    stack_->setCurrentIndex(1);
}

void Page::showContent() {
    stack_->setCurrentIndex(0);
}

} // namespace flingbn
