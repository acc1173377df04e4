#pragma once

#include "core/base/grid.h"
#include "core/model/fit.h"
#include "core/posterior/basis.h"

#include <vector>

// What the summaries share.
namespace flingbn {

/// Throws an Error unless some chain got past warm-up.
void requireDraws(const Fit& fit);

/// The stored draws of every chain; never empty.
std::vector<const Draw*> allDraws(const Fit& fit);

/// The draws whose graphs follow a reading's probabilities; never empty.
std::vector<const Draw*> effectDraws(const Fit& fit, Reading reading);

/// Evenly spaced times over the fitted range, in the data's unit.
std::vector<double> fittedTimes(const Fit& fit, int points);

/// The frame's weights over time, or even ones if it has none.
std::vector<double> weightsOf(const FitFrame& frame);

/// A draw's basis functions at evenly spaced times: K x points.
Grid<double> basisValues(const Draw& draw, int points);

/// The quantile of sorted values, interpolated as R does by default.
double quantile(const std::vector<double>& sorted, double probability);

/// The mean and the 95% limits of each column, from a row for each draw.
Band bandOf(const Grid<double>& samples);

/// More draws than this would not change a band visibly, and would slow the window.
constexpr std::size_t mostDraws = 400;

/// An effect that fewer stored draws have is not summarised.
constexpr int leastDraws = 4;

/// At most so many of the items, evenly spread.
template <typename Item>
std::vector<Item> thinned(const std::vector<Item>& items, std::size_t most = mostDraws) {
    std::vector<Item> kept(std::min(items.size(), most));
    for (std::size_t i = 0; i < kept.size(); ++i) {
        kept[i] = items[i * items.size() / kept.size()];
    }
    return kept;
}

/// The K x K effects of a draw's edge at this place in its list.
Grid<double> blockOf(const Draw& draw, int edge);

} // namespace flingbn
