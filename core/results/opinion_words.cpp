#include "core/results/opinion_words.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/view_names.h"

#include <algorithm>

namespace flingbn {

std::string hiddenCausesText(const HiddenCauses& hidden, const std::vector<std::string>& names) {
    if (hidden.count() == 0) {
        return "";
    }
    std::vector<std::string> driven;
    for (const int variable : hidden.driven()) {
        driven.push_back(names[variable]);
    }
    const bool one = hidden.count() == 1;
    const std::string share = fixedText(100 * notableHiddenShare, 0) + "%";
    return "The network allows for " + countText(hidden.count(), "hidden cause") +
           (one ? ", which adds " : ", which add ") +
           (driven.empty() ? "under " + share + " to any variable's variance."
                           : share + " or more of the variance of " + fullList(driven) + ".");
}

int linkCount(const SecondOpinion& opinion) {
    return static_cast<int>(std::ranges::count_if(opinion.edges, [&](Edge edge) {
        return edge.from < edge.to || !std::ranges::binary_search(opinion.edges, Edge{edge.to, edge.from});
    }));
}

std::string opinionText(const SecondOpinion& opinion, const Fit& fit, const std::string& member) {
    const std::string name = nameOf(otherMethodNames, opinion.method);
    if (!opinion.applies()) {
        return name + " does not apply: it needs at least " + countText(opinion.subjectsNeeded, member) +
               " for these curves, and there are " + std::to_string(fit.subjectCount) + ".";
    }
    const std::string tuning = significantText(opinion.tuning, 2);
    return name + " found " + countText(linkCount(opinion), "link") +
           (opinion.method == OtherMethod::FpcaPc    ? ", with tests at the level " + tuning + "."
            : opinion.method == OtherMethod::Fglasso ? ", with a penalty of " + tuning + "."
                                                     : ".");
}

} // namespace flingbn
