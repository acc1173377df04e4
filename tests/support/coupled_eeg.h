#pragma once

#include "core/base/number_text.h"
#include "core/data/electrodes.h"
#include "core/head/regions.h"
#include "core/model/edge.h"
#include "core/numeric/random.h"
#include "tests/support/files.h"

#include <cmath>
#include <numbers>

namespace flingbn::test {

/// People with a rhythmic dipole near the centre of each of the ten lobes, seen by 19 channels at 100 Hz. The head is
/// the program's own, so this tests the code and not the method.
struct CoupledEeg {
    static constexpr Edge edge = {0, 9};

    int people = 12;
    int seconds = 40;
    double sending = 0; ///< How much of the edge's first source reaches its second, 30 ms later.
    double sweep = 0;   ///< The share of a sample by which the last channel is read after the first.

    static Vector rhythm(int length, Random& random) {
        Vector values(length);
        for (int t = 2; t < length; ++t) {
            values[t] = 1.3 * values[t - 1] - 0.64 * values[t - 2] + random.normal();
        }
        return values;
    }

    /// Between samples, by Lanczos interpolation.
    static double readAt(std::span<const double> values, int t, double late) {
        constexpr int reach = 16;
        const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x); };
        double sum = 0;
        for (int k = std::max(0, t - reach + 1); late > 0 && k <= t + reach && k < std::ssize(values); ++k) {
            sum += values[k] * sinc(t + late - k) * sinc((t + late - k) / reach);
        }
        return late > 0 ? sum : values[t];
    }

    /// [channel, time]
    Matrix record(const std::vector<Position>& electrodes, Random& random) const {
        const std::vector<head::Region> regions = head::atlasFor(19);
        Matrix channels(19, 100 * seconds + 1);
        std::ranges::generate(channels.values(), [&] { return 0.3 * random.normal(); });
        const Vector sender = rhythm(channels.columns(), random);
        for (int r = 0; r < std::ssize(regions); ++r) {
            Vector source = r == edge.from ? sender : rhythm(channels.columns(), random);
            for (int t = 3; t < channels.columns() && r == edge.to; ++t) {
                source[t] += sending * sender[t - 3];
            }
            head::Point place = regions[r].centre;
            std::ranges::for_each(place, [&](double& along) { along += 4 * random.normal(); });
            const Vector pattern =
                head::leadField(electrodes, place) * Vector{random.normal(), random.normal(), random.normal()};
            for (int c = 0; c < channels.rows(); ++c) {
                addScaled(channels.row(c), 10 * pattern[c] / std::sqrt(dot(pattern, pattern)), source);
            }
        }
        return channels;
    }

    /// A table for each person. Returns their paths.
    std::vector<std::string> write(const QString& folder) const {
        const std::vector<std::string> names = {"Fp1", "Fp2", "F7", "F3", "Fz", "F4", "F8", "T7", "C3", "Cz",
                                                "C4",  "T8",  "P7", "P3", "Pz", "P4", "P8", "O1", "O2"};
        std::vector<Position> electrodes;
        std::string header = "# sampling rate 100\n";
        for (const std::optional<Position>& position : standardPositions(names)) {
            header.append(electrodes.empty() ? "" : ",").append(names[electrodes.size()]);
            electrodes.push_back(head::onSphere(position.value()));
        }
        Random random(1);
        std::vector<std::string> paths;
        for (int i = 0; i < people; ++i) {
            const Matrix channels = record(electrodes, random);
            std::string text = header;
            for (int t = 0; t + 1 < channels.columns(); ++t) {
                for (int c = 0; c < channels.rows(); ++c) {
                    text.append(c == 0 ? "\n" : ",").append(fixedText(readAt(channels.row(c), t, sweep * c / 19), 3));
                }
            }
            paths.push_back(
                written(folder + QString("/S%1.csv").arg(i + 10), QByteArray::fromStdString(text)).toStdString());
        }
        return paths;
    }
};

} // namespace flingbn::test
