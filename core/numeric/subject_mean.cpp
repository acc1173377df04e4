#include "core/numeric/subject_mean.h"

#include "core/numeric/distributions.h"

#include <cmath>

namespace flingbn {

double SubjectMean::z() const {
    return error > 0 ? normalOfStudent(mean / error, count - 1) : 0;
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

} // namespace flingbn
