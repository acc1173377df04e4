#include "core/jobs/merge.h"

#include "core/base/error.h"
#include "core/runs/refits.h"

#include <algorithm>

namespace flingbn {
namespace {

std::string partName(Part part) {
    return std::to_string(part.index) + "/" + std::to_string(part.count);
}

void requireEachOnce(const std::vector<Analysis>& sorted) {
    const Part first = sorted.front().part;
    for (const Analysis& analysis : sorted) {
        if (analysis.part.count != first.count) {
            throw Error("Parts " + partName(first) + " and " + partName(analysis.part) + " come from different runs.");
        }
    }
    if (const auto twice = std::ranges::adjacent_find(sorted, {}, &Analysis::part); twice != sorted.end()) {
        throw Error("Part " + partName(twice->part) + " is given twice.");
    }
    for (int index = 1; index <= first.count; ++index) {
        if (index > std::ssize(sorted) || sorted[index - 1].part.index != index) {
            throw Error("Part " + partName({index, first.count}) + " is missing.");
        }
    }
}

bool sameCurves(const DataSet& a, const DataSet& b) {
    return *a.curves == *b.curves;
}

bool sameFit(const NamedFit& a, const NamedFit& b) {
    return a.group == b.group && a.fit->settings == b.fit->settings && !a.subsets == !b.subsets &&
           !a.sensitivity == !b.sensitivity;
}

bool sameComparison(const Comparison& a, const Comparison& b) {
    return a.fitA == b.fitA && a.fitB == b.fitB && !a.shuffles == !b.shuffles;
}

void requireAlike(const Analysis& first, const Analysis& other) {
    const std::string both = "Parts " + partName(first.part) + " and " + partName(other.part);
    if (!std::ranges::equal(first.dataSets, other.dataSets, sameCurves)) {
        throw Error(both + " were run on different data.");
    }
    if (!std::ranges::equal(first.fits, other.fits, sameFit) ||
        !std::ranges::equal(first.comparisons, other.comparisons, sameComparison)) {
        throw Error(both + " were run with different settings.");
    }
    if (std::ranges::any_of(other.fits, &NamedFit::unfinished)) {
        throw Error("Part " + partName(other.part) + " was interrupted. Finish it with \"flingbn-cli resume\".");
    }
}

/// Joins the values that `of` picks from each part, or gives null where there are none.
template <typename Value, typename Merge, typename Pick>
std::shared_ptr<const Value> joined(const std::vector<Analysis>& parts, Merge merge, Pick of) {
    if (!of(parts.front())) {
        return nullptr;
    }
    std::vector<Value> values;
    values.reserve(parts.size());
    for (const Analysis& part : parts) {
        values.push_back(*of(part));
    }
    return std::make_shared<const Value>(merge(std::move(values)));
}

} // namespace

Analysis mergeAnalyses(std::vector<Analysis> parts, const Task& task) {
    if (parts.empty()) {
        throw Error("There are no parts to merge.");
    }
    std::ranges::sort(parts, {}, [](const Analysis& analysis) { return analysis.part.index; });
    requireEachOnce(parts);
    for (const Analysis& part : parts) {
        requireAlike(parts.front(), part);
    }
    Analysis whole = parts.front();
    if (parts.size() == 1) {
        return whole;
    }
    whole.part = {};
    for (std::size_t i = 0; i < whole.fits.size(); ++i) {
        NamedFit& named = whole.fits[i];
        const auto merge = [&](std::vector<Fit> fits) {
            return mergeFits(std::move(fits), *whole.curvesOf(named), task);
        };
        named.fit = joined<Fit>(parts, merge, [i](const Analysis& part) { return part.fits[i].fit; });
        named.subsets = joined<Study>(parts, mergeStudies, [i](const Analysis& part) { return part.fits[i].subsets; });
        named.sensitivity =
            joined<Study>(parts, mergeStudies, [i](const Analysis& part) { return part.fits[i].sensitivity; });
    }
    for (std::size_t i = 0; i < whole.comparisons.size(); ++i) {
        whole.comparisons[i].shuffles =
            joined<Study>(parts, mergeStudies, [i](const Analysis& part) { return part.comparisons[i].shuffles; });
    }
    return whole;
}

} // namespace flingbn
