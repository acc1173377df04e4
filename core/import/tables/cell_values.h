#pragma once

#include "core/data/table.h"

#include <span>
#include <string>
#include <vector>

namespace flingbn {

/// Whether the text is a usual spelling of a missing value, or one of the user's codes.
bool meansMissing(std::string_view text, std::span<const std::string> codes);

/// A column read as measurements. A value below a limit of detection, "<0.01", counts as half the limit; one above a
/// limit counts as the limit. A number may be followed by its unit.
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
    /// The unit that the cell itself gives, if any.
    std::string_view unit(int row) const {
        return column_->textIndex(row) < 0 ? std::string_view() : texts_[column_->textIndex(row)].unit;
    }

private:
    struct Meaning {
        Kind kind = Kind::Text;
        double value = missingValue;
        std::string unit;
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

/// With `keepsNa`, "NA" is a label like any other, as it is for sodium.
Labels labelsOf(const Column& column, int rows, LetterCase letterCase, bool keepsNa = false);

/// Both labels together, joined by a space. Missing where either is, unless one has no rows at all.
Labels joinedLabels(Labels first, const Labels& second);

/// An id without letter case and leading zeros.
std::string looseId(std::string_view id);

} // namespace flingbn
