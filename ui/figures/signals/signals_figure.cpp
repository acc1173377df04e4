#include "core/base/number_text.h"
#include "core/data/recording.h"
#include "core/data/variable_names.h"
#include "ui/figures/legend.h"
#include "ui/figures/lettering.h"
#include "ui/figures/plot_frame.h"
#include "ui/figures/series_painter.h"
#include "ui/figures/signals/signal_figures.h"

#include <QPainter>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace flingbn {
namespace {

constexpr int markColour = 1;

double finiteMean(std::span<const double> values) {
    double sum = 0;
    double count = 0;
    for (const double value : values) {
        sum += std::isfinite(value) ? value : 0;
        count += std::isfinite(value) ? 1 : 0;
    }
    return sum / std::max(1.0, count);
}

double largestSwing(std::span<const double> values) {
    const double mean = finiteMean(values);
    return std::accumulate(values.begin(), values.end(), 0.0,
                           [=](double most, double v) { return std::max(most, std::abs(v - mean)); });
}

class SignalsFigure : public Figure {
public:
    SignalsFigure(SignalPage page, double spacing)
        : page_(std::move(page)), names_(shownNames(page_.channels)), spacing_(spacing) {}

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        const QRectF box = traceBox(area, style);
        paintLegend(painter, area, legend(style), style);
        paintEpochs(painter, box, style);
        paintEvents(painter, box, style);
        const Lettering lettering(std::min(smallLettering(style).size(), 0.95 * rowHeight(box)));
        for (int c = 0; c < page_.values.rows(); ++c) {
            const double middle = box.top() + (c + 0.5) * rowHeight(box);
            const std::span<const double> values = page_.values.row(c);
            const double mean = finiteMean(values);
            const double scale =
                rowHeight(box) / (page_.channels[c].unit == microvolts ? spacing_ : 2 * largestSwing(values) + 1e-30);
            const QColor colour = page_.bad[c] != 0 ? style.colour(markColour) : style.tone(0.8);
            const QRectF row(box.left(), 0, toX(page_.seconds.from + values.size() / page_.rate, box) - box.left(), 0);
            paintTrace(
                painter, row, values,
                [&](double v) { return std::clamp(middle - scale * (v - mean), box.top(), box.bottom()); }, colour,
                style);
            lettering.draw(painter, {box.left() - 0.4 * style.fontSize, middle}, Qt::AlignRight,
                           lettering.elided(labelText(names_[c]), box.left() - area.left() - 0.4 * style.fontSize),
                           page_.bad[c] != 0 ? colour : style.ink());
        }
        const AxisTicks ticks = chooseTicks({{}, std::pair(page_.seconds.from, page_.seconds.to)}, box.width(),
                                            3 * style.fontSize, true, style);
        painter.setPen(QPen(style.tone(0.6), style.hairline()));
        painter.drawLine(box.bottomLeft(), box.bottomRight());
        for (std::size_t i = 0; i < ticks.values.size(); ++i) {
            smallLettering(style).draw(painter, {toX(ticks.values[i], box), box.bottom() + 0.8 * style.fontSize},
                                       Qt::AlignHCenter, ticks.texts[static_cast<qsizetype>(i)] + " s", style.ink());
        }
    }

    Pointed at(const QPointF& point, const QRectF& area, const FigureStyle& style) const override {
        const QRectF box = traceBox(area, style);
        if (point.y() < box.top() || point.y() >= box.bottom()) {
            return {};
        }
        if (const auto row = static_cast<int>((point.y() - box.top()) / rowHeight(box));
            point.x() < box.left() && row < std::ssize(names_)) {
            return {Pointed::Kind::Channel, page_.channels[row].name, row};
        }
        for (int e = 0; e < std::ssize(page_.epochs); ++e) {
            if (const Interval times = page_.epochs[e].seconds;
                point.x() >= toX(times.from, box) && point.x() < toX(times.to, box)) {
                return {Pointed::Kind::Epoch, "Epoch at " + significantText(times.from, 6) + " s", e};
            }
        }
        return {};
    }

    double heightFor(double /*width*/, const FigureStyle& style) const override {
        return (1.3 * names_.size() + 6) * style.fontSize;
    }

    NumberTable numbers() const override {
        NumberTable table{.columns = {"time"}};
        table.columns.insert(table.columns.end(), names_.begin(), names_.end());
        for (int i = 0; i < page_.values.columns(); ++i) {
            std::vector<NumberCell>& row = table.rows.emplace_back(1, page_.seconds.from + i / page_.rate);
            for (int c = 0; c < page_.values.rows(); ++c) {
                row.emplace_back(page_.values(c, i));
            }
        }
        return table;
    }

private:
    static QColor shade(bool dropped, const FigureStyle& style) {
        return blend(style.paper, style.colour(dropped ? markColour : 0), dropped ? 0.3 : 0.1);
    }

    Legend legend(const FigureStyle& style) const {
        Legend entries = {{labelText("Rows are " + significantText(spacing_, 3) + " µV apart")}};
        if (!page_.epochs.empty()) {
            entries.push_back(patchEntry("Epoch", shade(false, style)));
        }
        entries.push_back(patchEntry("Bad or rejected", shade(true, style)));
        return entries;
    }

    QRectF traceBox(const QRectF& area, const FigureStyle& style) const {
        return area.adjusted(5 * style.fontSize, 1.4 * style.fontSize, -style.fontSize,
                             -1.4 * style.fontSize - legendHeight(legend(style), area.width(), style));
    }

    double rowHeight(const QRectF& box) const { return box.height() / std::max(1, page_.values.rows()); }

    double toX(double time, const QRectF& box) const {
        return box.left() +
               box.width() *
                   std::clamp((time - page_.seconds.from) / (page_.seconds.to - page_.seconds.from), 0.0, 1.0);
    }

    void paintEpochs(QPainter& painter, const QRectF& box, const FigureStyle& style) const {
        const auto fill = [&](Interval times, double inset, const QColor& colour) {
            painter.fillRect(QRectF(QPointF(toX(times.from, box) + inset, box.top()),
                                    QPointF(toX(times.to, box) - inset, box.bottom())),
                             colour);
        };
        for (const bool dropped : {false, true}) {
            for (const SignalPage::Mark& epoch : page_.epochs) {
                if (epoch.dropped == dropped) {
                    fill(epoch.seconds, 0.75, shade(dropped, style));
                }
            }
        }
        std::ranges::for_each(page_.gaps, [&](Interval gap) {
            fill(gap, -0.5, gap.to > gap.from ? shade(true, style) : style.tone(0.5));
        });
    }

    void paintEvents(QPainter& painter, const QRectF& box, const FigureStyle& style) const {
        const Lettering lettering = smallLettering(style);
        double free = box.left() - 1;
        for (const SignalPage::Mark& event : page_.events) {
            const double x = toX(event.seconds.from, box);
            painter.setPen(QPen(style.colour(0), style.hairline()));
            painter.drawLine(QPointF(x, box.top() - 0.2 * style.fontSize), QPointF(x, box.bottom()));
            if (x > free) {
                const QString name = lettering.elided(labelText(event.name),
                                                      std::min(10 * style.fontSize, box.right() + style.fontSize - x));
                lettering.draw(painter, {x, box.top() - 0.75 * style.fontSize}, Qt::AlignLeft, name, style.colour(0));
                free = x + lettering.width(name) + 0.4 * style.fontSize;
            }
        }
    }

    SignalPage page_;
    std::vector<std::string> names_;
    double spacing_;
};

} // namespace

FigurePointer signalsFigure(SignalPage page, double spacing) {
    return std::make_shared<SignalsFigure>(std::move(page), spacing);
}

double usualSpacing(const SignalPage& page) {
    std::vector<double> swings = {0};
    for (int c = 0; c < page.values.rows(); ++c) {
        swings.insert(swings.end(), page.channels[c].unit == microvolts ? 1 : 0, largestSwing(page.values.row(c)));
    }
    std::ranges::sort(swings);
    const double swing = swings[swings.size() / 2];
    if (!std::isnormal(swing)) {
        return 100;
    }
    const double decade = std::pow(10, std::floor(std::log10(swing)));
    return decade * (swing <= decade ? 1 : swing <= 2 * decade ? 2 : swing <= 5 * decade ? 5 : 10);
}

void paintTrace(QPainter& painter, const QRectF& box, std::span<const double> values,
                const std::function<double(double)>& toY, const QColor& colour, const FigureStyle& style) {
    const auto stride =
        static_cast<std::size_t>(1 + values.size() / std::max(1.0, box.width() * (style.onScreen ? 1 : 4)));
    // A pen of one pixel takes Qt's quick path, which is ten times as fast.
    painter.setPen(QPen(colour, style.onScreen ? 0 : 0.6 * style.hairline()));
    QPolygonF line;
    for (std::size_t start = 0; start < values.size(); start += stride) {
        const std::span<const double> part = values.subspan(start, std::min(stride, values.size() - start));
        const auto [lowest, highest] = std::ranges::minmax_element(part);
        for (const auto extreme : {std::min(lowest, highest), std::max(lowest, highest)}) {
            if (std::isfinite(*extreme)) {
                line << QPointF(box.left() + box.width() * (start + (extreme - part.begin())) / values.size(),
                                toY(*extreme));
            } else {
                paintLongLine(painter, std::exchange(line, {}));
            }
        }
    }
    paintLongLine(painter, line);
}

} // namespace flingbn
