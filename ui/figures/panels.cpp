#include "ui/figures/lettering.h"
#include "ui/figures/plot.h"

#include <QPainter>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

// In units of the font's size.
constexpr double gutter = 1.5;
constexpr double letterRoom = 1.0;
constexpr double narrowest = 14;

std::string panelLetter(int index) {
    return index < 26 ? std::string(1, static_cast<char>('a' + index)) : std::to_string(index + 1);
}

class PanelsFigure : public Figure {
public:
    PanelsFigure(std::vector<FigurePointer> panels, bool lettered)
        : panels_(std::move(panels)), lettered_(lettered && panels_.size() > 1) {}

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        const std::vector<QRectF> all = cells(area, style);
        const Lettering letters(style.fontSize, true);
        for (int i = 0; i < count(); ++i) {
            const QRectF& cell = all[i];
            if (indent(style) > 0) {
                letters.draw(painter, cell.topLeft() + QPointF(0, letters.lineHeight() / 2), Qt::AlignLeft,
                             labelText(panelLetter(i)), style.ink());
            }
            panels_[i]->paint(painter, cell.adjusted(indent(style), 0, 0, 0), style);
        }
    }

    Pointed at(const QPointF& point, const QRectF& area, const FigureStyle& style) const override {
        const std::vector<QRectF> all = cells(area, style);
        const auto cell = std::ranges::find_if(all, [&](const QRectF& box) { return box.contains(point); });
        return cell == all.end()
                   ? Pointed()
                   : panels_[cell - all.begin()]->at(point, cell->adjusted(indent(style), 0, 0, 0), style);
    }

    double heightFor(double width, const FigureStyle& style) const override {
        // Of the grids that have room, the one nearest to a shape that suits a page, with few empty places.
        int best = 1;
        double leastCost = HUGE_VAL;

        for (int columns = 1; columns == 1 || (columns <= count() && roomy(width, columns, style)); ++columns) {
            const double cost = std::abs(std::log(gridHeight(width, columns, style) / (0.6 * width))) +
                                0.2 * (rowsFor(columns) * columns - count());
            if (cost < leastCost) {
                best = columns;
                leastCost = cost;
            }
        }
        return gridHeight(width, standsInPair(width, style) ? 2 : best, style);
    }

    // Panels may differ in their columns, so the table has every column of any.
    NumberTable numbers() const override {
        NumberTable all{.columns = {"panel"}};
        for (int i = 0; i < count(); ++i) {
            NumberTable own = panels_[i]->numbers();
            std::vector<std::size_t> places;
            for (const std::string& column : own.columns) {
                places.push_back(std::find(all.columns.begin() + 1, all.columns.end(), column) - all.columns.begin());
                if (places.back() == all.columns.size()) {
                    all.columns.push_back(column);
                }
            }
            for (std::vector<NumberCell>& row : own.rows) {
                std::vector<NumberCell>& merged = all.rows.emplace_back(all.columns.size());
                merged[0] = panelLetter(i);
                for (std::size_t k = 0; k < row.size(); ++k) {
                    merged[places[k]] = std::move(row[k]);
                }
            }
        }
        for (std::vector<NumberCell>& row : all.rows) {
            row.resize(all.columns.size());
        }
        return all;
    }

private:
    int count() const { return static_cast<int>(panels_.size()); }
    int rowsFor(int columns) const { return std::max(1, (count() + columns - 1) / columns); }
    std::vector<QRectF> cells(const QRectF& area, const FigureStyle& style) const {
        const int columns = columnsFor(area.size(), style);
        const int rows = rowsFor(columns);
        const double gap = gutter * style.fontSize;
        const double width = cellWidth(area.width(), columns, style);
        const double stretch = std::ranges::all_of(panels_, &Figure::keepsShape) ? 1 : 1.5;
        const double height = std::min((area.height() - (rows - 1) * gap) / rows, stretch * cellHeight(width, style));
        const double top = area.center().y() - (rows * (height + gap) - gap) / 2;
        std::vector<QRectF> all;
        for (int i = 0; i < count(); ++i) {
            const auto [row, column] = std::div(i, columns);
            all.emplace_back(area.left() + column * (width + gap), top + row * (height + gap), width, height);
        }
        return all;
    }

    // Letters are for a caption to refer to, and the screen has none.
    double indent(const FigureStyle& style) const {
        return lettered_ && !style.onScreen ? letterRoom * style.fontSize : 0;
    }

    int mostColumns(double width, const FigureStyle& style) const {
        return std::clamp(static_cast<int>(width / (narrowest * style.fontSize)), 1, std::max(1, count()));
    }

    static double cellWidth(double width, int columns, const FigureStyle& style) {
        return (width - (columns - 1) * gutter * style.fontSize) / columns;
    }

    bool roomy(double width, int columns, const FigureStyle& style) const {
        return std::ranges::all_of(panels_, [&](const FigurePointer& panel) {
            return panel->leastWidth(style) <= cellWidth(width, columns, style);
        });
    }

    // Two panels are there to be compared, which is easiest side by side.
    bool standsInPair(double width, const FigureStyle& style) const { return count() == 2 && roomy(width, 2, style); }

    double cellHeight(double width, const FigureStyle& style) const {
        double height = style.fontSize;
        for (const FigurePointer& panel : panels_) {
            height = std::max(height, panel->heightFor(width - indent(style), style));
        }
        return height;
    }

    double gridHeight(double width, int columns, const FigureStyle& style) const {
        const double gap = gutter * style.fontSize;
        return rowsFor(columns) * (cellHeight(cellWidth(width, columns, style), style) + gap) - gap;
    }

    // The grid that needs the least stretching to fill the size.
    int columnsFor(QSizeF size, const FigureStyle& style) const {
        if (standsInPair(size.width(), style) && size.height() < 1.2 * size.width()) {
            return 2;
        }
        int best = 1;
        double leastCost = HUGE_VAL;
        for (int columns = 1; columns <= mostColumns(size.width(), style); ++columns) {
            const double cost = std::abs(std::log(gridHeight(size.width(), columns, style) / size.height()));
            if (cost < leastCost && (columns == 1 || rowsFor(columns) < rowsFor(columns - 1))) {
                best = columns;
                leastCost = cost;
            }
        }
        return best;
    }

    std::vector<FigurePointer> panels_;
    bool lettered_;
};

} // namespace

FigurePointer panelsFigure(std::vector<FigurePointer> panels, bool lettered) {
    return std::make_shared<PanelsFigure>(std::move(panels), lettered);
}

} // namespace flingbn
