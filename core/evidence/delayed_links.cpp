#include "core/evidence/delayed_links.h"

#include "core/evidence/leftovers.h"
#include "core/model/checked.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <ranges>
#include <set>

// A delay along a chain, or from a shared cause, shows in pairs that are not linked. So delayed edges are taken from
// the clearest down, each with the earlier ones held fixed, and then each is tried again against all the others.
namespace flingbn {
namespace {

/// An edge that time order alone establishes is sure where chance would give one in this share of data sets.
constexpr double falseDelays = 0.05;
/// However few the pairs, a link that the model missed needs this much.
constexpr double leastCutOff = 3.5;
/// Time points are meaningful throughout once this share of the links have related leftovers.
constexpr double relatedShare = 0.25;
/// Pairs times values of a variable. Beyond it, which would take minutes, only the model's links are timed.
constexpr double mostWork = 1e9;
/// Halves of the curves with these z-values and opposite signs cancel a time order.
constexpr double opposedHalves = 2;
/// Without leftovers to go by, so many links must show an order, and this share of them in both halves of the curves.
constexpr int leastSteadyLinks = 4;
constexpr double steadyShare = 0.8;
/// Time order establishes a link only if this share of its gain is left when other causes are held fixed.
constexpr double ownShare = 0.2;
/// An order that other causes explain is still a reason to lean that way.
constexpr double mereHint = 1.5;
/// Electrodes that correlate so much see the same sources.
constexpr double sharedSource = 0.25;
constexpr double separateShare = 0.6;
constexpr std::size_t mostHeld = 6;

class DelaySearch {
public:
    DelaySearch(const ModelData& data, const EdgeRules& rules, const Grid<float>& model, const Task& task)
        : curves_(data.centred), rules_(rules), model_(model), task_(task), leftovers_(data), order_(curves_),
          pairs_(0.5 * model.rows() * (model.rows() - 1)),
          cutOff_(std::max(leastCutOff, normalCutOff(0.5 * falseDelays / pairs_))),
          papersLaw_(data.frame.law == LawKind::Independent) {}

    std::map<Edge, Timing> run(const std::vector<Edge>& links) {
        timeModelLinks(links);
        if (pairs_ * curves_.observationCount() / curves_.variableCount() <= mostWork) {
            timeOtherPairs();
        }
        std::vector<Edge> candidates;
        for (const auto& [pair, timing] : timings_) {
            if (holds(pair, timing.precedence.z)) {
                candidates.push_back(timing.precedence.z > 0 ? pair : reversed(pair));
            }
        }
        std::ranges::stable_sort(candidates, std::greater(), [&](Edge edge) {
            return std::pair(vouchedFor(edge), std::abs(timings_[unordered(edge)].precedence.z));
        });
        std::ranges::copy_if(candidates, std::back_inserter(accepted_), [this](Edge edge) { return retest(edge); });
        for (const Edge edge : std::vector(accepted_.rbegin(), accepted_.rend())) {
            if (!onScalp(edge) && !retest(edge)) {
                std::erase(accepted_, edge);
            }
        }
        std::erase_if(timings_,
                      [this](const auto& entry) { return entry.second.added == 0 && !listed_.contains(entry.first); });
        std::vector<Edge> pairs;
        std::ranges::copy(std::views::keys(timings_), std::back_inserter(pairs));
        task_.forEach(static_cast<int>(pairs.size()), [&](int index) {
            const Edge pair = pairs[index];
            Timing& timing = timings_.at(pair);
            timing.scalp = onScalp(pair);
            const bool decided = holds(pair, timing.precedence.z);
            timing.profile = order_.profile(decided ? timing.precedence.resolution : 0, pair);
        });
        return std::move(timings_);
    }

private:
    bool onScalp(Edge pair) const {
        return scalp_ || (curves_.variables()[pair.from].position && curves_.variables()[pair.to].position);
    }

    double link(Edge pair) const { return model_(pair.from, pair.to) + model_(pair.to, pair.from); }

    /// On the scalp most of the model's links are volume conduction, so they get no head start.
    bool vouchedFor(Edge pair) const { return link(pair) >= 0.5 && !onScalp(pair); }

    /// It is 0.9 at the cut-off, and not counted below even odds.
    double addedBy(double z) const {
        const double logOdds = std::log(9) + z * z - cutOff_ * cutOff_;
        return logOdds < 0 ? 0 : std::min(0.999, 1 / (1 + std::exp(-logOdds)));
    }

    bool holds(Edge pair, double z) const { return vouchedFor(pair) ? std::abs(z) >= decisiveOrder : addedBy(z) > 0; }

    /// Unless the leftovers plainly hold more than the model does, an order must show in both halves of the curves, as
    /// a delay would and an accident of shape seldom does.
    Timing timingOf(Edge pair, bool plainly, double needed) const {
        Timing timing{.meaningful = true};
        Precedence& found = timing.precedence = order_.of(pair, {}, needed);
        if (std::abs(found.z) < decisiveOrder) {
            return timing;
        }
        const auto [early, late] = order_.halves(found.resolution, found.z > 0 ? pair : reversed(pair));
        if (std::min(early, late) <= -opposedHalves && std::max(early, late) >= opposedHalves) {
            found = {.bothWays = true};
        } else if ((!plainly || papersLaw_) && std::min(early, late) <= 0) {
            found = {};
        }
        return timing;
    }

    bool ordersAreSteady() const {
        int ordered = 0;
        int steady = 0;
        for (const Edge pair : listed_) {
            task_.check();
            if (const Precedence found = order_.of(pair, {}, decisiveOrder); std::abs(found.z) >= decisiveOrder) {
                const auto [early, late] = order_.halves(found.resolution, found.z > 0 ? pair : reversed(pair));
                ordered += 1;
                steady += std::min(early, late) >= 1 ? 1 : 0;
            }
        }
        return steady >= leastSteadyLinks && steady >= steadyShare * ordered;
    }

    void timeModelLinks(const std::vector<Edge>& links) {
        double likely = 0;
        double related = 0;
        for (const Edge edge : links) {
            task_.check();
            listed_.insert(unordered(edge));
            const bool own = timings_[unordered(edge)].meaningful = leftovers_.related(edge);
            likely += link(edge);
            related += own ? link(edge) : 0;
        }
        const bool throughout = (related > 0 && related >= relatedShare * likely) || leftovers_.smoothOverall() ||
                                (leftovers_.scant() && ordersAreSteady());
        for (const Edge pair : listed_) {
            task_.check();
            if (const bool plainly = timings_[pair].meaningful || leftovers_.smooth(pair); plainly || throughout) {
                timings_[pair] = timingOf(pair, plainly, 0);
            }
        }
    }

    void timeOtherPairs() {
        const double needed = std::sqrt(std::max(0.0, cutOff_ * cutOff_ - std::log(9)));
        std::vector<std::map<Edge, Timing>> found(model_.rows());
        task_.forEach(model_.rows(), [&](int a) {
            for (int b = a + 1; b < model_.rows(); ++b) {
                task_.check();
                if (!listed_.contains({a, b}) && leftovers_.related({a, b})) {
                    found[a][{a, b}] = timingOf({a, b}, true, needed);
                }
            }
        });
        for (std::map<Edge, Timing>& some : found) {
            timings_.merge(some);
        }
    }

    /// A link of the model must survive its effect's other such causes. Any other must also survive what the model
    /// joins to its ends, or a shared cause would make every quick variable a cause of every slow one.
    HeldFixed heldFor(Edge edge) const {
        HeldFixed held;
        const auto hold = [&](std::vector<int>& list, int variable) {
            if (variable != edge.from && variable != edge.to && held.past.size() + held.present.size() < mostHeld &&
                std::ranges::count(held.past, variable) + std::ranges::count(held.present, variable) == 0) {
                list.push_back(variable);
            }
        };
        std::vector<int> neighbours;
        for (int other = 0; other < model_.rows() && !vouchedFor(edge) && !onScalp(edge); ++other) {
            if (link({other, edge.to}) >= 0.5 || link({other, edge.from}) >= 0.5) {
                neighbours.push_back(other);
            }
        }
        // The effect's delayed causes first, then its likeliest neighbours, then the cause's.
        for (const Edge other : accepted_) {
            if (other.to == edge.to && (vouchedFor(other) || !vouchedFor(edge))) {
                hold(std::ranges::count(neighbours, other.from) > 0 && link(other) >= 0.5 ? held.present : held.past,
                     other.from);
            }
        }
        std::ranges::stable_sort(neighbours, std::greater(), [&](int other) {
            return std::pair(link({other, edge.to}), link({other, edge.from}));
        });
        for (const int other : neighbours) {
            hold(link({other, edge.to}) >= 0.5 ? held.present : held.past, other);
        }
        return held;
    }

    /// Many electrodes see each source, so one delay between two sources shows in many pairs. A pair near a clearer one
    /// counts only if most of its gain is left when that one is held fixed.
    bool echoes(Edge edge, int resolution) const {
        const auto product = [this](int a, int b) { return laggedProducts(curves_, a, b, 0).front().mean; };
        const auto alike = [&](int a, int b) {
            return std::abs(product(a, b)) >= sharedSource * std::sqrt(product(a, a) * product(b, b));
        };
        const auto apart = [&](Edge other) {
            const std::set<int> ends = {edge.from, edge.to, other.from, other.to};
            return ends.size() == 4 && order_.gain(resolution, edge, {{other.from}, {other.to}}).mean >=
                                           separateShare * order_.gain(resolution, edge, {}).mean;
        };
        return onScalp(edge) && std::ranges::any_of(accepted_, [&](Edge other) {
                   return onScalp(other) && alike(edge.from, other.from) && alike(edge.to, other.to) && !apart(other);
               });
    }

    /// Holding more fixed can weaken the evidence, but is not allowed to strengthen it.
    bool retest(Edge edge) {
        task_.check();
        Timing& timing = timings_[unordered(edge)];
        double z = std::abs(timing.precedence.z);
        bool own = true;
        const int resolution = timing.precedence.resolution;
        if (echoes(edge, resolution)) {
            z = mereHint;
        } else if (const HeldFixed held = heldFor(edge); !held.past.empty() || !held.present.empty()) {
            const SubjectMean left = order_.gain(resolution, edge, held);
            own = left.mean >= ownShare * order_.gain(resolution, edge, {}).mean;
            if (left.z() < decisiveOrder) {
                z = std::min(z, mereHint);
                timing.indirect = true;
            } else if (!vouchedFor(edge)) {
                z = own ? std::clamp(order_.zAt(resolution, edge, held), 0.0, z) : mereHint;
            }
        }
        timing.precedence.z = edge.from < edge.to ? z : -z;
        timing.added = own && rules_.allows(edge.from, edge.to) ? addedBy(z) : 0;
        return holds(edge, z);
    }

    const CurveSet& curves_;
    const EdgeRules& rules_;
    const Grid<float>& model_;
    const Task& task_;
    Leftovers leftovers_;
    TimeOrder order_;
    double pairs_;
    double cutOff_;
    bool papersLaw_;
    bool scalp_ = isScalpRecording(curves_.variables());
    std::set<Edge> listed_;
    std::map<Edge, Timing> timings_;
    std::vector<Edge> accepted_;
};

} // namespace

std::map<Edge, Timing> timeLinks(const ModelData& data, const EdgeRules& rules, const Grid<float>& model,
                                 const std::vector<Edge>& links, const Task& task) {
    return DelaySearch(data, rules, model, task).run(links);
}

} // namespace flingbn
