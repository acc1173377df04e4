#include "core/model/law.h"
#include "core/model/law_updates.h"
#include "core/sampler/moves.h"

#include <cmath>

namespace flingbn {

// A rotation changes neither the fitted curves nor the effects' prior, so the ratio has only the disturbances'
// density and the two functions' roughness penalties.
void rotateBasis(const Model& model, ChainState& state, Random& random) {
    if (model.components < 2) {
        return;
    }
    const int first = random.below(model.components);
    const int second = (first + 1 + random.below(model.components - 1)) % model.components;
    // Steps of every size from 0.01 to 1 radian, so that nothing needs tuning.
    const double size = std::pow(0.01, random.uniform());
    const double angle = size * random.normal();
    Matrix turn = identity(model.components);
    turn(first, first) = turn(second, second) = std::cos(angle);
    turn(first, second) = std::sin(angle);
    turn(second, first) = -std::sin(angle);

    const Matrix basis = turn * state.basis;
    double logRatio = model.law->updates.turnLogRatio(model, state, turn, first, second);
    for (const int k : {first, second}) {
        logRatio -= 0.5 * state.smoothing[k] *
                    (model.curves.roughnessOf(basis.row(k)) - model.curves.roughnessOf(state.basis.row(k)));
    }
    if (random.accept(logRatio)) {
        turnBasis(model, state, turn);
    }
}

} // namespace flingbn
