#include "ui/figures/flow_figure.h"

#include "core/results/sample_tables.h"
#include "ui/figures/lettering.h"

#include <QPainter>

namespace flingbn {
namespace {

/// Boxes and lines, placed from the top left corner for one width and size of font.
class FlowLayout {
public:
    FlowLayout(const SampleFlow& flow, double available, double em) : em_(em) {
        const double width = std::min(available - 2, 50 * em);
        const double left = (available - width) / 2;
        const double spine = left + (width - em) / 4;
        for (const SampleFlow::Stage& stage : flow.stages) {
            const bool end = &stage == &flow.stages.front() || &stage == &flow.stages.back();
            const double top = addBox(stage.left, left, height_, (width - em) / 2, end, false).bottom();
            height_ = top;
            if (&stage == &flow.stages.back()) {
                break;
            }
            height_ += 2 * em;
            if (!stage.removed.empty()) {
                std::vector<std::string> lines = stage.removed;
                lines.insert(lines.begin(), "Excluded");
                const QRectF side = addBox(lines, left + 0.36 * width, top + 0.8 * em, 0.64 * width, true, true);
                arrows_.emplace_back(spine, side.center().y(), side.left(), side.center().y());
                height_ = side.bottom() + em;
            }
            arrows_.emplace_back(spine, top, spine, height_);
        }
        addGroups(flow.groups, left, width, spine);
    }

    double height() const { return height_ + 1; }

    void paint(QPainter& painter, const FigureStyle& style) const {
        const QPen pen(style.ink(), style.hairline(), Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin);
        for (const Box& box : boxes_) {
            painter.setPen(pen);
            painter.setBrush(box.aside ? style.tone(0.05) : style.paper);
            painter.drawRect(box.area);
            double y = box.area.top() + 0.4 * em_;
            for (const auto& [text, bold, indent] : box.lines) {
                const Lettering lettering(em_, bold);
                lettering.draw(painter,
                               {box.aside ? box.area.left() + 0.6 * em_ + indent : box.area.center().x(),
                                y + lettering.lineHeight() / 2},
                               box.aside ? Qt::AlignLeft : Qt::AlignHCenter, text, style.ink());
                y += lettering.lineHeight();
            }
        }
        painter.setPen(pen);
        std::ranges::for_each(lines_, [&](const QLineF& line) { painter.drawLine(line); });
        for (const QLineF& arrow : arrows_) {
            const QPointF along = (arrow.p2() - arrow.p1()) * (0.55 * em_ / arrow.length());
            const QPointF across = QPointF(along.y(), -along.x()) * 0.45;
            painter.setPen(pen);
            painter.drawLine(arrow.p1(), arrow.p2() - along / 2);
            painter.setPen(Qt::NoPen);
            painter.setBrush(style.ink());
            painter.drawPolygon(QPolygonF({arrow.p2(), arrow.p2() - along + across, arrow.p2() - along - across}));
        }
    }

private:
    struct Line {
        QString text;
        bool bold = false;
        double indent = 0;
    };
    struct Box {
        QRectF area;
        bool aside = false;
        std::vector<Line> lines;
    };

    QRectF addBox(const std::vector<std::string>& texts, double left, double top, double width, bool headed,
                  bool aside) {
        Box& box = boxes_.emplace_back(Box{.aside = aside});
        for (const std::string& text : texts) {
            const bool bold = headed && &text == texts.data();
            double indent = 0;
            for (const QString& line : Lettering(em_, bold).wrapped(labelText(text), width - (aside ? 2.2 : 1) * em_)) {
                box.lines.push_back({line, bold, std::exchange(indent, em_)});
            }
        }
        return box.area = QRectF(left, top, width, box.lines.size() * Lettering(em_).lineHeight() + 0.8 * em_);
    }

    // Up to four groups stand side by side, and more in a list.
    void addGroups(const std::vector<std::vector<std::string>>& groups, double left, double width, double spine) {
        const double top = height_;
        if (groups.size() > 4) {
            std::vector<std::string> lines;
            lines.reserve(groups.size());
            for (const std::vector<std::string>& group : groups) {
                lines.push_back(group[0] + ": " + group[1] + (group.size() > 2 ? ", " + group[2] : ""));
            }
            arrows_.emplace_back(spine, top, spine, top + 2 * em_);
            height_ = addBox(lines, left, top + 2 * em_, width, false, true).bottom();
            return;
        }
        for (std::size_t g = 0; g < groups.size(); ++g) {
            const double each = (width + em_) / groups.size();
            const QRectF box = addBox(groups[g], left + g * each, top + 2.4 * em_, each - em_, true, false);
            lines_.insert(lines_.end(),
                          {{spine, top, spine, top + em_}, {spine, top + em_, box.center().x(), top + em_}});
            arrows_.emplace_back(box.center().x(), top + em_, box.center().x(), box.top());
            height_ = std::max(height_, box.bottom());
        }
    }

    double em_;
    double height_ = 1;
    std::vector<Box> boxes_;
    std::vector<QLineF> lines_;
    std::vector<QLineF> arrows_;
};

class FlowFigure : public Figure {
public:
    explicit FlowFigure(SampleFlow flow) : flow_(std::move(flow)) {}

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        double em = style.fontSize;
        while (em > 2 && FlowLayout(flow_, area.width(), em).height() > area.height() + 0.5) {
            em *= 0.95;
        }
        painter.save();
        painter.translate(area.topLeft());
        FlowLayout(flow_, area.width(), em).paint(painter, style);
        painter.restore();
    }
    double heightFor(double width, const FigureStyle& style) const override {
        return FlowLayout(flow_, width, style.fontSize).height();
    }
    bool keepsShape() const override { return true; }
    std::string caption() const override {
        return "The flow from the files to the analysed sample. Each exclusion is counted under the first reason that "
               "applied.";
    }
    NumberTable numbers() const override { return flow_.counts; }

private:
    SampleFlow flow_;
};

} // namespace

FigurePointer flowFigure(const Ledger& ledger) {
    return std::make_shared<FlowFigure>(sampleFlow(ledger));
}

} // namespace flingbn
