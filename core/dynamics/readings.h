#pragma once

#include "core/dynamics/coarse_law.h"
#include "core/dynamics/mode.h"
#include "core/pilot/model_data.h"

namespace flingbn::dynamics {

/// The curves as the latent state sees them, and the way back to what was read.
class Readings {
public:
    /// With `keepMeans`, only each variable's overall mean is removed, and not its mean curve.
    Readings(const ModelData& data, bool keepMeans, bool byGroup, const Task& task);

    /// With the centred curves, their centres and their scales on the working scales.
    const ModelData& data() const { return own_ ? *own_ : given_; }
    bool anyCoarse() const;

    /// Notes the coarse readings in a panel of those curves, and gives each a first Gaussian stand-in.
    void attach(Panel& panel, const CurveSet& placed, const Lattice& lattice);
    /// One round of expectation propagation: each stand-in becomes the Gaussian observation that moves the state's mean
    /// and variance as its reading would, given all the others.
    void propagate(Panel& panel, const Mode& mode, const Task& task) const;

private:
    struct Site {
        int step = 0;
        int row = 0;
        int variable = 0;
        double reading = 0;
        double mean = 0; ///< The latent value is this plus `unit` times the panel's.
        double unit = 1;
    };

    void match(Batch& batch, const Site& site, Moments cavity) const;

    const ModelData& given_;
    std::optional<ModelData> own_;
    std::vector<std::unique_ptr<const CoarseLaw>> laws_;
    CurveSet working_;
    std::vector<std::vector<Site>> sites_; ///< For each batch.
};

} // namespace flingbn::dynamics
