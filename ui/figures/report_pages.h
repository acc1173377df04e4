#pragma once

#include "core/results/number_table.h"
#include "ui/figures/figure.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QStringList>
#include <deque>
#include <functional>

namespace flingbn {

/// Sets plain text, tables and figures one under another on the A4 pages of a PDF file.
class ReportPages {
public:
    explicit ReportPages(const std::string& title);

    void heading(const std::string& text);
    void paragraph(const std::string& text);
    /// A name on the left and its value, which may wrap, on the right.
    void fact(const std::string& name, const std::string& value);
    /// The columns' names head each page that the table runs onto. Numbers have at most three decimals.
    void table(const NumberTable& table, const std::string& title = {});
    /// A figure that would leave a gap at the foot of the page waits for the next, while the text goes on. Without a
    /// caption it gets its own.
    void figure(const FigurePointer& figure, const std::string& caption = {});

    /// Leaves this out of all later text, such as the folder at the start of a path.
    void omit(const std::string& text);
    /// Passes all later text through this.
    void filter(std::function<std::string(std::string)> rewrite) { filters_.push_back(std::move(rewrite)); }
    /// The bytes of the file. Nothing may be added afterwards.
    std::string finish();

private:
    /// Turns the page unless `height` fits, then sets any heading that is waiting, so that none ends a page.
    /// Returns whether the page was turned.
    bool makeRoom(double height);
    void paintFooter();
    void turnPage();
    QString shown(const std::string& text) const;

    struct Waiting {
        FigurePointer figure;
        QStringList caption;
    };
    /// Shrinks the figure a little if need be. Returns false if it still does not fit.
    bool place(const Waiting& waiting);

    std::deque<Waiting> waiting_;
    QStringList omitted_;
    std::vector<std::function<std::string(std::string)>> filters_;

    QString title_;
    QBuffer buffer_;
    QPdfWriter writer_;
    QPainter painter_;
    QString waitingHeading_;
    double y_;
    int page_ = 1;
    int figures_ = 0;
    int tables_ = 0;
};

} // namespace flingbn
