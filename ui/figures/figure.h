#pragma once

#include "core/results/number_table.h"
#include "ui/figures/figure_style.h"

#include <memory>

class QPainter;
class QPointF;
class QRectF;

namespace flingbn {

/// A part of a figure that has a name.
struct Pointed {
    enum class Kind { Nothing, Subject, Channel, Epoch, Component };

    Kind kind = Kind::Nothing;
    std::string name;
    int index = -1;
};

/// A picture that lays itself out for any size. It is painted the same way on screen and for export, in points
/// (1/72 inch). It never changes once made, so any thread may paint it.
class Figure {
public:
    virtual ~Figure() = default;

    /// Paints within `area`, over a background of style.paper. It must not rely on clipping, which SVG files lose.
    virtual void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const = 0;
    /// The height that suits a width.
    virtual double heightFor(double width, const FigureStyle& style) const = 0;
    /// The width below which it is better to stack panels than to set them side by side.
    virtual double leastWidth(const FigureStyle& style) const { return 14 * style.fontSize; }
    /// Whether it would leave any height beyond heightFor() empty.
    virtual bool keepsShape() const { return false; }
    /// What paint() would show at a point.
    virtual Pointed at(const QPointF& /*point*/, const QRectF& /*area*/, const FigureStyle& /*style*/) const {
        return {};
    }

    /// What a paper could print under it, with any warnings. Empty if it has none of its own.
    virtual std::string caption() const { return {}; }

    /// The numbers behind the picture.
    virtual NumberTable numbers() const = 0;
};

using FigurePointer = std::shared_ptr<const Figure>;

} // namespace flingbn
