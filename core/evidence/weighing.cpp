#include "core/evidence/weighing.h"

#include "core/model/checked.h"

#include <algorithm>
#include <cmath>

// Each source adds to the log odds of the direction. docs/method.md gives the reason for each bound.
namespace flingbn {
namespace {

constexpr double confirmed = 0.9;
constexpr double mostUnconfirmed = 0.85;
constexpr double mostOverall = 6.9;
constexpr double mostAgainstTime = 3;
constexpr double mostFromPooledShape = 2;
constexpr double mostFromDependence = 4;
constexpr double skewWeight = 0.25;
constexpr double mostFromSkew = 2;
constexpr double mostFromNetGain = 1;

double logistic(double logOdds) {
    return 1 / (1 + std::exp(-logOdds));
}

double logOddsOf(double probability) {
    return std::clamp(std::log((probability + 1e-9) / (1 - probability + 1e-9)), -mostOverall, mostOverall);
}

/// Log odds that grow with the square of a z-value, and make a direction sure at decisiveOrder.
double logOddsOfZ(double z, double most) {
    return std::clamp(logOddsOf(confirmed) * z * std::abs(z) / (decisiveOrder * decisiveOrder), -most, most);
}

Findings mirrored(Findings findings) {
    findings.pair = reversed(findings.pair);
    std::swap(findings.forward, findings.backward);
    std::swap(findings.dependenceForward, findings.dependenceBackward);
    std::swap(findings.compelledForward, findings.compelledBackward);
    findings.pooledShape *= -1;
    findings.curved *= -1;
    findings.skew *= -1;
    findings.timing.precedence.z *= -1;
    findings.timing.precedence.netGain *= -1;
    std::ranges::reverse(findings.timing.profile.correlations);
    std::ranges::reverse(findings.timing.profile.errors);
    return findings;
}

double modelDirection(const Findings& findings) {
    const double link = findings.forward + findings.backward;
    return link > 0 ? findings.forward / link : 0.5;
}

/// The chance of the pair's own direction, given a link that time order has not established by itself.
struct Weighed {
    double direction = 0.5;
    Doubt doubt = Doubt::None;
};

Weighed weighDirection(const Findings& findings) {
    const Precedence& precedence = findings.timing.precedence;
    double shape = logOddsOf(modelDirection(findings));
    if (findings.timing.scalp) {
        return {0.25 + 0.5 * logistic(shape), Doubt::Conduction};
    }
    if (findings.timing.indirect) {
        return {precedence.z > 0 ? mostUnconfirmed : 1 - mostUnconfirmed, Doubt::Indirect};
    }
    if (findings.dependenceForward && findings.dependenceBackward) {
        const double excess = std::max(*findings.dependenceBackward, clearDependence) -
                              std::max(*findings.dependenceForward, clearDependence);
        shape += std::clamp(0.5 * excess, -mostFromDependence, mostFromDependence);
    }
    // The pooled values are read as an effect without delay.
    const bool timed = std::abs(precedence.z) >= decisiveOrder;
    shape += timed ? 0 : logOddsOfZ(findings.pooledShape, mostFromPooledShape);
    const double own = std::abs(shape);
    shape += logOddsOfZ(0.5 * precedence.netGain, mostFromNetGain);
    // The pooled values, where there are any, read skew from far more numbers.
    if (!timed && findings.pooledShape == 0 && own < logOddsOf(confirmed)) {
        shape += std::clamp(skewWeight * findings.skew, -mostFromSkew, mostFromSkew);
    }
    Doubt doubt = Doubt::None;
    const double dependence = (shape > 0 ? findings.dependenceForward : findings.dependenceBackward).value_or(HUGE_VAL);
    // A skewed or bounded cause also bends the reverse regression, but leaves no trace of dependence in the true one.
    if (shape * findings.curved < 0 && dependence > 0 && !timed) {
        shape = findings.curved;
        doubt = Doubt::Dependent;
    } else if (dependence > clearDependence) {
        doubt = Doubt::Dependent;
    } else if (precedence.bothWays) {
        doubt = Doubt::Feedback;
    }
    if (doubt != Doubt::None) {
        shape = logOddsOf(0.25 + 0.5 * logistic(shape));
    }
    if (timed && shape * precedence.z < 0) {
        doubt = doubt == Doubt::None && std::abs(shape) > 1 ? Doubt::Contradicted : doubt;
        shape = std::clamp(shape, -mostAgainstTime, mostAgainstTime);
    }
    // An order that is not decisive by itself must not tip shape into confirming.
    const double most = timed || (doubt == Doubt::None && own >= logOddsOf(confirmed))
                            ? mostOverall
                            : std::max(logOddsOf(mostUnconfirmed), doubt == Doubt::None ? own : 0);
    return {logistic(std::clamp(shape + logOddsOfZ(precedence.z, HUGE_VAL), -most, most)), doubt};
}

} // namespace

LinkCheck weigh(Findings findings) {
    const double added = findings.timing.added;
    const auto weighed = [&] {
        return findings.assumed ? Weighed{modelDirection(findings)} : weighDirection(findings);
    };
    if (added > 0 ? findings.timing.precedence.z < 0 : weighed().direction < 0.5) {
        findings = mirrored(std::move(findings));
    }
    const auto [direction, doubt] = weighed();
    const Precedence& precedence = findings.timing.precedence;
    LinkCheck check{.edge = findings.pair,
                    .added = added,
                    .doubt = doubt,
                    .timeOrder = precedence.z,
                    .bothWays = precedence.bothWays && !findings.timing.scalp,
                    .profile = findings.timing.profile};
    // Each chain keeps as much of its own departure from the pool as the pooled direction responds to the model's.
    const double own = modelDirection(findings);
    const double response = direction * (1 - direction) / std::max(own * (1 - own), 1e-9);
    check.trust = std::min({doubt == Doubt::None ? 1 : 0.5, response, direction / std::max(own, 1e-9),
                            (1 - direction) / std::max(1 - own, 1e-9)});
    check.lean = check.trust < 1 ? std::clamp((direction - check.trust * own) / (1 - check.trust), 0.0, 1.0) : 0.5;

    const double link = (1 - added) * (findings.forward + findings.backward);
    const bool timed = findings.timing.scalp ? added > 0 : precedence.z >= decisiveOrder || added > 0;
    if (findings.assumed) {
        check.trust = 1;
        check.evidence = Evidence::Assumed;
        check.doubt = precedence.z <= -decisiveOrder && !findings.timing.scalp ? Doubt::Contradicted : Doubt::None;
    } else if (added + link * direction >= confirmed * (added + link)) {
        const bool structural = findings.compelledForward && own >= confirmed;
        check.evidence = timed ? Evidence::TimeOrder : structural ? Evidence::Structure : Evidence::Shape;
    }
    if (findings.timing.scalp) {
        check.doubt = timed ? Doubt::None : Doubt::Conduction;
    }
    if (timed && !check.profile.correlations.empty()) {
        check.delay = delayOf(check.profile);
    }
    return check;
}

} // namespace flingbn
