#include "ui/pages/fit/trace_charts.h"

#include "ui/figures/figure_style.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QChartView>
#include <QEvent>
#include <QGraphicsLayout>
#include <QLabel>
#include <QLineSeries>
#include <QValueAxis>
#include <array>
#include <cmath>

namespace flingbn {
namespace {

constexpr int mostChains = 8;

/// The lowest and highest point of each run of `stride` iterations, which is all that a column of pixels can show.
QList<QPointF> reduced(const std::vector<TracePoint>& trace, float TracePoint::* member, int stride) {
    QList<QPointF> points;
    for (auto first = trace.begin(); first != trace.end();) {
        const auto end = first + std::min<std::ptrdiff_t>(stride, trace.end() - first);
        const auto [low, high] = std::ranges::minmax_element(first, end, {}, member);
        for (const auto point : {std::min(low, high), std::max(low, high)}) {
            const QPointF place(static_cast<double>(point - trace.begin() + 1), (*point).*member);
            if (std::isfinite(place.y()) && (points.isEmpty() || points.back().x() < place.x())) {
                points.append(place);
            }
        }
        first = end;
    }
    return points;
}

/// 1, 2 or 5 times a power of ten, and at least `rough`.
double roundStep(double rough) {
    const double power = std::pow(10, std::floor(std::log10(rough)));
    return power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
}

void setTicks(QValueAxis& axis, double low, double high, double step) {
    // Dynamic ticks are counted out over the range, so the two must never be badly matched, even between the calls.
    axis.setTickInterval(std::max(step, axis.tickInterval()));
    axis.setRange(low, high);
    axis.setTickAnchor(std::ceil(low / step) * step);
    axis.setTickInterval(step);
    axis.setLabelFormat(QString("%.%1f").arg(std::clamp(static_cast<int>(-std::floor(std::log10(step))), 0, 6)));
}

} // namespace

class TraceCharts::Chart : public QChartView {
public:
    Chart(const TracedQuantity& quantity, bool lowest) : quantity_(quantity), lowest_(lowest) {
        setAccessibleName(QString("Trace: ") + quantity.label);
        setFrameShape(QFrame::NoFrame);
        setFocusPolicy(Qt::NoFocus);
        setAcceptDrops(false);
        chart()->legend()->hide();
        chart()->setBackgroundVisible(false);
        chart()->setMargins({});
        chart()->layout()->setContentsMargins(0, 0, 0, 0);
        chart()->setMinimumSize(1, 1);
        chart()->addAxis(x_, Qt::AlignBottom);
        chart()->addAxis(y_, Qt::AlignLeft);
        for (QValueAxis* axis : {x_, y_}) {
            axis->setTickType(QValueAxis::TicksDynamic);
            axis->setTickInterval(1);
            axis->setTruncateLabels(false);
            axis->setGridLineVisible(axis == y_);
            axis->setLabelsVisible(axis == y_ || lowest);
        }
        for (QLineSeries*& line : lines_) {
            line = new QLineSeries;
            chart()->addSeries(line);
            line->attachAxis(x_);
            line->attachAxis(y_);
        }
        recolour();
    }

    void plot(const std::vector<const std::vector<TracePoint>*>& bySlot, int iterations, int warmup) {
        warmupShare_ = static_cast<double>(warmup) / iterations;
        const int stride = std::max(1, iterations / std::max(100, static_cast<int>(chart()->plotArea().width())));
        std::size_t longest = 0;
        for (int slot = 0; slot < mostChains; ++slot) {
            const QList<QPointF> points =
                bySlot[slot] ? reduced(*bySlot[slot], quantity_.member, stride) : QList<QPointF>();
            if (points != lines_[slot]->points()) {
                lines_[slot]->replace(points);
            }
            longest = std::max(longest, bySlot[slot] ? bySlot[slot]->size() : 0);
        }
        setTicks(*x_, 0, iterations, roundStep(iterations / 5.0));
        // Until a chain has left warm-up, its later half stands in.
        scaleFrom(static_cast<double>(longest > static_cast<std::size_t>(warmup) ? warmup : longest / 2));
        viewport()->update();
    }

    int pointCount() const {
        int count = 0;
        for (const QLineSeries* line : lines_) {
            count += line->count();
        }
        return count;
    }

    QSize sizeHint() const override { return {300, 100}; }
    QSize minimumSizeHint() const override { return {200, 3 * fontMetrics().height()}; }

protected:
    void resizeEvent(QResizeEvent* event) override {
        QChartView::resizeEvent(event);
        // Fixed margins keep the four plots aligned while their labels change.
        const int line = fontMetrics().height();
        chart()->setPlotArea(QRectF(rect()).adjusted(4.2 * line, line + 6, -line, lowest_ ? -line - 12 : -4));
        chart()->layout()->invalidate(); // The axes do not follow by themselves.
    }

    void changeEvent(QEvent* event) override {
        QChartView::changeEvent(event);
        if (event->type() == QEvent::PaletteChange) {
            recolour();
        }
    }

    void drawBackground(QPainter* painter, const QRectF& exposed) override {
        painter->fillRect(exposed, theme::surface());
        QRectF area = chart()->plotArea();
        painter->setFont(font());
        painter->setPen(theme::text());
        painter->drawText(QPointF(area.left(), area.top() - 5), quantity_.member == &TracePoint::logPosterior
                                                                    ? "How well the model fits (log posterior)"
                                                                    : quantity_.label);
        area.setWidth(area.width() * warmupShare_);
        painter->fillRect(area, blend(theme::surface(), theme::text(), 0.07));
    }

private:
    void scaleFrom(double firstIteration) {
        double low = std::numeric_limits<double>::infinity();
        double high = -low;
        for (const QLineSeries* line : lines_) {
            for (const QPointF point : line->points()) {
                low = point.x() > firstIteration ? std::min(low, point.y()) : low;
                high = point.x() > firstIteration ? std::max(high, point.y()) : high;
            }
        }
        y_->setLabelsVisible(low <= high);
        y_->setGridLineVisible(low <= high);
        if (low > high) {
            return;
        }
        const bool counts = quantity_.member == &TracePoint::edgeCount;
        const double pad = std::max({0.1 * (high - low), 1e-5 * std::abs(high), counts ? 1.0 : 1e-5});
        setTicks(*y_, low - pad, high + pad, std::max(counts ? 1.0 : 0.0, roundStep((high - low + 2 * pad) / 5)));
    }

    void recolour() {
        QFont small = font();
        small.setPointSizeF(0.85 * small.pointSizeF());
        for (QValueAxis* axis : {x_, y_}) {
            axis->setLabelsFont(small);
            axis->setLabelsColor(theme::mutedText());
            axis->setLinePen(QPen(theme::line(), 1));
            axis->setGridLinePen(QPen(theme::line(), 1));
        }
        const FigureStyle style = screenStyle(*this);
        for (int slot = 0; slot < mostChains; ++slot) {
            lines_[slot]->setPen(QPen(style.colour(slot), 0)); // Wider pens paint several times slower.
        }
    }

    TracedQuantity quantity_;
    bool lowest_;
    double warmupShare_ = 0;
    QValueAxis* x_ = new QValueAxis;
    QValueAxis* y_ = new QValueAxis;
    std::array<QLineSeries*, mostChains> lines_ = {};
};

TraceCharts::TraceCharts(QWidget* parent) : QWidget(parent), caption_(noteLabel()) {
    setAccessibleName("Traces");
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(2);
    // The number of edges leads, as the one that needs no explaining.
    for (const int index : {1, 2, 3, 0}) {
        const TracedQuantity& quantity = tracedQuantities[index];
        const bool lowest = index == 0;
        column->addWidget(charts_.emplace_back(new Chart(quantity, lowest)), lowest ? 6 : 5);
    }
    caption_->setAlignment(Qt::AlignCenter);
    column->addWidget(caption_);
    redrawDelay_.setSingleShot(true);
    redrawDelay_.setInterval(220); // Painting takes time from the chains.
    connect(&redrawDelay_, &QTimer::timeout, this, &TraceCharts::redraw);
}

void TraceCharts::showFit(const Fit& fit) {
    iterations_ = std::max(1, fit.settings.iterations);
    warmup_ = fit.settings.warmup();
    traces_.clear();
    for (const Chain& chain : fit.chains) {
        traces_[chain.number] = chain.trace;
    }
    redraw();
}

void TraceCharts::append(const std::vector<TraceUpdate>& updates) {
    for (const TraceUpdate& update : updates) {
        std::vector<TracePoint>& trace = traces_[update.chain];
        trace.resize(update.firstIteration);
        trace.insert(trace.end(), update.points.begin(), update.points.end());
    }
    if (!updates.empty() && !redrawDelay_.isActive()) {
        redrawDelay_.start();
    }
}

int TraceCharts::pointCount() const {
    int count = 0;
    for (const Chart* chart : charts_) {
        count += chart->pointCount();
    }
    return count;
}

void TraceCharts::showEvent(QShowEvent* /*event*/) {
    redraw();
}

void TraceCharts::redraw() {
    if (!isVisible()) {
        return;
    }
    // A chain keeps its slot, and so its colour, until a later one takes it.
    std::vector<const std::vector<TracePoint>*> bySlot(mostChains);
    for (const auto& [number, trace] : traces_) {
        bySlot[number % mostChains] = &trace;
    }
    for (Chart* chart : charts_) {
        chart->plot(bySlot, iterations_, warmup_);
    }
    // A network from single trials has no noise to trace.
    charts_[2]->setHidden(!traces_.empty() && !traces_.begin()->second.empty() &&
                          traces_.begin()->second.back().noise == 0);
    caption_->setText(
        std::ssize(traces_) > mostChains
            ? QString("Each line is one independent run, or chain (the last %1 of %2). The shaded start is not used.")
                  .arg(mostChains)
                  .arg(traces_.size())
            : "Each line is one independent run, or chain. The shaded start is not used.");
}

} // namespace flingbn
