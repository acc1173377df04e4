#include "ui/widgets/figure_widget.h"

#include "ui/widgets/exporting.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QContextMenuEvent>
#include <QFontInfo>
#include <QMenu>
#include <QMouseEvent>
#include <QPainter>
#include <QToolButton>
#include <QToolTip>

namespace flingbn {
namespace {

constexpr int buttonSize = 24;
constexpr double margin = 3;

// Three dots, painted rather than set in a font so that they are centred at any scale.
class MenuButton : public QToolButton {
public:
    using QToolButton::QToolButton;

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const QRectF box = QRectF(rect()).adjusted(1, 1, -1, -1);
        if (hasFocus() || underMouse()) {
            painter.setPen(hasFocus() ? theme::accent() : theme::line());
            painter.setBrush(theme::surface());
            painter.drawRoundedRect(box, 4, 4);
        }
        painter.setPen(Qt::NoPen);
        painter.setBrush(theme::mutedText());
        for (const double shift : {-5, 0, 5}) {
            painter.drawEllipse(box.center() + QPointF(0, shift), 1.4, 1.4);
        }
    }
};

} // namespace

FigureStyle screenStyle(const QWidget& widget) {
    const double size = 0.92 * QFontInfo(widget.font()).pixelSize() / pixelsPerPoint;
    return {.fontSize = size,
            .smallestFont = 0.7 * size,
            .dark = theme::isDark(),
            .onScreen = true,
            .paper = theme::surface()};
}

FigureWidget::FigureWidget(const QString& name, QWidget* parent)
    : QWidget(parent), button_(new MenuButton(this)), menu_(new QMenu(this)) {
    setAccessibleName(name);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMouseTracking(true);
    menu_->addAction(tr("&Export figure…"), this, &FigureWidget::exportFigure);
    menu_->addAction(tr("&Copy figure"), this, [this] { copyFigure(this, figure_); });
    menu_->addAction(tr("Export its &numbers…"), this, [this] { exportNumbers(this, figure_, accessibleName()); });
    button_->setAccessibleName(tr("Export or copy: %1").arg(name));
    button_->setToolTip(tr("Export or copy this figure"));
    button_->setAttribute(Qt::WA_Hover);
    connect(button_, &QToolButton::clicked, this,
            [this] { menu_->popup(button_->mapToGlobal(button_->rect().bottomLeft())); });
    updateButton();
}

void FigureWidget::setFigure(FigurePointer figure) {
    figure_ = std::move(figure);
    updateButton();
    redraw();
}

void FigureWidget::setPlaceholder(const QString& text) {
    placeholder_ = text;
    update();
}

void FigureWidget::exportFigure() {
    openExportDialog(this, figure_, accessibleName());
}

QSize FigureWidget::sizeHint() const {
    return {420, 280};
}

QSize FigureWidget::minimumSizeHint() const {
    return {160, 120};
}

void FigureWidget::redraw() {
    stale_ = true;
    update();
}

QRectF FigureWidget::figureArea() const {
    return QRectF(QPointF(), QSizeF(size()) / pixelsPerPoint).adjusted(margin, margin, -3 * margin, -margin);
}

void FigureWidget::paintFigure(QPainter& painter) {
    figure_->paint(painter, figureArea(), screenStyle(*this));
}

void FigureWidget::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (!figure_) {
        painter.fillRect(rect(), theme::surface());
        painter.setPen(theme::mutedText());
        painter.drawText(rect().adjusted(theme::margin, 0, -theme::margin, 0), Qt::AlignCenter | Qt::TextWordWrap,
                         placeholder_);
        return;
    }
    const QSize pixels = (QSizeF(size()) * devicePixelRatioF()).toSize();
    if (picture_.size() != pixels) {
        picture_ = QPixmap(pixels);
        stale_ = true;
    }
    if (std::exchange(stale_, false)) {
        picture_.setDevicePixelRatio(devicePixelRatioF());
        picture_.fill(theme::surface());
        QPainter onPicture(&picture_);
        onPicture.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
        onPicture.scale(pixelsPerPoint, pixelsPerPoint);
        paintFigure(onPicture);
    }
    painter.fillRect(rect(), theme::surface()); // At a fractional scale the picture can fall a pixel short.
    painter.drawPixmap(0, 0, picture_);
}

bool FigureWidget::event(QEvent* event) {
    if (event->type() == QEvent::ContextMenu && figure_) {
        menu_->popup(static_cast<QContextMenuEvent*>(event)->globalPos());
        return true;
    }
    if (figure_ && (event->type() == QEvent::MouseMove || event->type() == QEvent::MouseButtonRelease)) {
        followPointer(*static_cast<QMouseEvent*>(event));
    } else if (event->type() == QEvent::Resize) {
        updateButton();
    } else if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) {
        redraw();
    }
    return QWidget::event(event);
}

Pointed FigureWidget::partAt(const QPointF& point) const {
    return figure_ ? figure_->at(point / pixelsPerPoint, figureArea(), screenStyle(*this)) : Pointed();
}

void FigureWidget::followPointer(const QMouseEvent& event) {
    const Pointed part = partAt(event.position());
    const bool named = part.kind != Pointed::Kind::Nothing;
    if (std::exchange(naming_, named) || named) {
        setCursor(named && hint_ ? Qt::PointingHandCursor : Qt::ArrowCursor);
        QToolTip::showText(event.globalPosition().toPoint(),
                           named ? plainToolTip(hint_ ? hint_(part) : qs(part.name)) : QString(), this);
    }
    if (named && event.button() == Qt::LeftButton) {
        QToolTip::hideText();
        emit partClicked(part);
    }
}

void FigureWidget::updateButton() {
    button_->setGeometry(width() - buttonSize, 0, buttonSize, buttonSize);
    button_->setVisible(figure_ != nullptr);
}

} // namespace flingbn
