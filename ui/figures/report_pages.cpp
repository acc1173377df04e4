#include "ui/figures/report_pages.h"

#include "core/base/number_text.h"
#include "core/base/version.h"
#include "ui/figures/lettering.h"

#include <algorithm>
#include <cmath>
#include <numeric>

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

// Each column gets what its texts need and a share of the rest. If they need too much, the widest give way.
std::vector<double> columnWidths(const NumberTable& table) {
    std::vector<double> widths(table.columns.size());
    for (std::size_t i = 0; i < widths.size(); ++i) {
        widths[i] = Lettering(8, true).width(labelText(table.columns[i])) + 6;
        for (const std::vector<NumberCell>& row : table.rows) {
            widths[i] = std::max(widths[i], Lettering(8).width(cellText(row[i])) + 6);
        }
    }
    double spare = column.width() - std::accumulate(widths.begin(), widths.end(), 0.0);
    while (spare < 0) {
        --*std::ranges::max_element(widths);
        ++spare;
    }
    std::ranges::for_each(widths, [&](double& width) { width += spare / static_cast<double>(widths.size()); });
    return widths;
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

void ReportPages::omit(const std::string& text) {
    omitted_ << labelText(text);
}

QString ReportPages::shown(const std::string& text) const {
    std::string filtered = text;
    for (const auto& rewrite : filters_) {
        filtered = rewrite(std::move(filtered));
    }
    QString kept = labelText(filtered);
    for (const QString& part : omitted_) {
        kept.remove(part);
    }
    return kept;
}

void ReportPages::turnPage() {
    paintFooter();
    writer_.newPage();
    ++page_;
    y_ = column.top();
    while (!waiting_.empty() && place(waiting_.front())) {
        waiting_.pop_front();
    }
}

bool ReportPages::makeRoom(double height) {
    bool turn = false;
    while (y_ > column.top() && y_ + height + (waitingHeading_.isEmpty() ? 0 : headingRoom) > column.bottom()) {
        turnPage();
        turn = true;
    }
    if (!waitingHeading_.isEmpty()) {
        y_ += headingRoom - (y_ == column.top() ? 12 : 0);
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
    for (const QString& line : lettering.wrapped(shown(text), column.width())) {
        makeRoom(leading);
        lettering.draw(painter_, {column.left(), y_ + leading / 2}, Qt::AlignLeft, line, Qt::black);
        y_ += leading;
    }
    y_ += leading / 2;
}

void ReportPages::fact(const std::string& name, const std::string& value) {
    const Lettering lettering(textSize);
    QString label = lettering.elided(labelText(name), factIndent - 8);
    for (const QString& line : lettering.wrapped(shown(value), column.width() - factIndent)) {
        makeRoom(leading);
        lettering.draw(painter_, {column.left(), y_ + leading / 2}, Qt::AlignLeft, std::exchange(label, {}),
                       FigureStyle().tone(0.62));
        lettering.draw(painter_, {column.left() + factIndent, y_ + leading / 2}, Qt::AlignLeft, line, Qt::black);
        y_ += leading;
    }
}

void ReportPages::table(const NumberTable& table, const std::string& title) {
    constexpr double rowHeight = 12;
    const std::vector<double> widths = columnWidths(table);
    const auto setRow = [&](const std::vector<NumberCell>& cells, const Lettering& lettering) {
        double x = column.left();
        for (std::size_t i = 0; i < cells.size(); x += widths[i++]) {
            lettering.draw(painter_, {x, y_ + rowHeight / 2}, Qt::AlignLeft,
                           lettering.elided(cellText(cells[i]), widths[i] - 3), Qt::black);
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
    makeRoom(rowHeight * static_cast<double>(std::min<std::size_t>(table.rows.size(), 4) + 4));
    if (!title.empty()) {
        paragraph("Table " + std::to_string(++tables_) + ". " + title);
    }
    setHeader();
    for (const std::vector<NumberCell>& row : table.rows) {
        if (makeRoom(rowHeight)) {
            setHeader();
        }
        setRow(row, Lettering(8));
    }
    y_ += leading / 2;
}

bool ReportPages::place(const Waiting& waiting) {
    const FigureStyle style;
    const Lettering lettering(8.5);
    const double text = static_cast<double>(waiting.caption.size() + 1) * lettering.lineHeight() + leading;
    const double suited = std::min(waiting.figure->heightFor(column.width(), style), 0.6 * column.height());
    const double height = std::min(suited, column.bottom() - y_ - text);
    if (height < 0.8 * suited && y_ > column.top()) {
        return false;
    }
    painter_.save();
    waiting.figure->paint(painter_, {column.left(), y_ + leading / 2, column.width(), height}, style);
    painter_.restore();
    y_ += height + leading;
    for (const QString& line : waiting.caption) {
        lettering.draw(painter_, {column.left(), y_ + lettering.lineHeight() / 2}, Qt::AlignLeft, line, Qt::black);
        y_ += lettering.lineHeight();
    }
    y_ += lettering.lineHeight();
    return true;
}

void ReportPages::figure(const FigurePointer& figure, const std::string& caption) {
    const std::string text =
        "Figure " + std::to_string(++figures_) + ". " + (caption.empty() ? figure->caption() : caption);
    const Waiting next{figure, Lettering(8.5).wrapped(shown(text), column.width())};
    if (!waiting_.empty() || !place(next)) {
        waiting_.push_back(next);
    }
}

std::string ReportPages::finish() {
    while (!waiting_.empty()) {
        turnPage();
    }
    paintFooter();
    painter_.end();
    return buffer_.data().toStdString();
}

} // namespace flingbn
