#include "core/numeric/subject_mean.h"

#include "core/numeric/distributions.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace flingbn {

double SubjectMean::z() const {
    return error > 0 ? normalOfStudent(mean / error, count - 1) : 0;
}

double SubjectMean::halfWidth() const {
    return studentCutOff(0.025, std::max(1, count - 1)) * error;
}

SubjectMean meanOverSubjects(std::span<const double> values) {
    SubjectMean result;
    double squares = 0;
    for (const double value : values) {
        if (std::isfinite(value)) {
            const double step = value - result.mean;
            result.mean += step / ++result.count;
            squares += step * (value - result.mean);
        }
    }
    result.error = result.count < 2 ? 0 : std::sqrt(squares / result.count / (result.count - 1));
    return result;
}

SubjectMean meanOverPersons(std::span<const double> values, std::span<const int> persons) {
    std::vector<double> sums(values.size());
    std::vector<double> counts(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        sums[persons[i]] += values[i];
        ++counts[persons[i]];
    }
    std::ranges::transform(sums, counts, sums.begin(),
                           [](double sum, double count) { return count > 0 ? sum / count : std::nan(""); });
    return meanOverSubjects(sums);
}

} // namespace flingbn
