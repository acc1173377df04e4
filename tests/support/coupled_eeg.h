#pragma once

#include "core/base/number_text.h"
#include "core/data/electrodes.h"
#include "core/head/regions.h"
#include "core/simulation/scalp.h"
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

    /// A table for each person. Returns their paths.
    std::vector<std::string> write(const QString& folder) const {
        std::string header = "# sampling rate 100\n";
        for (const Variable& channel : simulatedElectrodes()) {
            header.append(header.ends_with('\n') ? "" : ",").append(channel.name);
        }
        Random random(1);
        std::vector<std::string> paths;
        for (int i = 0; i < people; ++i) {
            const Matrix channels = simulateScalp({edge}, sending, 100 * seconds + 1, random);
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
