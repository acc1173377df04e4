#pragma once

#include "core/evidence/lagged.h"
#include "core/model/fit.h"

#include <mutex>
#include <vector>

namespace flingbn {

/// Which of two variables comes first. The z-values are positive if the pair's `from` does.
struct Precedence {
    double z = 0;       ///< Against the control by time reversal, and allowing for the resolutions tried.
    double netGain = 0; ///< Without the control. The cleaner of two measurements of one thing also leads in this.
    bool bothWays = false;
    int resolution = 0; ///< The one that decided.
};

/// Variables whose past is held fixed in a test, and perhaps their present too.
struct HeldFixed {
    std::vector<int> past;
    std::vector<int> present;
};

/// Tests time order in centred curves. A variable's gain on another is how much its last few values improve the other's
/// prediction from its own. The net gain is the difference between the two directions, and it must shrink when time is
/// reversed, which it does not for a mere difference in noise. Errors come from the spread between subjects.
///
/// A few lags cannot span a slow effect, and say little in a band-passed curve. So the curves are also averaged over 2,
/// 4 or more steps, and the clearest resolution decides.
class TimeOrder {
public:
    explicit TimeOrder(CurveSet curves);

    /// A z below `needed` may be given as 0, which is quicker.
    Precedence of(Edge pair, const HeldFixed& held = {}, double needed = 0) const;
    /// The same at one resolution.
    double zAt(int resolution, Edge pair, const HeldFixed& held) const;
    /// The gain of the edge's cause on its effect alone.
    SubjectMean gain(int resolution, Edge edge, const HeldFixed& held) const;
    /// The z-values of the first and of the second half of the curves.
    std::pair<double, double> halves(int resolution, Edge pair) const;
    /// The correlations of the two curves' surprises: what their own past does not predict.
    LagProfile profile(int resolution, Edge pair) const;

private:
    struct Resolution {
        CurveSet forwards;
        CurveSet backwards;
        int lags = 0;
        double step = 0;
    };

    Precedence test(const Resolution& resolution, Edge pair, const HeldFixed& held, Interval times,
                    double needed) const;
    double allowingForResolutions(double z) const;
    /// Empty if the curves are too short. They are made when first needed, which is never for some data.
    const std::vector<Resolution>& resolutions() const;

    CurveSet curves_;
    double step_;
    int lags_;
    bool longEnough_;
    mutable std::mutex making_;
    mutable std::vector<Resolution> resolutions_;
    double midway_ = 0;
};

/// The positive lag at which a profile starts to exceed its mirror image most, in the data's time unit.
double delayOf(const LagProfile& profile);

} // namespace flingbn
