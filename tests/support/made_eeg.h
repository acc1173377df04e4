#pragma once

#include "core/base/grid.h"
#include "core/base/number_text.h"
#include "core/data/electrodes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace flingbn::test {

/// 40 s of 19 channels at 200 Hz: waxing and waning rhythms, a blink every 2.7 s and hum at 50 Hz. The script that
/// makes fixtures/cleaning_reference.txt has the same formula.
struct MadeEeg {
    static constexpr int rate = 200;
    std::vector<Electrode> electrodes;
    Grid<double> values = Grid<double>(19, 40 * rate);

    explicit MadeEeg(double blinkSize = 300, double humSize = 8) {
        const std::array names = {"Fp1", "Fp2", "F7", "F3", "Fz", "F4", "F8", "T7", "C3", "Cz",
                                  "C4",  "T8",  "P7", "P3", "Pz", "P4", "P8", "O1", "O2"};
        const std::array polar = {72, 72, 72, 47, 36, 47, 72, 72, 36, 0, 36, 72, 72, 47, 36, 47, 72, 72, 72};
        const std::array azimuth = {108, 72, 144, 130, 90,  50,  36,  180, 180, 0,
                                    0,   0,  216, 230, 270, 310, 324, 252, 288};
        for (std::size_t c = 0; c < names.size(); ++c) {
            electrodes.push_back(electrodeAt(names[c], polar[c], azimuth[c]));
        }
        for (int i = 0; i < values.columns(); ++i) {
            const double t = 1.0 * i / rate;
            const double blink = blinkSize * std::exp(-0.5 * std::pow((std::fmod(t, 2.7) - 1.3) / 0.08, 2));
            for (int k = 0; k < values.rows(); ++k) {
                const Electrode& at = electrodes[k];
                const double source = std::pow(1 + std::sin(0.37 * (k + 2) * t + k), 2) *
                                      std::sin(2 * std::numbers::pi * (6.1 + 0.83 * k) * t + k * k);
                values(k, i) +=
                    blink * std::exp(5 * (at.y - 0.9)) + humSize * std::sin(2 * std::numbers::pi * 50 * t + 1);
                for (int c = 0; c < values.rows(); ++c) {
                    values(c, i) +=
                        3 * source *
                        std::exp(2.5 * (at.x * electrodes[c].x + at.y * electrodes[c].y + at.z * electrodes[c].z - 1));
                }
            }
        }
    }

    /// A headset's table, with the markers 1 and 2 in turn every 2 s.
    std::string table() const {
        std::string text = "# sampling rate 200\nMarker";
        std::ranges::for_each(electrodes, [&](const Electrode& electrode) { text.append(",").append(electrode.name); });
        for (int i = 0; i < values.columns(); ++i) {
            text.append("\n").append(std::to_string(i % 400 == 100 ? 1 + i / 400 % 2 : 0));
            for (int c = 0; c < values.rows(); ++c) {
                text.append(",").append(fixedText(values(c, i), 6));
            }
        }
        return text + "\n";
    }

    /// An .sfp file.
    std::string positions() const {
        std::string text;
        for (const auto& [name, x, y, z] : electrodes) {
            text.append(name).append(" " + numberText(x) + " " + numberText(y) + " " + numberText(z) + "\n");
        }
        return text;
    }
};

} // namespace flingbn::test
