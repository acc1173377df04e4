#include "ui/figures/figure_style.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace flingbn {
namespace {

QColor along(std::span<const QRgb> stops, double share) {
    const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
    return blend(QColor(stops[below]), QColor(stops[below + 1]), place - static_cast<double>(below));
}

} // namespace

QColor blend(const QColor& from, const QColor& to, double share) {
    const auto mix = [share](int a, int b) { return static_cast<int>(std::lround(a + (b - a) * share)); };
    return {mix(from.red(), to.red()), mix(from.green(), to.green()), mix(from.blue(), to.blue())};
}

QColor FigureStyle::ink() const {
    return dark ? QColor(232, 234, 237) : QColor(0, 0, 0);
}

QColor FigureStyle::tone(double strength) const {
    return blend(paper, ink(), strength);
}

// After Okabe and Ito's palette. The first two also differ in lightness, so that two groups survive printing in grey.
QColor FigureStyle::colour(int index) const {
    constexpr std::array<QRgb, 8> onLight = {0x0061a0, 0xe69100, 0x009e73, 0xcc79a7,
                                             0x56b4e9, 0xd55e00, 0xb8ab1e, 0x555555};
    constexpr std::array<QRgb, 8> onDark = {0x56a8e9, 0xf5b233, 0x2cc49a, 0xe097c0,
                                            0xaadcf8, 0xf07a32, 0xf0e442, 0xb0b0b0};
    return index < 0 ? tone(0.5) : QColor((dark ? onDark : onLight)[index % onLight.size()]);
}

QColor FigureStyle::sequential(double share) const {
    const QRgb empty = tone(0.04).rgb();
    return along(dark ? std::array<QRgb, 4>{empty, 0x24608f, 0x56a8e9, 0xd9eefc}
                      : std::array<QRgb, 4>{empty, 0x9ccae8, 0x2f84bf, 0x08305c},
                 share);
}

QColor FigureStyle::diverging(double share) const {
    const QRgb middle = tone(0.03).rgb();
    return along(dark ? std::array<QRgb, 5>{0x9cd2f7, 0x2f78b0, middle, 0xb5552f, 0xfdb48f}
                      : std::array<QRgb, 5>{0x14508c, 0x7db6da, middle, 0xee9a78, 0xa51c26},
                 (share + 1) / 2);
}

double FigureStyle::hairline() const {
    constexpr double onePixel = 0.75;
    return onScreen ? onePixel : std::clamp(fontSize / 16, 0.35, 1.0);
}

} // namespace flingbn
