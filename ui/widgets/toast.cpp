#include "ui/widgets/toast.h"

#include "ui/widgets/theme.h"

#include <QPainter>

namespace flingbn {
namespace {

constexpr int padding = 16;

} // namespace

Toast::Toast(QWidget* parent) : QWidget(parent) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    lifetime_.setSingleShot(true);
    connect(&lifetime_, &QTimer::timeout, this, &QWidget::hide);
    hide();
}

void Toast::showMessage(const QString& text) {
    setAccessibleName(text);
    const QRect room = parentWidget()->rect();
    resize(std::min(fontMetrics().horizontalAdvance(text) + 2 * padding + 2, room.width() * 2 / 3),
           fontMetrics().height() + padding);
    move(room.center().x() - width() / 2, room.bottom() - height() - 2 * padding);
    raise();
    show();
    update();
    lifetime_.start(4000);
}

void Toast::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(theme::text());
    painter.drawRoundedRect(rect(), 6, 6);
    painter.setPen(theme::surface());
    painter.drawText(rect(), Qt::AlignCenter,
                     fontMetrics().elidedText(accessibleName(), Qt::ElideMiddle, width() - 2 * padding));
}

} // namespace flingbn
