#pragma once

#include <map>
#include <string>
#include <vector>

namespace flingbn {

/// Who was in the files, and what each step of preparation removed. Whatever is said of the sample is made from it.
struct Ledger {
    /// A person under one condition.
    struct Member {
        std::string person;
        std::string group;
        int removal = -1; ///< The one that left it out, or -1 if it is analysed.
        bool operator==(const Member&) const = default;
    };

    struct Removal {
        std::string unit;   ///< "file", "row", "epoch" or "value"; empty for members.
        std::string reason; ///< As it follows a count: "with fewer than 3 visits".
        long long count = 0;
        long long among = 0; ///< How many there were just before.
        bool operator==(const Removal&) const = default;
    };

    enum class Kind { Measure, Trait, FirstValue };

    struct Column {
        std::string name;
        Kind kind = Kind::Measure;
        std::vector<std::string> values; ///< For each member; empty if unknown.
        bool operator==(const Column&) const = default;
    };

    std::vector<Member> members;
    std::vector<Removal> removals; ///< In order.
    std::vector<Column> columns;

    /// The member's index. One that is new is added.
    int enrol(const std::string& person, const std::string& group);
    /// Makes a member without a group into one for each of some groups, which share what is known of it.
    void split(int member, const std::vector<std::string>& groups);
    /// Null if there is none.
    const Column* column(const std::string& name, Kind kind) const;
    /// Adds the column if it is new.
    void set(int member, const std::string& name, Kind kind, std::string value);
    void measure(int member, const std::string& name, double value);

    /// The members that are left after the first `count` removals.
    std::vector<int> leftAfter(std::size_t count) const;
    std::vector<int> analysed() const { return leftAfter(removals.size()); }
    std::vector<int> removedBy(std::size_t removal) const;
    int peopleAmong(const std::vector<int>& some) const;
    /// Whether anyone is a member more than once.
    bool paired() const;

    bool operator==(const Ledger& other) const {
        return members == other.members && removals == other.removals && columns == other.columns;
    }

private:
    std::map<std::pair<std::string, std::string>, int> index_;
};

/// The names of the measures.
namespace measure {
inline constexpr const char* visits = "visits";
inline constexpr const char* followUp = "follow_up";
inline constexpr const char* missing = "percent_missing";
inline constexpr const char* epochs = "epochs";
inline constexpr const char* epochsKept = "epochs_kept";
inline constexpr const char* threshold = "threshold";
inline constexpr const char* repaired = "channels_repaired";
inline constexpr const char* components = "components_removed";
inline constexpr const char* amplitude = "amplitude";
} // namespace measure

/// "1 person", "36 people".
std::string peopleText(long long count);

/// What a removal took, with its reason: "3 subjects with fewer than 2 visits".
std::string removalText(const Ledger& ledger, std::size_t removal);

} // namespace flingbn
