#include "core/model/range_check.h"

#include "core/base/error.h"
#include "core/base/number_text.h"

namespace flingbn {

void requireWithin(const std::string& what, double value, double low, double high) {
    if (!(value >= low && value <= high)) {
        constexpr int digits = 9;
        throw Error(what + " is " + significantText(value, digits) + ", but must be from " +
                    significantText(low, digits) + " to " + significantText(high, digits) + ".");
    }
}

} // namespace flingbn
