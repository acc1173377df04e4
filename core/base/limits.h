#pragma once

#include "core/base/error.h"

#include <string>

// Well above real use. They let a damaged or mistaken file be refused before it fills the memory or the disk.
namespace flingbn::limits {

constexpr long long variables = 4'096; ///< Also channels in a recording.
constexpr long long columns = 65'536;
constexpr long long subjects = 100'000;
constexpr long long curves = 20'000'000;
constexpr long long points = 50'000'000;  ///< In one curve.
constexpr long long values = 250'000'000; ///< Held at once: cells of a table, or points of all curves.
constexpr long long events = 1'000'000;   ///< In one recording.
constexpr long long files = 200'000;
constexpr long long wholeFileBytes = 2'000'000'000; ///< A file that is read in one piece, such as a table.
constexpr long long unpackedBytes = 50'000'000'000; ///< All that is taken out of archives.

/// The dynamics engine's time grows with the cube of the variables, so with more it must be asked for.
constexpr int automaticDynamicVariables = 256;

/// Throws an Error if `count` is over `limit`. It is a double so that products of a header's numbers cannot overflow.
inline void require(double count, long long limit, const char* what, const Message& remedy = {}) {
    if (!(count <= static_cast<double>(limit))) {
        throw Error(std::string("There are more ") + what + " than the limit of " + std::to_string(limit) + "." +
                    (remedy == Message() ? "" : " ") + remedy);
    }
}

} // namespace flingbn::limits
