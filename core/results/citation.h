#pragma once

#include <string>

namespace flingbn {

/// The paper that defines the model.
inline std::string citation() {
    return "Zhou F, He K, Wang K, Xu Y, Ni Y (2023). Functional Bayesian networks for discovering causality from "
           "multivariate functional data. Biometrics 79(4), 3279–3293. doi:10.1111/biom.13922";
}

} // namespace flingbn
