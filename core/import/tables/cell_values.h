#pragma once

#include "core/io/tables/typed_values.h"

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace flingbn {

/// A column read as measurements. A value below a limit of detection, "<0.01", counts as half the limit; one above a
/// limit counts as the limit. A pair of numbers is text until one of them is chosen.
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
    /// Null unless the cell is text.
    const TypedValue* typed(int row) const {
        return column_->textIndex(row) < 0 ? nullptr : &texts_[column_->textIndex(row)].typed;
    }
    /// The same cells, with a new value for each text that `valueOf` gives one for. It may also change the unit.
    Measurements reread(const std::function<std::optional<double>(const std::string&, TypedValue&)>& valueOf) const;

private:
    struct Meaning {
        Kind kind = Kind::Text;
        double value = missingValue;
        TypedValue typed;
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
