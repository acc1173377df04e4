#pragma once

#include "core/base/journal.h"
#include "core/data/criteria.h"
#include "core/data/curve_set.h"
#include "core/data/input_preview.h"

#include <span>
#include <string>
#include <vector>

namespace flingbn {

/// A property that has one value for each subject, such as age or diagnosis. An unknown value is empty.
struct Attribute {
    std::string name;
    std::vector<std::string> values;
};

/// Curves, and whatever else is known of their subjects.
struct Dataset {
    CurveSet curves;
    std::vector<Attribute> attributes;

    /// Throws an Error that lists the attributes if there is none of that name.
    const Attribute& attribute(const std::string& name) const;
    void keepSubjects(std::span<const int> subjects);
};

/// Whether a column of this name holds groups unless the user says otherwise.
bool namesGroups(std::string_view name);

/// The distinct values that are not empty, in natural order.
std::vector<std::string> distinctValues(std::span<const std::string> values);

std::vector<OfferedAttribute> offeredAttributes(std::span<const Attribute> attributes);

/// What the settings call a group.
std::string groupName(const std::string& group, const InputSettings& settings);

/// Sets the subjects' groups from the attribute that the settings name or suggest, and then from the user's own
/// assignments. Returns the attribute's name, or "none".
std::string assignGroups(Dataset& data, const InputSettings& settings, Journal& journal);

} // namespace flingbn
