#pragma once

#include "core/model/fit.h"
#include "core/pilot/model_data.h"

#include <vector>

namespace flingbn {

/// What the basis functions leave of each curve. In the paper's model that is independent white noise, and a cause acts
/// on the whole curve at once, so one curve can seem to lead another by an accident of their shapes. Evidence from
/// single time points counts only where the leftovers show that there is more to the curves.
class Leftovers {
public:
    explicit Leftovers(const ModelData& data);

    /// Whether two variables' leftovers are correlated at some small lag.
    bool related(Edge pair) const;
    /// Whether both variables' leftovers are smoother than noise.
    bool smooth(Edge pair) const { return smooth_[pair.from] != 0 && smooth_[pair.to] != 0; }
    /// The same for all variables together. With few visits the functions leave too little to tell for each.
    bool smoothOverall() const { return smoothOverall_; }
    /// Whether the functions take up over half of a curve's points, so that the leftovers may well miss what is there.
    bool scant() const { return scant_; }

private:
    CurveSet curves_;
    int lags_;
    Vector squares_; ///< Each variable's sum of squares in a subject, on average.
    std::vector<char> smooth_;
    bool smoothOverall_ = false;
    bool scant_ = false;
};

} // namespace flingbn
