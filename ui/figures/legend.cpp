#include "ui/figures/legend.h"

#include "ui/figures/lettering.h"

#include <QPainter>
#include <algorithm>

namespace flingbn {
namespace {

// In units of the font's size.
constexpr double arrowWidth = 2.1;
constexpr double symbolGap = 0.45;
constexpr double entryGap = 1.3;
constexpr double rowHeight = 1.4;
constexpr double topGap = 0.4;

struct Piece {
    const LegendEntry* entry; ///< Null on the further lines of a long entry.
    QString text;
    double indent;
    double width;
};

struct Row {
    std::vector<Piece> pieces;
    double width = 0;
};

/// Of the spare entries it takes only the first `spares`.
std::vector<Row> flowWith(const Legend& legend, double width, const Lettering& lettering, bool breaks,
                          std::ptrdiff_t spares) {
    std::vector<Row> rows;
    const double gap = entryGap * lettering.size();
    for (const LegendEntry& entry : legend) {
        if (entry.spare && spares-- <= 0) {
            continue;
        }
        const double indent = entry.symbol ? (entry.symbolWidth + symbolGap) * lettering.size() : 0;
        const QStringList lines = lettering.wrapped(entry.text, width - indent);
        for (qsizetype i = 0; i < lines.size(); ++i) {
            const double needed = indent + lettering.width(lines[i]);
            const bool beside = lines.size() == 1 && !(breaks && entry.startsRow) && !rows.empty() &&
                                rows.back().width + gap + needed <= width;
            Row& row = beside ? rows.back() : rows.emplace_back();
            row.width += needed + (beside ? gap : 0);
            row.pieces.push_back({i == 0 ? &entry : nullptr, lines[i], indent, needed});
        }
    }
    return rows;
}

std::vector<Row> flow(const Legend& legend, double width, const Lettering& lettering) {
    constexpr std::size_t mostRows = 2;
    const std::ptrdiff_t spares = std::ranges::count_if(legend, &LegendEntry::spare);
    std::vector<Row> rows = flowWith(legend, width, lettering, true, spares);
    for (std::ptrdiff_t kept = spares; rows.size() > mostRows && spares > 0 && kept >= 0; --kept) {
        rows = flowWith(legend, width, lettering, false, kept);
    }
    return rows;
}

double heightOf(const std::vector<Row>& rows, const Lettering& lettering) {
    return rows.empty() ? 0 : (static_cast<double>(rows.size()) * rowHeight + topGap) * lettering.size();
}

class FigureWithLegend : public Figure {
public:
    FigureWithLegend(FigurePointer figure, std::function<Legend(const FigureStyle&)> legend,
                     std::function<NumberTable()> numbers)
        : figure_(std::move(figure)), legend_(std::move(legend)), numbers_(std::move(numbers)) {}

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        figure_->paint(painter, paintLegend(painter, area, legend_(style), style), style);
    }
    double heightFor(double width, const FigureStyle& style) const override {
        return figure_->heightFor(width, style) + legendHeight(legend_(style), width, style);
    }
    NumberTable numbers() const override { return numbers_ ? numbers_() : figure_->numbers(); }

private:
    FigurePointer figure_;
    std::function<Legend(const FigureStyle&)> legend_;
    std::function<NumberTable()> numbers_;
};

} // namespace

LegendEntry arrowEntry(const QString& text, const ArrowLook& look, const FigureStyle& style) {
    const auto symbol = [look, paper = style.paper](QPainter& painter, const QRectF& box) {
        const QPointF half(box.width() / 2, 0);
        paintArrow(painter, {box.center() - half, box.center(), box.center() + half}, look, paper);
    };
    return {text, symbol, arrowWidth};
}

LegendEntry patchEntry(const QString& text, const QColor& fill) {
    const auto symbol = [fill](QPainter& painter, const QRectF& box) {
        painter.fillRect(box.adjusted(0, 0.2 * box.height(), 0, -0.2 * box.height()), fill);
    };
    return {text, symbol, 1.4};
}

LegendEntry discEntry(const QString& text, const QColor& fill, const QColor& outline, double size) {
    const auto symbol = [=](QPainter& painter, const QRectF& box) {
        painter.setPen(QPen(outline, box.height() / 22));
        painter.setBrush(fill);
        painter.drawEllipse(box.center(), size * box.height() / 2, size * box.height() / 2);
    };
    return {text, symbol, std::max(0.7, size * rowHeight)};
}

double legendHeight(const Legend& legend, double width, const FigureStyle& style) {
    const Lettering lettering = smallLettering(style);
    return heightOf(flow(legend, width, lettering), lettering);
}

QRectF paintLegend(QPainter& painter, const QRectF& area, const Legend& legend, const FigureStyle& style) {
    const Lettering lettering = smallLettering(style);
    const double em = lettering.size();
    const std::vector<Row> rows = flow(legend, area.width(), lettering);
    double top = area.bottom() - static_cast<double>(rows.size()) * rowHeight * em;
    for (const Row& row : rows) {
        double left = area.center().x() - row.width / 2;
        for (const Piece& piece : row.pieces) {
            if (piece.entry != nullptr && piece.entry->symbol) {
                piece.entry->symbol(painter, {left, top, piece.entry->symbolWidth * em, rowHeight * em});
            }
            lettering.draw(painter, {left + piece.indent, top + rowHeight * em / 2}, Qt::AlignLeft, piece.text,
                           style.ink());
            left += piece.width + entryGap * em;
        }
        top += rowHeight * em;
    }
    return area.adjusted(0, 0, 0, -heightOf(rows, lettering));
}

FigurePointer withLegend(FigurePointer figure, std::function<Legend(const FigureStyle&)> legend,
                         std::function<NumberTable()> numbers) {
    return std::make_shared<FigureWithLegend>(std::move(figure), std::move(legend), std::move(numbers));
}

} // namespace flingbn
