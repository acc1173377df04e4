#include "core/base/journal.h"

#include "core/base/number_text.h"
#include "core/base/text.h"

namespace flingbn {

void Journal::removeMembers(std::vector<int> members, const std::string& reason, Expected expected) {
    constexpr std::size_t mostNamed = 12;
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    std::erase_if(members, [this](int m) { return ledger.members[m].removal >= 0; });
    if (members.empty()) {
        return;
    }
    const std::size_t index = ledger.removals.size();
    ledger.removals.push_back({{}, reason, std::ssize(members), std::ssize(ledger.analysed())});
    const bool paired = ledger.paired();
    std::vector<std::string> names;
    for (const int m : members) {
        Ledger::Member& member = ledger.members[m];
        member.removal = static_cast<int>(index);
        names.push_back(paired && !member.group.empty() ? member.person + " (" + member.group + ")" : member.person);
    }
    const std::string text = removalText(ledger, index);
    step("We excluded " + text + ".");
    if (expected == Expected::No) {
        notice("Left out " + text +
               (names.size() > mostNamed ? ". The table of subjects names them." : ": " + fullList(names) + "."));
    }
}

void Journal::remove(const Ledger::Removal& removal, Expected expected) {
    if (removal.count > 0) {
        ledger.removals.push_back(removal);
        step("We excluded " + removalText(ledger, ledger.removals.size() - 1) + ".");
        if (expected == Expected::No) {
            notice("Left out " + countText(removal.count, removal.unit) + " " + removal.reason + ".");
        }
    }
}

} // namespace flingbn
