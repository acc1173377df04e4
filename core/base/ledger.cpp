#include "core/base/ledger.h"

#include "core/base/number_text.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <string_view>
#include <utility>

namespace flingbn {

int Ledger::enrol(const std::string& person, const std::string& group) {
    const auto [entry, added] = index_.try_emplace({person, group}, static_cast<int>(members.size()));
    if (added) {
        members.push_back({person, group});
        std::ranges::for_each(columns, [](Column& own) { own.values.emplace_back(); });
    }
    return entry->second;
}

void Ledger::split(int member, const std::vector<std::string>& groups) {
    const std::string person = members[member].person;
    index_.erase({person, members[member].group});
    index_[{person, members[member].group = groups.front()}] = member;
    for (std::size_t g = 1; g < groups.size(); ++g) {
        const int added = enrol(person, groups[g]);
        std::ranges::for_each(columns, [&](Column& own) { own.values[added] = own.values[member]; });
        std::ranges::for_each(removals, [](Removal& earlier) { earlier.among += earlier.unit.empty() ? 1 : 0; });
    }
}

const Ledger::Column* Ledger::column(const std::string& name, Kind kind) const {
    const auto found =
        std::ranges::find_if(columns, [&](const Column& own) { return own.kind == kind && own.name == name; });
    return found == columns.end() ? nullptr : &*found;
}

void Ledger::set(int member, const std::string& name, Kind kind, std::string value) {
    const Column* known = column(name, kind);
    if (known == nullptr) {
        known = &columns.emplace_back(Column{name, kind, std::vector<std::string>(members.size())});
    }
    columns[known - columns.data()].values[member] = std::move(value);
}

void Ledger::measure(int member, const std::string& name, double value) {
    set(member, name, Kind::Measure, std::isfinite(value) ? significantText(value, 8) : "");
}

std::vector<int> Ledger::leftAfter(std::size_t count) const {
    std::vector<int> left;
    for (int m = 0; m < std::ssize(members); ++m) {
        if (members[m].removal < 0 || std::cmp_greater_equal(members[m].removal, count)) {
            left.push_back(m);
        }
    }
    return left;
}

std::vector<int> Ledger::removedBy(std::size_t removal) const {
    std::vector<int> removed = leftAfter(removal);
    std::erase_if(removed, [&](int m) { return std::cmp_not_equal(members[m].removal, removal); });
    return removed;
}

int Ledger::peopleAmong(const std::vector<int>& some) const {
    std::set<std::string_view> people;
    std::ranges::for_each(some, [&](int m) { people.insert(members[m].person); });
    return static_cast<int>(people.size());
}

bool Ledger::paired() const {
    return peopleAmong(leftAfter(0)) < std::ssize(members);
}

std::string peopleText(long long count) {
    return std::to_string(count) + (count == 1 ? " person" : " people");
}

std::string removalText(const Ledger& ledger, std::size_t removal) {
    const auto& [unit, reason, count, among] = ledger.removals[removal];
    if (!unit.empty()) {
        return std::to_string(count) + " of " + countText(among, unit) + " " + reason;
    }
    if (!ledger.paired()) {
        return countText(count, "subject") + " " + reason;
    }
    const int touched = ledger.peopleAmong(ledger.removedBy(removal));
    const int lost = ledger.peopleAmong(ledger.leftAfter(removal)) - ledger.peopleAmong(ledger.leftAfter(removal + 1));
    if (lost == touched) {
        return peopleText(lost) + " " + reason;
    }
    return countText(count, "person-condition") + " " + reason + " (of " + peopleText(touched) + ", " +
           (lost == 0 ? "none" : std::to_string(lost)) + " of whom had no other)";
}

} // namespace flingbn
