#include "ui/figures/legibility.h"

#include "core/base/number_text.h"
#include "ui/figures/figure_file.h"

#include <QPaintEngine>
#include <QPainter>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

class TextGauge : public QPaintEngine {
public:
    explicit TextGauge(const QRectF& page) : QPaintEngine(AllFeatures), page_(page) {}

    bool begin(QPaintDevice*) override { return true; }
    bool end() override { return true; }
    void updateState(const QPaintEngineState&) override {}
    void drawPixmap(const QRectF&, const QPixmap&, const QRectF&) override {}
    void drawPath(const QPainterPath&) override {}
    void drawPolygon(const QPointF*, int, PolygonDrawMode) override {}
    void drawPolygon(const QPoint*, int, PolygonDrawMode) override {}
    Type type() const override { return User; }

    void drawTextItem(const QPointF& baseline, const QTextItem& item) override {
        const QTransform& transform = painter()->transform();
        const double em = item.font().pixelSize();
        const double size = em * std::sqrt(std::abs(transform.determinant()));
        found.smallestFont = found.texts.isEmpty() ? size : std::min(found.smallestFont, size);
        found.largestFont = std::max(found.largestFont, size);
        found.texts << item.text();
        // From the top of the capitals to most of a descender, less the blank at each end of a run.
        const QRectF ink(baseline.x() + 0.03 * em, baseline.y() - 0.73 * em, item.width() - 0.06 * em, 0.9 * em);
        const QPolygonF outline = transform.map(QPolygonF(ink));
        const QRectF box = outline.boundingRect();
        if (!page_.contains(box)) {
            found.clipped << item.text();
        }
        const auto touches = [&](const QPolygonF& other) {
            return other.boundingRect().intersects(box) && other.intersects(outline);
        };
        if (std::ranges::any_of(outlines_, touches)) {
            found.overlapping << item.text();
        }
        outlines_.push_back(outline);
    }

    Legibility found;

private:
    QRectF page_;
    std::vector<QPolygonF> outlines_;
};

class GaugeDevice : public QPaintDevice {
public:
    explicit GaugeDevice(TextGauge& gauge) : gauge_(gauge) {}
    QPaintEngine* paintEngine() const override { return &gauge_; }

protected:
    int metric(PaintDeviceMetric metric) const override {
        if (metric == PdmDevicePixelRatio || metric == PdmDevicePixelRatioScaled) {
            return metric == PdmDevicePixelRatio ? 1 : static_cast<int>(devicePixelRatioFScale());
        }
        return metric == PdmWidth || metric == PdmHeight ? 10000 : 72;
    }

private:
    TextGauge& gauge_;
};

} // namespace

Legibility measureLegibility(const Figure& figure, const ExportChoices& choices) {
    TextGauge gauge(QRectF({0, 0}, pageSize(figure, choices)));
    GaugeDevice device(gauge);
    {
        QPainter painter(&device);
        paintPage(painter, figure, choices);
    }
    return gauge.found;
}

std::string legibilityAdvice(const Figure& figure, const ExportChoices& choices) {
    const Legibility found = measureLegibility(figure, choices);
    const double floor = printStyle(choices).smallestFont;
    const PresetRules rules = rulesOf(choices.preset);
    if (rules.onlyThatFormat && choices.format != rules.format) {
        return rules.name + " takes only TIFF or EPS. Export as TIFF.";
    }
    if ((choices.format == ImageFormat::Png || choices.format == ImageFormat::Tiff) &&
        2 * choices.dpi < rules.advisedDpi) {
        return rules.name + " asks for " + std::to_string(rules.advisedDpi) + " dpi for line drawings, and " +
               std::to_string(rules.advisedDpi / 2) + " for lines over shades.";
    }
    if (!found.overlapping.isEmpty()) {
        return "The label \"" + found.overlapping.front().toStdString() +
               "\" overlaps another. Make the figure larger or the text smaller, or move any dragged nodes apart.";
    }
    if (!found.clipped.isEmpty()) {
        return "The text \"" + found.clipped.front().toStdString() +
               "\" does not fit. Make the figure larger or the text smaller.";
    }
    if (!found.texts.isEmpty() && found.smallestFont < floor - 0.01) {
        const std::string limit =
            choices.preset == JournalPreset::Custom
                ? " pt that is legible in print"
                : " pt that " + rules.name + (rules.smallestFont < floor ? " advises" : " asks for");
        return "To keep the labels apart they were set in " + fixedText(std::floor(10 * found.smallestFont) / 10, 1) +
               " pt, below the " + numberText(floor) + limit + ". Make the figure larger.";
    }
    return {};
}

} // namespace flingbn
