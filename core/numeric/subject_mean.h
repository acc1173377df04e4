#pragma once

#include <span>

namespace flingbn {

/// The mean of one value for each subject, with its standard error from their spread.
struct SubjectMean {
    double mean = 0;
    double error = 0;
    int count = 0;

    /// The mean over its error as a standard normal value, allowing for few subjects. It is 0 without a spread.
    double z() const;
    /// Of its 95% interval.
    double halfWidth() const;
};

/// Values that are not finite stand for subjects with nothing to say.
SubjectMean meanOverSubjects(std::span<const double> values);

/// The same with people as the unit, where a person may be several subjects. `persons` numbers them from 0.
SubjectMean meanOverPersons(std::span<const double> values, std::span<const int> persons);

} // namespace flingbn
