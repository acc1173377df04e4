#include "ui/figures/report_pages.h"

#include "core/data/number_text.h"
#include "core/data/version.h"
#include "ui/figures/lettering.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

// In points.
constexpr QRectF column(57, 57, 481, 722);
constexpr double textSize = 9.5;
constexpr double leading = 13.5;
constexpr double headingRoom = 34;
constexpr double factIndent = 150;

QString cellText(const NumberCell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell)) {
        return labelText(*text);
    }
    const double number = std::get<double>(cell);
    return std::isnan(number) ? QString("–") : labelText(std::isinf(number) ? "∞" : fixedText(number, 3));
}

} // namespace

ReportPages::ReportPages(const std::string& title) : title_(labelText(title)), writer_(&buffer_), y_(column.top()) {
    buffer_.open(QIODevice::WriteOnly);
    writer_.setTitle(title_);
    writer_.setCreator(labelText("FLiNG-BN " + version()));
    writer_.setPageSize(QPageSize(QPageSize::A4));
    writer_.setPageMargins({0, 0, 0, 0});
    writer_.setResolution(72);
    painter_.begin(&writer_);
    const Lettering large(17, true);
    for (const QString& line : large.wrapped(title_, column.width())) {
        large.draw(painter_, {column.left(), y_ + large.lineHeight() / 2}, Qt::AlignLeft, line, Qt::black);
        y_ += large.lineHeight();
    }
    y_ += leading / 2;
}

void ReportPages::paintFooter() {
    const Lettering small(7.5);
    const double y = column.bottom() + 26;
    small.draw(painter_, {column.left(), y}, Qt::AlignLeft, small.elided(title_, column.width() - 40), Qt::darkGray);
    small.draw(painter_, {column.right(), y}, Qt::AlignRight, QString::number(page_), Qt::darkGray);
}

bool ReportPages::makeRoom(double height) {
    const bool turn = y_ + height + (waitingHeading_.isEmpty() ? 0 : headingRoom) > column.bottom();
    if (turn) {
        paintFooter();
        writer_.newPage();
        ++page_;
        y_ = column.top();
    }
    if (!waitingHeading_.isEmpty()) {
        y_ += headingRoom - (turn ? 12 : 0);
        const Lettering bold(12, true);
        bold.draw(painter_, {column.left(), y_ - 13}, Qt::AlignLeft, bold.elided(waitingHeading_, column.width()),
                  FigureStyle().colour(0));
        waitingHeading_.clear();
    }
    return turn;
}

void ReportPages::heading(const std::string& text) {
    waitingHeading_ = labelText(text);
}

void ReportPages::paragraph(const std::string& text) {
    const Lettering lettering(textSize);
    for (const QString& line : lettering.wrapped(labelText(text), column.width())) {
        makeRoom(leading);
        lettering.draw(painter_, {column.left(), y_ + leading / 2}, Qt::AlignLeft, line, Qt::black);
        y_ += leading;
    }
    y_ += leading / 2;
}

void ReportPages::fact(const std::string& name, const std::string& value) {
    const Lettering lettering(textSize);
    QString label = lettering.elided(labelText(name), factIndent - 8);
    for (const QString& line : lettering.wrapped(labelText(value), column.width() - factIndent)) {
        makeRoom(leading);
        lettering.draw(painter_, {column.left(), y_ + leading / 2}, Qt::AlignLeft, std::exchange(label, {}),
                       FigureStyle().tone(0.62));
        lettering.draw(painter_, {column.left() + factIndent, y_ + leading / 2}, Qt::AlignLeft, line, Qt::black);
        y_ += leading;
    }
}

void ReportPages::table(const NumberTable& table) {
    constexpr double rowHeight = 12;
    const double width = column.width() / static_cast<double>(table.columns.size());
    const auto setRow = [&](const std::vector<NumberCell>& cells, const Lettering& lettering) {
        for (std::size_t i = 0; i < cells.size(); ++i) {
            lettering.draw(painter_, {column.left() + static_cast<double>(i) * width, y_ + rowHeight / 2},
                           Qt::AlignLeft, lettering.elided(cellText(cells[i]), width - 3), Qt::black);
        }
        y_ += rowHeight;
    };
    const auto setHeader = [&] {
        setRow({table.columns.begin(), table.columns.end()}, Lettering(8, true));
        painter_.setPen(QPen(Qt::darkGray, 0.5));
        painter_.drawLine(QLineF(column.left(), y_, column.right(), y_));
        y_ += 2;
    };
    y_ += leading / 2;
    makeRoom(rowHeight * static_cast<double>(std::min<std::size_t>(table.rows.size(), 8) + 2));
    setHeader();
    for (const std::vector<NumberCell>& row : table.rows) {
        if (makeRoom(rowHeight)) {
            setHeader();
        }
        setRow(row, Lettering(8));
    }
    y_ += leading / 2;
}

void ReportPages::figure(const Figure& figure, const std::string& caption) {
    const FigureStyle style;
    const double height = std::min(figure.heightFor(column.width(), style), 0.6 * column.height());
    makeRoom(height + 3 * leading);
    painter_.save();
    figure.paint(painter_, {column.left(), y_ + leading / 2, column.width(), height}, style);
    painter_.restore();
    y_ += height + leading;
    paragraph("Figure " + std::to_string(++figures_) + ". " + caption);
}

std::string ReportPages::finish() {
    paintFooter();
    painter_.end();
    return buffer_.data().toStdString();
}

} // namespace flingbn
