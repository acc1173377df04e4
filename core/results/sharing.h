#pragma once

#include "core/analysis/analysis.h"

// Results without the people in them.
namespace flingbn {

/// Masks what could tell who was studied: the ids of everyone in the files, dates, and the folders of the inputs. An id
/// that is a number of up to three digits, or one letter, cannot be told from other text and stays.
class Redactor {
public:
    explicit Redactor(const DataSet& data);

    std::string operator()(std::string text) const;

private:
    std::vector<std::pair<std::string, std::string>> masks_; ///< The longest first.
};

/// The finished fits and their comparisons, with no id, date, path or subject's value. Throws an Error if there is
/// none.
Analysis shareable(Analysis analysis);

} // namespace flingbn
