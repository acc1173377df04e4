#pragma once

#include "core/data/input_settings.h"

#include <optional>
#include <string>
#include <string_view>

namespace flingbn {

/// The number in a trimmed cell under one decimal rule, with digits grouped in threes or a typographic minus allowed.
std::optional<double> cellNumber(std::string_view text, DecimalMark mark);

/// Works out a file's decimal mark from the cells that can be read in only one way.
class DecimalEvidence {
public:
    void add(std::string_view cell);
    bool settled() const { return points_ + commas_ >= 1000; }
    /// Throws an Error that asks, if neither the cells nor the file's separator can tell.
    DecimalMark verdict(char separator) const;

private:
    int points_ = 0;
    int commas_ = 0;
    std::string doubtfulPoint_; ///< Such as 1.234
    std::string doubtfulComma_;
};

} // namespace flingbn
