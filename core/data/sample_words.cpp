#include "core/data/sample_words.h"

#include "core/base/ledger.h"
#include "core/base/number_text.h"
#include "core/data/visits.h"

#include <algorithm>
#include <cctype>
#include <set>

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

std::string sampleText(const CurveSet& curves) {
    std::set<std::string> people;
    std::ranges::for_each(curves.subjects(), [&](const Subject& subject) { people.insert(personOf(subject)); });
    const std::string noun = sampleNoun(curves);
    if (noun != "subject") {
        return countText(curves.subjectCount(), noun) +
               (people.size() > 1 ? " of " + peopleText(std::ssize(people)) : "");
    }
    return std::ssize(people) == curves.subjectCount()
               ? countText(curves.subjectCount(), noun)
               : peopleText(std::ssize(people)) + " (" + countText(curves.subjectCount(), "person-condition") + ")";
}

std::string sampleHeading(const CurveSet& curves) {
    std::string noun = sampleNoun(curves);
    noun.front() = static_cast<char>(std::toupper(noun.front()));
    return noun;
}

} // namespace flingbn
