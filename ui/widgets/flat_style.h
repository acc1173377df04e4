#pragma once

#include "ui/widgets/theme.h"

#include <QProxyStyle>

namespace flingbn {

/// Fusion with the application's palette and flat, rounded controls. A style rather than a style sheet, so that
/// widgets keep following their palettes and stay sharp at any scale.
class FlatStyle : public QProxyStyle {
public:
    static constexpr const char* primaryProperty = "primary";

    explicit FlatStyle(theme::Appearance appearance);

    using QProxyStyle::polish;
    void polish(QPalette& palette) override;
    void polish(QWidget* widget) override;
    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override;
    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override;
    void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                            const QWidget* widget) const override;
    QSize sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& size,
                           const QWidget* widget) const override;
    int pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const override;
    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* returned) const override;
    QRect subControlRect(ComplexControl control, const QStyleOptionComplex* option, SubControl part,
                         const QWidget* widget) const override;

private:
    theme::Appearance appearance_;
};

} // namespace flingbn
