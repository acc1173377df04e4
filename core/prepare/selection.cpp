#include "core/prepare/selection.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/sample_words.h"
#include "core/data/table.h"
#include "core/data/visits.h"

#include <numeric>
#include <set>

namespace flingbn {
namespace {

std::string epochsOfGroup(const Ledger& ledger, const Ledger::Column& kept, const std::string& group) {
    std::vector<double> counts;
    for (const int m : ledger.analysed()) {
        counts.insert(counts.end(), ledger.members[m].group == group ? 1 : 0, parseNumber(kept.values[m]).value_or(0));
    }
    const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
    const auto [fewest, most] = std::ranges::minmax(counts);
    return countText(static_cast<long long>(total), "epoch") +
           (counts.size() == 1 ? ""
            : fewest == most   ? ", " + numberText(most) + " each"
                               : ", " + numberText(fewest) + " to " + numberText(most) + " each, mean " +
                                   fixedText(total / counts.size(), 1));
}

} // namespace

Selection::Selection(const Dataset& data, Journal& journal, std::string unit)
    : data_(data), journal_(journal), unit_(unit.empty() ? sampleNoun(data.curves) : std::move(unit)),
      kept_(data.curves.subjectsOf({})) {
    unit_ = unit_ == "subject" ? "piece" : unit_;
    for (const Subject& subject : data.curves.subjects()) {
        members_.push_back(journal.ledger.enrol(personOf(subject), subject.group));
    }
}

void Selection::leaveOut(const std::string& reason, const std::function<bool(int)>& goes, Expected expected) {
    const long long before = std::ssize(kept_);
    std::set<int> touched;
    std::erase_if(kept_, [&](int s) { return goes(s) && (touched.insert(members_[s]), true); });
    if (kept_.empty() && before > 0) {
        throw Error("No subject is left after leaving out those " + reason + ".");
    }
    std::set<int> emptied = touched;
    std::ranges::for_each(kept_, [&](int s) { emptied.erase(members_[s]); });
    const bool whole = emptied == touched;
    if (!whole) {
        journal_.remove({unit_, reason, before - std::ssize(kept_), before}, expected);
    }
    journal_.removeMembers({emptied.begin(), emptied.end()}, whole ? reason : "with no " + unit_ + " left", expected);
}

std::vector<std::string> Selection::exclude(const InputSettings& settings) {
    std::vector<std::pair<std::string, std::set<std::string>>> byReason = {
        {"by the analyst's decision", {settings.excluded.begin(), settings.excluded.end()}}};
    for (const auto& [name, stated] : settings.excludedFor) {
        const std::string reason = stated.empty() ? byReason.front().first : "for the reason “" + stated + "”";
        const auto known = std::ranges::find_if(byReason, [&](const auto& entry) { return entry.first == reason; });
        (known == byReason.end() ? byReason.emplace_back(reason, std::set<std::string>()) : *known).second.insert(name);
    }
    const int files = unit_ == "file" ? findName(namesOf(data_.attributes), "file") : -1;
    const auto namesFor = [&](int s) {
        const Subject& subject = data_.curves.subjects()[s];
        std::vector<std::string> names = {subject.name, personOf(subject),
                                          pairedName(personOf(subject), subject.group)};
        if (files >= 0) {
            const std::string& file = data_.attributes[files].values[s];
            names.insert(names.end(), {file, file.substr(0, file.rfind('.'))});
        }
        return names;
    };
    std::vector<std::string> unknown = excludedNames(settings);
    for (int s = 0; s < data_.curves.subjectCount() && !unknown.empty(); ++s) {
        std::ranges::for_each(namesFor(s), [&](const std::string& name) { std::erase(unknown, name); });
    }
    for (const auto& entry : byReason) {
        const auto named = [&](const std::string& name) { return entry.second.contains(name); };
        if (!entry.second.empty()) {
            leaveOut(entry.first, [&](int s) { return std::ranges::any_of(namesFor(s), named); }, Expected::Yes);
        }
    }
    return unknown;
}

void Selection::keepMeeting(std::span<const NamedValue> criteria, const std::vector<std::string>& values) {
    const std::string& name = criteria.front().name;
    const auto fails = [&](int s) { return !isWanted(values[s], name, criteria); };
    if (std::ranges::all_of(kept_, fails)) {
        throw Error("No subject is left with " + criteriaText(criteria) + ". Its values are " +
                    listText(distinctValues(values)) + ".");
    }
    leaveOut("whose " + name + " was unknown", [&](int s) { return values[s].empty() && fails(s); }, Expected::No);
    leaveOut("not meeting " + criteriaText(criteria), fails, Expected::Yes);
}

void Selection::keepWhere(std::span<const NamedValue> where) {
    for (const std::vector<NamedValue>& criteria : criteriaByColumn(where)) {
        const std::string& name = criteria.front().name;
        // Whatever gave the groups, they can be asked for as "group".
        if (name == "group" && findName(namesOf(data_.attributes), name) < 0 && !data_.curves.groups().empty()) {
            std::vector<std::string> groups(members_.size());
            std::ranges::transform(data_.curves.subjects(), groups.begin(), &Subject::group);
            keepMeeting(criteria, groups);
        } else {
            keepMeeting(criteria, data_.attribute(name).values);
        }
    }
}

void Selection::require(std::span<const NamedValue> rules) {
    const std::vector<Ledger::Column>& columns = journal_.ledger.columns;
    for (std::vector<NamedValue> criteria : criteriaByColumn(rules)) {
        const int index = findName(namesOf(columns), criteria.front().name);
        if (index < 0) {
            throw Error("The table of subjects has no column " + inQuotes(criteria.front().name) + ". It has " +
                        listText(namesOf(columns), 20) + ".");
        }
        std::vector<std::string> values(members_.size());
        std::ranges::transform(members_, values.begin(), [&](int m) { return columns[index].values[m]; });
        for (NamedValue& criterion : criteria) {
            std::ranges::replace(criterion.name, '_', columns[index].kind == Ledger::Kind::Measure ? ' ' : '_');
        }
        keepMeeting(criteria, values);
    }
}

void Selection::keepCompletePairs() {
    const Ledger& ledger = journal_.ledger;
    if (!ledger.paired()) {
        throw Error("No one is in more than one group, so there are no pairs to keep complete" +
                    flagHint("--complete-pairs") + ".");
    }
    std::set<std::string> groups;
    std::map<std::string, std::set<std::string>> groupsOf;
    for (const int s : kept_) {
        if (const Ledger::Member& member = ledger.members[members_[s]]; !member.group.empty()) {
            groups.insert(member.group);
            groupsOf[member.person].insert(member.group);
        }
    }
    leaveOut(
        "without data under every condition",
        [&](int s) { return groupsOf[ledger.members[members_[s]].person] != groups; }, Expected::Yes);
}

void leaveOut(Dataset& data, Journal& journal, const std::string& reason, const std::function<bool(int)>& goes) {
    Selection selection(data, journal);
    selection.leaveOut(reason, goes, Expected::No);
    data.keepSubjects(selection.kept());
}

void recordTraits(const Dataset& data, const InputSettings& settings, Ledger& ledger) {
    for (const Attribute& attribute : data.attributes) {
        if (isOneOf(attribute.name, {"file", "folder", "sheet"}) || subjectHeaderRank(attribute.name) > 2) {
            continue;
        }
        std::map<int, std::string> values;
        for (int s = 0; s < data.curves.subjectCount(); ++s) {
            const Subject& subject = data.curves.subjects()[s];
            std::string& value =
                values.try_emplace(ledger.enrol(personOf(subject), subject.group), attribute.values[s]).first->second;
            value = value == attribute.values[s] ? value : "";
        }
        const auto tellsMore = [&](const auto& entry) {
            const Ledger::Member& member = ledger.members[entry.first];
            return !isOneOf(entry.second, {"", member.person}) && groupName(entry.second, settings) != member.group;
        };
        if (std::ranges::any_of(values, tellsMore)) {
            for (auto& [member, value] : values) {
                ledger.set(member, attribute.name, Ledger::Kind::Trait, std::move(value));
            }
        }
    }
}

std::vector<std::string> excludedNames(const InputSettings& settings) {
    std::vector<std::string> names = namesOf(settings.excludedFor);
    names.insert(names.end(), settings.excluded.begin(), settings.excluded.end());
    return distinctValues(names);
}

void noteUnknownExclusions(const std::vector<std::string>& names, Journal& journal) {
    if (!names.empty()) {
        journal.notice("Not among the subjects, so not left out: " + fullList(names) + ".");
    }
}

void describeSample(Journal& journal) {
    const Ledger& ledger = journal.ledger;
    const Ledger::Column* const epochs = ledger.column(measure::epochsKept, Ledger::Kind::Measure);
    const std::vector<int> left = ledger.analysed();
    if (left.size() == ledger.members.size() && epochs == nullptr) {
        return;
    }
    std::map<std::string, int> sizes;
    std::ranges::for_each(left, [&](int m) { ++sizes[ledger.members[m].group]; });
    std::string details;
    for (const auto& [group, size] : sizes) {
        details.append(details.empty() ? "" : "; ");
        if (sizes.size() > 1) {
            details.append(group.empty() ? "no group" : group).append(": n = ").append(std::to_string(size));
            details.append(epochs != nullptr ? ", " : "");
        }
        details.append(epochs != nullptr ? epochsOfGroup(ledger, *epochs, group) : "");
    }
    const int read = ledger.peopleAmong(ledger.leftAfter(0));
    const int kept = ledger.peopleAmong(left);
    journal.step("The prepared data held " + (kept < read ? std::to_string(kept) + " of the " : "") +
                 (epochs != nullptr || ledger.paired() ? peopleText(read) : countText(read, "subject")) +
                 (details.empty() ? "." : " (" + details + ")."));
}

} // namespace flingbn
