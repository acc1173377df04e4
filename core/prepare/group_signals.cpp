#include "core/prepare/group_signals.h"

#include "core/base/text.h"
#include "core/data/visits.h"
#include "core/numeric/dense.h"

#include <bit>
#include <cmath>
#include <set>

namespace flingbn {
namespace {

void addToSum(Grid<double>& sum, double weight, const Grid<double>& part) {
    if (sum.empty()) {
        sum = Grid<double>(part.rows(), part.columns());
    }
    sum += weight * part;
}

} // namespace

void GroupSums::add(const Subject& subject, const Signal& epoch) {
    constexpr double longestAverage = 30; // seconds
    if (sums_.empty() && epoch.times.size() > 1) {
        times_ = epoch.times;
        rate_ = (times_.size() - 1) / (times_.back() - times_.front());
        length_ = static_cast<int>(std::bit_floor(static_cast<unsigned>(std::min<double>(times_.size(), 4 * rate_))));
    }
    Sum& sum = sums_[{subject.group, personOf(subject)}];
    if (length_ >= 8 && epoch.values.columns() >= length_) {
        addToSum(sum.power, 1, powerSpectra({&epoch.values, 1}, length_, rate_));
        ++sum.spectra;
    }
    aligned_ = aligned_ && epoch.times.size() == times_.size() && times_.size() <= longestAverage * rate_;
    if (aligned_) {
        addToSum(sum.values, 1, epoch.values);
        ++sum.epochs;
    }
}

GroupSignals GroupSums::result(const CurveSet& curves, const InputSettings& settings) const {
    std::map<std::string, std::set<std::string>, decltype(&naturalLess)> people(naturalLess);
    for (const Subject& subject : curves.subjects()) {
        if (const auto own = sums_.find({subject.group, personOf(subject)});
            own != sums_.end() && own->second.spectra > 0) {
            people[subject.group].insert(personOf(subject));
        }
    }
    if (people.empty()) {
        throw Error("The epochs are too short for a spectrum.");
    }
    const bool locked = aligned_ && !settings.segment;
    const Interval band = settings.band && !settings.envelope ? *settings.band : Interval{0, rate_};
    GroupSignals found{curves.variables(),
                       rate_ / length_,
                       {std::max(band.from, settings.highPass.value_or(0)), std::min(band.to, 0.45 * rate_)},
                       locked ? times_ : std::vector<double>()};
    for (const auto& [name, members] : people) {
        GroupSignals::Group& group =
            found.groups.emplace_back(GroupSignals::Group{name, static_cast<int>(members.size())});
        for (const std::string& person : members) {
            const Sum& sum = sums_.at({name, person});
            Grid<double> decibels = sum.power;
            std::ranges::for_each(decibels.values(), [&](double& value) {
                value = 10 * std::log10(std::max(value / sum.spectra, 1e-12));
            });
            addToSum(group.decibels, 1.0 / group.people, decibels);
            if (locked) {
                addToSum(group.average, 1.0 / group.people / sum.epochs, sum.values);
            }
        }
    }
    return found;
}

} // namespace flingbn
