#pragma once

#include "core/model/differences.h"
#include "core/numeric/dense.h"

namespace flingbn {

/// One effect as each subject alone would put it: their pseudo-values, whose mean is the estimate from all of them.
struct SubjectTerm {
    Edge edge;
    bool directed = true; ///< Otherwise it is the link's, whichever way that leads.
    double presence = 0;  ///< Its probability in the shared network.
    Matrix values;        ///< A row for each subject, in coordinates in which the model takes the errors to be alike.
    Difference::Measure measure = Difference::Measure::Slope;
    Vector own;       ///< The one number that is shown of it, for each subject.
    double noise = 0; ///< That number's sampling variance in one subject.
};

} // namespace flingbn
