#pragma once

#include "core/prepare/dataset.h"

#include <functional>

namespace flingbn {

/// The subjects of a data set that are still in. Each way to leave some out enters them in the ledger, and throws an
/// Error if none would be left.
class Selection {
public:
    /// Enrols the subjects. Where several make one member, as a person's files do, `unit` is what one of them is
    /// called.
    Selection(const Dataset& data, Journal& journal, std::string unit = {});

    const std::vector<int>& kept() const { return kept_; }

    /// `reason` follows a count: "whose age is unknown".
    void leaveOut(const std::string& reason, const std::function<bool(int subject)>& goes, Expected expected);
    /// Leaves out the subjects, people and files that the settings name. Returns the names that are none of those.
    std::vector<std::string> exclude(const InputSettings& settings);
    /// By the attributes, or by "group".
    void keepWhere(std::span<const NamedValue> where);
    /// By the ledger's measures and traits.
    void require(std::span<const NamedValue> rules);
    void keepCompletePairs();

private:
    void keepMeeting(std::span<const NamedValue> criteria, const std::vector<std::string>& values);

    const Dataset& data_;
    Journal& journal_;
    std::string unit_;
    std::vector<int> members_; ///< Of each subject.
    std::vector<int> kept_;
};

/// Selection::leaveOut() at once, with a notice.
void leaveOut(Dataset& data, Journal& journal, const std::string& reason, const std::function<bool(int subject)>& goes);

/// Enters the subjects' attributes in the ledger, as their members' traits, but for ids and the groups.
void recordTraits(const Dataset& data, const InputSettings& settings, Ledger& ledger);

/// Every name that the settings exclude.
std::vector<std::string> excludedNames(const InputSettings& settings);
void noteUnknownExclusions(const std::vector<std::string>& names, Journal& journal);

/// Says who is left, and with how many epochs under each condition.
void describeSample(Journal& journal);

} // namespace flingbn
