#include "core/dynamics/constants.h"
#include "core/head/couplings.h"
#include "core/head/own_patterns.h"
#include "core/model/couplings.h"

#include <numeric>
#include <set>

namespace flingbn::head {
namespace {

constexpr int mostRelabellings = 3;

class Pursuit {
public:
    Pursuit(const CurveSet& curves, const TrialFrame& frame, const Task& task)
        : frame_(frame), task_(task), directionality_(frame.hertz),
          priors_(priorsOf(*curves.subjects().front().trials.moments)), people_(curves.subjectCount()) {
        task.forEach(curves.subjectCount(), [&](int i) {
            people_[i].emplace(*curves.subjects()[i].trials.moments, priors_, graph_, directionality_);
        });
    }

    std::vector<Coupling> run(std::span<const Edge> given) {
        for (const Edge edge : given) {
            forEachPerson([&](int /*subject*/, OwnPatterns& own) { own.scan({unordered(edge)}); });
            add(unordered(edge));
            forEachPerson([](int /*subject*/, OwnPatterns& own) { own.refine(); });
            measureSizes();
        }
        while (given.empty() && graph_.pairs.size() < 2 * priors_.size() && addStrongest()) {
            for (int round = 0; round < mostRelabellings && (round == 0 || relabel()); ++round) {
                forEachPerson([](int /*subject*/, OwnPatterns& own) { own.refine(); });
            }
            measureSizes();
        }
        std::vector<Coupling> couplings;
        std::ranges::transform(graph_.pairs, std::back_inserter(couplings),
                               [this](Edge pair) { return couplingOf(pair); });
        allowForIndirect(couplings);
        return couplings;
    }

private:
    int subjects() const { return static_cast<int>(people_.size()); }
    Edge regionsOf(Edge pair) const { return {graph_.regions[pair.from], graph_.regions[pair.to]}; }

    void forEachPerson(const std::function<void(int, OwnPatterns&)>& step) {
        task_.forEach(subjects(), [&](int i) { step(i, *people_[i]); });
    }

    /// No pattern is fitted exactly, so a little of each coupling shows in the pairs that share an end with it.
    double leakInto(Edge regions) const {
        double largest = 0;
        for (std::size_t k = 0; k < sizes_.size(); ++k) {
            const Edge other = regionsOf(graph_.pairs[k]);
            if (std::set{regions.from, regions.to, other.from, other.to}.size() == 3) {
                largest = std::max(largest, sizes_[k]);
            }
        }
        return std::sqrt(dynamics::spikeGain) * largest;
    }

    std::vector<Edge> openPairs() const {
        std::set<Edge> taken = tried_;
        for (const Edge pair : graph_.pairs) {
            taken.insert(unordered(regionsOf(pair)));
        }
        std::vector<Edge> open;
        for (int a = 0; a < std::ssize(priors_); ++a) {
            for (int b = a + 1; b < std::ssize(priors_); ++b) {
                open.insert(open.end(), taken.contains({a, b}) ? 0 : 1, {a, b});
            }
        }
        return open;
    }

    /// Returns false if people clearly agree on no further pair's direction.
    bool addStrongest() {
        const std::vector<Edge> open = openPairs();
        MatrixXd correlations(subjects(), open.size());
        forEachPerson([&](int i, OwnPatterns& own) { correlations.row(i) = own.scan(open); });
        std::pair<double, Edge> best;
        for (Eigen::Index k = 0; k < correlations.cols(); ++k) {
            const SubjectMean mean =
                beyondGhost({&correlations(0, k), people_.size()}, frame_.persons, leakInto(open[k]));
            best = std::abs(mean.z()) > dynamics::clearZ ? std::max(best, {std::abs(mean.mean), open[k]}) : best;
        }
        if (best.first == 0) {
            return false;
        }
        add(best.second);
        return true;
    }

    /// The pair must have been in the last scan.
    void add(Edge regions) {
        tried_.insert(regions);
        for (const int region : {regions.from, regions.to}) {
            graph_.regions.insert(graph_.regions.end(), graph_.sourceIn(region) < 0 ? 1 : 0, region);
        }
        graph_.pairs.push_back({graph_.sourceIn(regions.from), graph_.sourceIn(regions.to)});
        forEachPerson([&](int /*subject*/, OwnPatterns& own) { own.adopt(regions); });
    }

    /// [subject, region]
    MatrixXd logDensities(int source) const {
        MatrixXd densities(subjects(), priors_.size());
        for (int i = 0; i < subjects(); ++i) {
            densities.row(i) = people_[i]->logDensities(source);
        }
        return densities;
    }

    /// Moves each source to the free region that suits all people's patterns best. Returns whether any moved.
    bool relabel() {
        const std::vector<int> before = graph_.regions;
        for (int source = 0; source < std::ssize(before); ++source) {
            const VectorXd sums = logDensities(source).colwise().sum();
            for (int region = 0; region < sums.size(); ++region) {
                if (graph_.sourceIn(region) < 0 && sums[region] > sums[graph_.regions[source]]) {
                    graph_.regions[source] = region;
                }
            }
        }
        return graph_.regions != before;
    }

    void measureSizes() {
        std::vector<int> all(graph_.regions.size());
        std::iota(all.begin(), all.end(), 0);
        MatrixXd correlations(subjects(), graph_.pairs.size());
        forEachPerson([&](int i, OwnPatterns& own) {
            const SignalSpectra spectra = own.sourceSpectra(all);
            for (Eigen::Index k = 0; k < correlations.cols(); ++k) {
                correlations(i, k) = directionality_.correlation(plainCoherency(spectra, graph_.pairs[k]));
            }
        });
        const VectorXd means = correlations.colwise().mean().cwiseAbs();
        sizes_.assign(means.begin(), means.end());
    }

    /// Against the free region that comes nearest, by how steadily people's patterns prefer the source's own.
    double chanceOfRegion(int source) const {
        const MatrixXd densities = logDensities(source);
        double least = HUGE_VAL;
        for (int region = 0; region < densities.cols(); ++region) {
            if (graph_.sourceIn(region) < 0) {
                const VectorXd lead = densities.col(graph_.regions[source]) - densities.col(region);
                least = std::min(least, meanOverPersons({lead.data(), people_.size()}, frame_.persons).z());
            }
        }
        return 1 / (1 + std::exp(-0.5 * least * std::abs(least)));
    }

    /// Given the other sources that either end is coupled to.
    Coupling couplingOf(Edge pair) {
        std::vector<int> sources = {pair.from, pair.to};
        for (const Edge other : graph_.pairs) {
            for (const Edge way : {other, reversed(other)}) {
                if ((way.from == pair.from || way.from == pair.to) && std::ranges::count(sources, way.to) == 0) {
                    sources.push_back(way.to);
                }
            }
        }
        std::vector<Coherency> whole(subjects());
        std::vector<std::vector<Coherency>> windows(subjects());
        forEachPerson([&](int i, OwnPatterns& own) {
            whole[i] = partialCoherency(own.sourceSpectra(sources), {0, 1});
            for (int w = 0; w < std::ssize(frame_.windows); ++w) {
                windows[i].push_back(partialCoherency(own.sourceSpectra(sources, w), {0, 1}));
            }
        });
        Coupling coupling = directionality_.couplingOf(regionsOf(pair), whole, windows);
        coupling.ghost = leakInto(coupling.edge);
        coupling.located = chanceOfRegion(pair.from) * chanceOfRegion(pair.to);
        return coupling;
    }

    /// A source is seen through noise, so holding it fixed leaves part of what passes through it or comes from it.
    /// Where two coupled sources both seem to drive a third, the weaker arrow may be just that.
    void allowForIndirect(std::vector<Coupling>& couplings) const {
        std::set<Edge> linked;
        for (const Coupling& coupling : couplings) {
            linked.insert(unordered(coupling.edge));
        }
        for (std::size_t weak = 0; weak < couplings.size(); ++weak) {
            for (std::size_t strong = 0; strong < couplings.size(); ++strong) {
                const Edge first = couplings[weak].edge;
                const Edge second = couplings[strong].edge;
                if (first.to == second.to && sizes_[strong] > sizes_[weak] &&
                    linked.contains(unordered({first.from, second.from}))) {
                    couplings[weak].ghost = std::max(couplings[weak].ghost, dynamics::weakerArmShare * sizes_[strong]);
                }
            }
        }
    }

    const TrialFrame& frame_;
    const Task& task_;
    Directionality directionality_;
    std::vector<RegionPrior> priors_;
    SourceGraph graph_;
    std::vector<std::optional<OwnPatterns>> people_;
    std::set<Edge> tried_;
    std::vector<double> sizes_; ///< The mean lagged correlation of each of the graph's pairs.
};

} // namespace

std::vector<Coupling> regionCouplings(const CurveSet& curves, const TrialFrame& frame, std::span<const Edge> given,
                                      const Task& task) {
    return Pursuit(curves, frame, task).run(given);
}

} // namespace flingbn::head
