#pragma once

#include "core/base/task.h"

#include <string>
#include <vector>

namespace flingbn {

/// What a table needs of one of R's values. Functions, environments and the like come out empty.
struct RValue {
    std::string name;               ///< Its tag in a list of pairs; and a symbol is nothing but this.
    std::vector<double> numbers;    ///< NaN for NA.
    std::vector<std::string> texts; ///< Empty for NA.
    std::vector<RValue> items;
    std::vector<RValue> attributes;

    /// An empty value if there is none.
    const RValue& attribute(std::string_view wanted) const;
    bool inherits(std::string_view rClass) const;
};

/// The value of an .rds file, or the named items of an .RData file, once it is unpacked. The format is described in
/// "R Internals", under "Serialization Formats".
RValue readRValue(std::string bytes, const Task& task);

} // namespace flingbn
