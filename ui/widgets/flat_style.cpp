#include "ui/widgets/flat_style.h"

#include "ui/figures/figure_style.h"

#include <QAbstractSpinBox>
#include <QComboBox>
#include <QCoreApplication>
#include <QKeyEvent>
#include <QPainter>
#include <QStyleOption>
#include <array>

namespace flingbn {
namespace {

constexpr double radius = 5;
constexpr int controlHeight = 28;

struct Colours {
    QRgb window, base, text, muted, line, outline, accent, link;
};
constexpr Colours lightColours{0xf3f5f7, 0xffffff, 0x1c2430, 0x5b6675, 0xdde1e7, 0xb9c1cc, 0x1f63b8, 0x1f63b8};
constexpr Colours darkColours{0x23272e, 0x1a1d22, 0xe6e9ee, 0xa0a9b6, 0x383e48, 0x555d6a, 0x3273c9, 0x7db2f5};

// Keeps a wheel that is scrolling the settings from changing the values that it passes over. It also leaves
// Ctrl+E to the Export command, where X11 would take it for the end of the line.
class InputGuard : public QObject {
public:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() == QEvent::ShortcutOverride) {
            return static_cast<QKeyEvent*>(event)->keyCombination() == (Qt::CTRL | Qt::Key_E);
        }
        if (event->type() != QEvent::Wheel || static_cast<QWidget*>(watched)->hasFocus()) {
            return false;
        }
        event->ignore();
        return true;
    }
};

// Lets either a point or a comma be typed as the decimal mark, whatever the locale.
class DecimalMarkFilter : public QObject {
public:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() != QEvent::KeyPress) {
            return false;
        }
        const auto& key = *static_cast<QKeyEvent*>(event);
        const QString mark = static_cast<QWidget*>(watched)->locale().decimalPoint();
        if (key.text() == mark || (key.text() != "." && key.text() != ",")) {
            return false;
        }
        QKeyEvent replacement(QEvent::KeyPress, key.key(), key.modifiers(), mark);
        return QCoreApplication::sendEvent(watched, &replacement);
    }
};

bool has(const QStyleOption& option, QStyle::State state) {
    return (option.state & state) == state;
}

bool isPrimary(const QStyleOption& option, const QWidget* widget) {
    return widget && widget->property(FlatStyle::primaryProperty).toBool() && has(option, QStyle::State_Enabled);
}

void drawBox(QPainter& painter, const QRectF& box, const QColor& fill, const QColor& edge, double width = 1,
             double corner = radius) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(edge, width));
    painter.setBrush(fill);
    painter.drawRoundedRect(box.adjusted(width / 2, width / 2, -width / 2, -width / 2), corner, corner);
    painter.restore();
}

void drawStroke(QPainter& painter, const std::array<QPointF, 3>& points, const QColor& colour) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colour, 1.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.drawPolyline(points.data(), 3);
    painter.restore();
}

// `towards` is a unit step in the direction that the chevron points.
void drawChevron(QPainter& painter, const QRectF& box, QPointF towards, const QColor& colour) {
    const QPointF across(3.4 * towards.y(), 3.4 * towards.x());
    const QPointF back = box.center() - 1.7 * towards;
    drawStroke(painter, {back - across, box.center() + 1.7 * towards, back + across}, colour);
}

QColor edgeOf(const QStyleOption& option) {
    return option.palette.color(has(option, QStyle::State_Enabled) ? QPalette::Mid : QPalette::Midlight);
}

void drawField(QPainter& painter, const QStyleOption& option) {
    const bool focus = has(option, QStyle::State_HasFocus);
    drawBox(painter, option.rect, option.palette.base().color(), focus ? theme::accent() : edgeOf(option),
            focus ? 2 : 1);
}

void drawButton(QPainter& painter, const QStyleOption& option, bool primary) {
    const bool down = has(option, QStyle::State_Sunken) || has(option, QStyle::State_On);
    const bool hover = has(option, QStyle::State_MouseOver | QStyle::State_Enabled);
    const QColor rest = option.palette.color(primary ? QPalette::Highlight : QPalette::Button);
    const QColor fill = blend(rest, theme::text(), down ? 0.16 : hover ? 0.07 : 0);
    if (has(option, QStyle::State_HasFocus | QStyle::State_KeyboardFocusChange)) {
        drawBox(painter, option.rect, fill, primary ? theme::text() : theme::accent(), 2);
    } else {
        drawBox(painter, option.rect, fill, primary ? fill : edgeOf(option));
    }
}

void drawTick(QPainter& painter, const QStyleOption& option, bool round) {
    QRectF box(0, 0, 15, 15);
    box.moveCenter(QRectF(option.rect).center());
    box.moveTopLeft(box.topLeft().toPoint());
    const bool marked = has(option, QStyle::State_On) || has(option, QStyle::State_NoChange);
    const QColor strong = has(option, QStyle::State_Enabled) ? option.palette.highlight().color() : edgeOf(option);
    drawBox(painter, box, marked ? strong : option.palette.base().color(), marked ? strong : edgeOf(option), 1,
            round ? 7.5 : 3);
    const QPointF centre = box.center();
    if (marked && round) {
        drawBox(painter, box.adjusted(4.5, 4.5, -4.5, -4.5), Qt::white, Qt::white, 1, 3);
    } else if (has(option, QStyle::State_NoChange)) {
        drawStroke(painter, {centre - QPointF(3, 0), centre, centre + QPointF(3, 0)}, Qt::white);
    } else if (marked) {
        drawStroke(painter, {centre + QPointF(-3.5, 0.3), centre + QPointF(-1, 2.8), centre + QPointF(3.5, -2.6)},
                   Qt::white);
    }
}

void drawProgress(QPainter& painter, const QStyleOptionProgressBar& option) {
    QRectF track(option.rect.x(), option.rect.center().y() - 2, option.rect.width(), 6);
    drawBox(painter, track, theme::line(), theme::line(), 1, 3);
    if (option.maximum > option.minimum && option.progress > option.minimum) {
        track.setWidth(
            std::max(6.0, track.width() * (option.progress - option.minimum) / (option.maximum - option.minimum)));
        drawBox(painter, track, theme::accent(), theme::accent(), 1, 3);
    }
}

void drawUnderlined(QPainter& painter, const QRect& box, const QColor& colour, int thickness) {
    painter.fillRect(box.adjusted(0, box.height() - thickness, 0, 0), colour);
}

} // namespace

FlatStyle::FlatStyle(theme::Appearance appearance) : QProxyStyle("Fusion"), appearance_(appearance) {}

// Qt passes the system's palette through here whenever it changes.
void FlatStyle::polish(QPalette& palette) {
    const bool dark = appearance_ == theme::Appearance::System ? palette.window().color().lightness() < 128
                                                               : appearance_ == theme::Appearance::Dark;
    const Colours& colours = dark ? darkColours : lightColours;
    palette = QPalette(QColor(colours.window), QColor(colours.window));
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, colours.text);
        palette.setColor(QPalette::Disabled, role, blend(colours.text, colours.window, 0.55));
    }
    palette.setColor(QPalette::Base, colours.base);
    palette.setColor(QPalette::AlternateBase, blend(colours.base, colours.window, 0.7));
    palette.setColor(QPalette::ToolTipBase, colours.base);
    palette.setColor(QPalette::Button, dark ? blend(colours.window, colours.text, 0.07) : QColor(colours.base));
    palette.setColor(QPalette::Disabled, QPalette::Button, colours.window);
    palette.setColor(QPalette::PlaceholderText, colours.muted);
    palette.setColor(QPalette::Midlight, colours.line);
    palette.setColor(QPalette::Mid, colours.outline);
    palette.setColor(QPalette::Highlight, colours.accent);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, colours.link);
    palette.setColor(QPalette::LinkVisited, colours.link);
}

void FlatStyle::polish(QWidget* widget) {
    QProxyStyle::polish(widget);
    if (qobject_cast<QAbstractSpinBox*>(widget) || qobject_cast<QComboBox*>(widget)) {
        static InputGuard guard;
        widget->setFocusPolicy(Qt::StrongFocus);
        widget->installEventFilter(&guard);
    }
    if (widget->inherits("QDoubleSpinBox")) {
        static DecimalMarkFilter filter;
        widget->installEventFilter(&filter);
    }
}

void FlatStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                              const QWidget* widget) const {
    switch (element) {
    case PE_PanelButtonCommand:
        return drawButton(*painter, *option, isPrimary(*option, widget));
    case PE_PanelLineEdit:
        if (const auto* frame = qstyleoption_cast<const QStyleOptionFrame*>(option); frame && frame->lineWidth > 0) {
            return drawField(*painter, *option);
        }
        if (widget &&
            (qobject_cast<QAbstractSpinBox*>(widget->parent()) || qobject_cast<QComboBox*>(widget->parent()))) {
            return;
        }
        break;
    case PE_Frame:
        return drawBox(*painter, option->rect, Qt::transparent,
                       has(*option, State_HasFocus | State_KeyboardFocusChange) ? theme::accent() : theme::line(), 1,
                       0);
    case PE_FrameTabWidget:
    case PE_FrameTabBarBase:
        return;
    case PE_FrameFocusRect:
        if (has(*option, State_KeyboardFocusChange) && !(widget && widget->inherits("QPushButton"))) {
            drawBox(*painter, option->rect, Qt::transparent, theme::accent(), 1, 3);
        }
        return;
    case PE_IndicatorCheckBox:
    case PE_IndicatorItemViewItemCheck:
    case PE_IndicatorRadioButton:
        return drawTick(*painter, *option, element == PE_IndicatorRadioButton);
    case PE_IndicatorArrowDown:
        return drawChevron(*painter, option->rect, {0, 1}, theme::mutedText());
    case PE_IndicatorArrowRight:
        return drawChevron(*painter, option->rect, {1, 0}, theme::mutedText());
    default:
        break;
    }
    QProxyStyle::drawPrimitive(element, option, painter, widget);
}

void FlatStyle::drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                            const QWidget* widget) const {
    if (const auto* button = qstyleoption_cast<const QStyleOptionButton*>(option);
        button && element == CE_PushButtonLabel && isPrimary(*option, widget)) {
        QStyleOptionButton light = *button;
        light.palette.setColor(QPalette::ButtonText, Qt::white);
        QProxyStyle::drawControl(element, &light, painter, widget);
    } else if (const auto* bar = qstyleoption_cast<const QStyleOptionProgressBar*>(option);
               bar && element == CE_ProgressBar) {
        drawProgress(*painter, *bar);
    } else if (element == CE_HeaderSection || element == CE_HeaderEmptyArea) {
        painter->fillRect(option->rect, option->palette.window());
        drawUnderlined(*painter, option->rect, theme::line(), 1);
    } else if (element == CE_TabBarTabShape) {
        const bool chosen = has(*option, State_Selected);
        drawUnderlined(*painter, option->rect, chosen ? theme::accent() : theme::line(), chosen ? 3 : 1);
    } else if (element != CE_Splitter) {
        QProxyStyle::drawControl(element, option, painter, widget);
    }
}

void FlatStyle::drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                                   const QWidget* widget) const {
    const auto part = [&](SubControl which) { return subControlRect(control, option, which, widget); };
    const QColor mark = has(*option, State_Enabled) ? theme::mutedText() : theme::line();
    if (control == CC_ComboBox) {
        drawField(*painter, *option);
        drawChevron(*painter, part(SC_ComboBoxArrow), {0, 1}, mark);
    } else if (const auto* spin = qstyleoption_cast<const QStyleOptionSpinBox*>(option)) {
        drawField(*painter, *option);
        if (spin->buttonSymbols != QAbstractSpinBox::NoButtons) {
            drawChevron(*painter, part(SC_SpinBoxUp).translated(-1, 1), {0, -1}, mark);
            drawChevron(*painter, part(SC_SpinBoxDown).translated(-1, -1), {0, 1}, mark);
        }
    } else if (control == CC_Slider) {
        const QPointF middle = QRectF(part(SC_SliderHandle)).center();
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->fillRect(QRectF(option->rect.left(), middle.y() - 1.5, option->rect.width(), 3),
                          option->palette.mid());
        painter->setPen(QPen(theme::accent(), has(*option, State_HasFocus) ? 3 : 2));
        painter->setBrush(theme::surface());
        painter->drawEllipse(middle, 5.5, 5.5);
        painter->restore();
    } else if (control == CC_ScrollBar) {
        painter->fillRect(option->rect, option->palette.window());
        const QColor thumb = has(*option, State_MouseOver) ? theme::mutedText() : option->palette.mid().color();
        drawBox(*painter, part(SC_ScrollBarSlider).adjusted(3, 3, -3, -3), thumb, thumb, 1, 3);
    } else {
        QProxyStyle::drawComplexControl(control, option, painter, widget);
    }
}

QSize FlatStyle::sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& size,
                                  const QWidget* widget) const {
    const QSize usual = QProxyStyle::sizeFromContents(type, option, size, widget);
    switch (type) {
    case CT_PushButton:
        return (usual + QSize(14, 0)).expandedTo({0, controlHeight + 2});
    case CT_ComboBox:
    case CT_SpinBox:
    case CT_LineEdit:
        return (usual + QSize(6, 0)).expandedTo({0, controlHeight});
    case CT_ItemViewItem:
    case CT_TabBarTab:
        return usual + QSize(0, 4);
    default:
        return usual;
    }
}

int FlatStyle::pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const {
    switch (metric) {
    case PM_ScrollBarExtent:
        return 12;
    case PM_IndicatorWidth:
    case PM_IndicatorHeight:
    case PM_ExclusiveIndicatorWidth:
    case PM_ExclusiveIndicatorHeight:
        return 16;
    case PM_LayoutHorizontalSpacing:
    case PM_LayoutVerticalSpacing:
    case PM_SplitterWidth:
        return theme::gap;
    default:
        return QProxyStyle::pixelMetric(metric, option, widget);
    }
}

int FlatStyle::styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                         QStyleHintReturn* returned) const {
    if (hint == SH_DialogButtonBox_ButtonsHaveIcons || hint == SH_ComboBox_Popup || hint == SH_EtchDisabledText) {
        return 0;
    }
    return hint == SH_Table_GridLineColor ? static_cast<int>(theme::line().rgb())
                                          : QProxyStyle::styleHint(hint, option, widget, returned);
}

QRect FlatStyle::subControlRect(ComplexControl control, const QStyleOptionComplex* option, SubControl part,
                                const QWidget* widget) const {
    const QRect usual = QProxyStyle::subControlRect(control, option, part, widget);
    const bool editField = (control == CC_ComboBox && part == SC_ComboBoxEditField) ||
                           (control == CC_SpinBox && part == SC_SpinBoxEditField);
    return editField ? usual.adjusted(3, 0, 0, 0) : usual;
}

} // namespace flingbn
