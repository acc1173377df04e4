#include "core/data/rating_scales.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>

namespace flingbn {
namespace {

// Spaces separate the steps, and bars the wordings of one step, each as its nameKey().
constexpr auto knownScales = std::to_array<std::string_view>({
    "no|n|false|absent|negative|nein|non yes|y|true|present|positive|ja|oui",
    ("never|noneofthetime almostnever|hardlyever|veryrarely rarely|seldom|alittleofthetime occasionally "
     "sometimes|someofthetime fairlyoften|abouthalfthetime often|frequently|usually "
     "veryoften|veryfrequently|mostofthetime "
     "almostalways|nearlyalways always|allofthetime|allthetime"),
    ("stronglydisagree|completelydisagree|totallydisagree disagree somewhatdisagree slightlydisagree "
     "neutral|neither|undecided|neitheragreenordisagree|neitherdisagreenoragree slightlyagree somewhatagree agree "
     "stronglyagree|completelyagree|totallyagree"),
    "none|absent|normal minimal|verymild slight mild moderate moderatelysevere|marked severe verysevere "
    "extreme|lifethreatening",
    ("notatall veryslightly|veryslightlyornotatall|verylittle slightly|alittle|alittlebit somewhat moderately|moderate "
     "quiteabit|quite very|much|alot verymuch|agreatdeal extremely|completely"),
    "notatall severaldays morethanhalfthedays nearlyeveryday",
    "verypoor|verybad|terrible poor|bad fairlybad fair|average|ok|okay|neutral fairlygood good verygood excellent",
    "none verylow low medium|moderate|normal|average high veryhigh",
    ("verydissatisfied dissatisfied somewhatdissatisfied neutral|neithersatisfiednordissatisfied somewhatsatisfied "
     "satisfied verysatisfied"),
    ("verymuchworse muchworse worse slightlyworse|minimallyworse nochange|unchanged|same|aboutthesame "
     "slightlybetter|minimallyimproved better|improved muchbetter|muchimproved verymuchbetter|verymuchimproved"),
    "veryunlikely unlikely neutral likely verylikely",
    "never yearly lessthanmonthly monthly weekly daily|dailyoralmostdaily",
    "nie selten manchmal|gelegentlich oft sehroft immer",
});

// -1 if the scale lacks it.
std::ptrdiff_t stepOnScale(std::string_view scale, const std::string& answer) {
    const std::vector<std::string_view> steps = words(scale);
    const std::string key = nameKey(answer);
    const auto found = std::ranges::find_if(
        steps, [&](std::string_view step) { return std::ranges::count(split(step, '|'), key) > 0; });
    return found == steps.end() ? -1 : found - steps.begin();
}

} // namespace

std::vector<std::string> orderOnKnownScale(std::vector<std::string> answers) {
    for (const std::string_view scale : knownScales) {
        const auto step = [&](const std::string& answer) { return stepOnScale(scale, answer); };
        std::ranges::sort(answers, {}, step);
        if (!answers.empty() && step(answers.front()) >= 0 &&
            std::ranges::adjacent_find(answers, {}, step) == answers.end()) {
            return answers;
        }
    }
    return {};
}

bool isRatingWord(const std::string& answer) {
    return answer.size() > 1 &&
           std::ranges::any_of(knownScales, [&](std::string_view scale) { return stepOnScale(scale, answer) >= 0; });
}

} // namespace flingbn
