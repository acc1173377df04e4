#pragma once

#include "core/model/fit_settings.h"

#include <array>
#include <optional>

namespace flingbn {

/// One of the real-valued members of Priors, as the settings file and the window name it.
struct Hyperparameter {
    const char* key;
    const char* label;
    const char* meaning;
    double Priors::* member;
    std::optional<PriorSet> onlyIn;
    bool papersLawOnly = false;
};

inline constexpr std::array<Hyperparameter, 15> hyperparameters = {{
    {"edge_present", "Weight for an edge", "a_r of the beta prior on the edge probability", &Priors::edgePresent},
    {"edge_absent", "Weight against an edge", "b_r of the beta prior on the edge probability", &Priors::edgeAbsent},
    {"effect_shape",
     "Effect size: shape",
     "a_gamma of the inverse-gamma prior on the effects' variance",
     &Priors::effectShape,
     {},
     true},
    {"effect_scale",
     "Effect size: scale",
     "b_gamma of the inverse-gamma prior on the effects' variance",
     &Priors::effectScale,
     {},
     true},
    {"weak_share", "Weak edges: share", "The prior chance that an edge is weak", &Priors::weakShare, PriorSet::UnitFree,
     true},
    {"weak_ratio", "Weak edges: variance", "The variance of a weak edge's effects, as a multiple of the others'",
     &Priors::weakRatio, PriorSet::UnitFree, true},
    {"noise_shape", "Noise: shape", "a_sigma of the inverse-gamma prior on the noise variances", &Priors::noiseShape},
    {"noise_scale", "Noise: scale", "b_sigma of the inverse-gamma prior on the noise variances", &Priors::noiseScale},
    {"mixture_concentration",
     "Mixture: concentration",
     "alpha of the Dirichlet prior on the mixture weights",
     &Priors::mixtureConcentration,
     {},
     true},
    {"variance_shape",
     "Mixture: shape",
     "a_tau of the inverse-gamma prior on the mixture variances",
     &Priors::varianceShape,
     {},
     true},
    {"variance_scale", "Mixture: scale", "b_tau of the inverse-gamma prior on the mixture variances",
     &Priors::varianceScale, PriorSet::Paper, true},
    {"scale_shape", "Learned scale: shape", "The shape of the gamma prior on each b_tau", &Priors::scaleShape,
     PriorSet::UnitFree},
    {"scale_rate", "Learned scale: rate", "The rate of the gamma prior on each b_tau", &Priors::scaleRate,
     PriorSet::UnitFree},
    {"smoothing_low", "Smoothing: least", "L_K, the lower bound on the smoothing parameters", &Priors::smoothingLow},
    {"smoothing_high", "Smoothing: most", "U_1, the upper bound on the smoothing parameters", &Priors::smoothingHigh},
}};

} // namespace flingbn
