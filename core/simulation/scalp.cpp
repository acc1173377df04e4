#include "core/simulation/scalp.h"

#include "core/data/electrodes.h"
#include "core/head/regions.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

Vector alphaRhythm(int length, Random& random) {
    Vector values(length);
    for (int t = 2; t < length; ++t) {
        values[t] = 1.3 * values[t - 1] - 0.64 * values[t - 2] + random.normal();
    }
    return values;
}

} // namespace

std::vector<Variable> simulatedElectrodes() {
    const std::vector<std::string> names = {"Fp1", "Fp2", "F7", "F3", "Fz", "F4", "F8", "T7", "C3", "Cz",
                                            "C4",  "T8",  "P7", "P3", "Pz", "P4", "P8", "O1", "O2"};
    std::vector<Variable> channels;
    channels.reserve(names.size());
    for (const std::optional<Position>& position : standardPositions(names)) {
        channels.push_back({.name = names[channels.size()], .position = position, .kind = VariableKind::Scalp});
    }
    return channels;
}

Matrix simulateScalp(const std::vector<Edge>& edges, double sending, int samples, Random& random) {
    constexpr int delay = 3;
    constexpr double microvolts = 10;
    std::vector<Position> electrodes;
    std::ranges::transform(simulatedElectrodes(), std::back_inserter(electrodes),
                           [](const Variable& channel) { return head::onSphere(channel.position.value()); });
    Matrix channels(static_cast<int>(electrodes.size()), samples);
    std::ranges::generate(channels.values(), [&] { return 0.3 * random.normal(); });
    std::vector<Vector> sources;
    for (const head::Region& region : head::atlasFor(channels.rows())) {
        Vector source = alphaRhythm(samples, random);
        for (const Edge edge : edges) {
            if (edge.to == std::ssize(sources)) {
                addScaled(std::span(source).subspan(delay), sending,
                          std::span(sources[edge.from]).first(samples - delay));
            }
        }
        head::Point place = region.centre;
        std::ranges::for_each(place, [&](double& along) { along += 4 * random.normal(); });
        const Vector pattern =
            head::leadField(electrodes, place) * Vector{random.normal(), random.normal(), random.normal()};
        channels += microvolts / std::sqrt(dot(pattern, pattern)) * (columnOf(pattern) * rowsOf(source, samples));
        sources.push_back(std::move(source));
    }
    return channels;
}

} // namespace flingbn
