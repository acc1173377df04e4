#include "ui/figures/groups.h"

#include "core/base/text.h"
#include "ui/figures/figure_style.h"

#include <algorithm>

namespace flingbn {

std::vector<std::string> orderedGroups(const CurveSet& curves) {
    std::vector<std::string> groups = curves.groups();
    std::ranges::sort(groups, naturalLess);
    return groups;
}

int groupColour(const CurveSet& curves, const std::string& group) {
    return group.empty() ? 0 : findName(orderedGroups(curves), group);
}

int fitColour(const Analysis& analysis, const NamedFit& named) {
    return groupColour(*analysis.dataSet(named.dataSet)->curves, named.group);
}

PairColours pairColours(const Analysis& analysis, int fitA, int fitB) {
    const int a = fitColour(analysis, *analysis.fit(fitA));
    const int b = fitColour(analysis, *analysis.fit(fitB));
    const FigureStyle style;
    return style.colour(a) != style.colour(b) ? PairColours{a, b} : firstTwoColours;
}

} // namespace flingbn
