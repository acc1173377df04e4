#include "core/results/validation_words.h"

#include "core/base/text.h"

#include <algorithm>

namespace flingbn {
namespace {

std::string comparedText(const Bounded& gain) {
    return gain.lower > 0 ? "better than" : gain.upper < 0 ? "worse than" : "not clearly differently from";
}

} // namespace

std::string validationSentence(const Fit& fit) {
    const Validation& test = fit.validation.value();
    const std::string whom = countText(test.subjects, test.heldOut > 0 ? "held-out subject" : "new subject");
    if (test.arrows.empty()) {
        return "No arrow is more likely than not, so there was none to test on the " + whom + ".";
    }
    const auto borne = std::ranges::count_if(test.arrows, &TestedArrow::borneOut);
    return "In " + whom + ", " + std::to_string(borne) + " of " + countText(std::ssize(test.arrows), "arrow") +
           (borne == 1 ? " was" : " were") + " borne out, and the network predicted " + comparedText(test.overNone) +
           " no network and " + comparedText(test.overReversed) + " its reverse.";
}

NumberTable validationTable(const Fit& fit) {
    NumberTable table{.columns = {"from", "to", "probability", "borne_out", "share", "share_lower", "share_upper",
                                  "gain", "gain_lower", "gain_upper"}};
    for (const TestedArrow& arrow : fit.validation.value().arrows) {
        table.rows.push_back({fit.variables[arrow.edge.from].name, fit.variables[arrow.edge.to].name, arrow.probability,
                              arrow.borneOut() ? 1.0 : 0.0, arrow.share.mean, arrow.share.lower, arrow.share.upper,
                              arrow.gain.mean, arrow.gain.lower, arrow.gain.upper});
    }
    return table;
}

} // namespace flingbn
