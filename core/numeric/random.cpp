#include "core/numeric/random.h"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <numeric>
#include <random>

namespace flingbn {

// The standard fixes this engine's output, though not that of its distributions.
struct Random::Engine {
    std::mt19937_64 generator;
};

Random::Random(std::uint64_t seed, std::uint64_t stream) {
    std::seed_seq sequence{seed & 0xffffffffU, seed >> 32, stream & 0xffffffffU, stream >> 32};
    engine_ = std::make_unique<Engine>(Engine{std::mt19937_64(sequence)});
    for (auto& word : lanes_.state) {
        std::ranges::generate(word, [this] { return static_cast<std::uint32_t>(bits() >> 32); });
    }
}

Random::~Random() = default;

std::uint64_t Random::bits() {
    return engine_->generator();
}

double Random::uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(bits() >> 12)) + 0.5) * 0x1p-52;
}

int Random::below(int count) {
    return static_cast<int>(uniform() * count);
}

double Random::normal() {
    return boost::random::normal_distribution<double>()(engine_->generator);
}

// Marsaglia and Tsang's method. Boost's gamma draw calls tan, exp and log in its loop, and every iteration of the
// sampler takes thousands.
double Random::gamma(double shape) {
    if (shape < 1) {
        const double larger = gamma(shape + 1);
        return std::max(larger * std::pow(uniform(), 1 / shape), 1e-100);
    }
    const double d = shape - 1.0 / 3;
    const double c = 1 / std::sqrt(9 * d);
    for (;;) {
        const double x = normal();
        const double root = 1 + c * x;
        const double v = root * root * root;
        const double u = uniform();
        if (root > 0 && (u < 1 - 0.0331 * x * x * x * x || std::log(u) < 0.5 * x * x + d * (1 - v + std::log(v)))) {
            return d * v;
        }
    }
}

double Random::laplace(double scale) {
    const double u = 2 * uniform() - 1;
    return std::copysign(scale * std::log(std::abs(u)), u);
}

bool Random::accept(double logRatio) {
    return std::log(uniform()) < logRatio;
}

int Random::choose(std::span<const double> logWeights) {
    const double highest = *std::ranges::max_element(logWeights);
    std::vector<double> totals;
    double sum = 0;
    for (const double logWeight : logWeights) {
        totals.push_back(sum += std::exp(logWeight - highest));
    }
    return static_cast<int>(std::lower_bound(totals.begin(), totals.end() - 1, uniform() * sum) - totals.begin());
}

std::vector<int> Random::permutation(int count) {
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    for (int last = count - 1; last > 0; --last) {
        std::swap(order[last], order[below(last + 1)]);
    }
    return order;
}

} // namespace flingbn
