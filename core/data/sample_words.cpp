#include "core/data/sample_words.h"

#include <algorithm>
#include <cctype>

namespace flingbn {

// The readers name such a member after its person: "S001 epoch 3".
std::string sampleNoun(const CurveSet& curves) {
    for (const char* noun : {"epoch", "trial", "recording"}) {
        const auto isOne = [&](const Subject& subject) {
            return !subject.person.empty() && subject.name.starts_with(subject.person + ' ' + noun + ' ');
        };
        if (curves.subjectCount() > 0 && std::ranges::all_of(curves.subjects(), isOne)) {
            return noun;
        }
    }
    return "subject";
}

std::string sampleHeading(const CurveSet& curves) {
    std::string noun = sampleNoun(curves);
    noun.front() = static_cast<char>(std::toupper(noun.front()));
    return noun;
}

} // namespace flingbn
