#pragma once

#include "core/data/table.h"

#include <span>
#include <string>
#include <vector>

namespace flingbn {

/// Whether the text is a usual spelling of a missing value, or one of the user's codes.
bool meansMissing(std::string_view text, std::span<const std::string> codes);

/// A column read as measurements. A value below a limit of detection, "<0.01", counts as half the limit; one above a
/// limit counts as the limit.
class Measurements {
public:
    enum class Kind { Missing, Number, Limit, Text };

    Measurements(const Column& column, std::span<const std::string> missingCodes);

    const Column& column() const { return *column_; }
    /// missingValue unless the cell is a number or a limit.
    double value(int row) const {
        if (const int text = column_->textIndex(row); text >= 0) {
            return texts_[text].value;
        }
        const double number = column_->number(row);
        for (const double code : codes_) {
            if (number == code) {
                return missingValue;
            }
        }
        return number;
    }
    Kind kind(int row) const;

private:
    struct Meaning {
        Kind kind = Kind::Text;
        double value = missingValue;
    };

    const Column* column_;
    std::vector<Meaning> texts_;
    std::vector<double> codes_;
};

/// A column read as categories.
struct Labels {
    std::vector<std::string> names;     ///< In order of first appearance.
    std::vector<int> ofRow;             ///< -1 for a missing value.
    std::vector<std::string> respelled; ///< Names that also appear in another letter case.
};

enum class LetterCase { Matters, Ignored };

Labels labelsOf(const Column& column, int rows, LetterCase letterCase);

} // namespace flingbn
