#include "core/data/electrodes.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>

namespace flingbn {
namespace {

struct Vector {
    double x = 0;
    double y = 0;
    double z = 0;
    Vector operator+(const Vector& o) const { return {x + o.x, y + o.y, z + o.z}; }
    Vector operator-(const Vector& o) const { return {x - o.x, y - o.y, z - o.z}; }
    Vector operator*(double s) const { return {x * s, y * s, z * s}; }
    double dot(const Vector& o) const { return x * o.x + y * o.y + z * o.z; }
    Vector cross(const Vector& o) const { return {y * o.z - z * o.y, z * o.x - x * o.z, x * o.y - y * o.x}; }
    Vector unit() const { return *this * (1 / std::sqrt(dot(*this))); }
};

Vector vectorOf(const auto& point) {
    return {point.x, point.y, point.z};
}

Vector spherical(double polar, double azimuth) {
    return vectorOf(electrodeAt({}, polar, azimuth));
}

// The point at `share` of the way from the midline to `side`, on the circle through both and the mirror image of
// `side`.
Vector alongContour(const Vector& middle, const Vector& side, double share) {
    const Vector towards = (middle - Vector{0, side.y, side.z}).unit();
    const double sagitta = (middle - side).dot(towards);
    const double radius = (side.x * side.x + sagitta * sagitta) / (2 * sagitta);
    const double angle = share * std::atan2(side.x, radius - sagitta);
    return middle + towards * (radius * (std::cos(angle) - 1)) + Vector{radius * std::sin(angle), 0, 0};
}

using System = std::map<std::string, Vector>;

void addPair(System& system, const std::string& row, int odd, const char* suffix, const Vector& left) {
    system[row + std::to_string(odd) + suffix] = left;
    system[row + std::to_string(odd + 1) + suffix] = {-left.x, left.y, left.z};
}

// Five per cent of the arc from nasion to inion, or of half the head's circumference, is 9 degrees.
System tenFiveSystem() {
    constexpr std::array rows = {"afp", "af", "aff", "f", "ffc", "fc", "fcc", "c",
                                 "ccp", "cp", "cpp", "p", "ppo", "po", "poo"};
    System system;
    for (int i = 0; i < std::ssize(rows); ++i) {
        const std::string row = rows[i];
        std::string temporal = row;
        std::ranges::replace(temporal, 'c', 't');
        const double azimuth = 117 + 9 * i;
        const Vector middle = spherical(63 - 9 * i, 90);
        system[row + "z"] = middle;
        for (int step = 1; step <= 8; ++step) {
            addPair(system, step > 6 ? temporal : row, step - 1 + step % 2, step % 2 == 1 ? "h" : "",
                    alongContour(middle, spherical(72, azimuth), step / 8.0));
        }
        addPair(system, temporal, 9, "h", spherical(81, azimuth));
        addPair(system, temporal, 9, "", spherical(90, azimuth));
    }
    constexpr std::array ends = {"fp", "nfp", "n", "o", "oi", "i"};
    for (int i = 0; i < std::ssize(ends); ++i) {
        const double polar = 72 + 9 * (i % 3);
        const double midline = i < 3 ? 90 : 270;
        const double leftwards = i < 3 ? 9 : -9;
        system[std::string(ends[i]) + "z"] = spherical(polar, midline);
        addPair(system, ends[i], 1, "h", spherical(polar, midline + leftwards));
        addPair(system, ends[i], 1, "", spherical(polar, midline + 2 * leftwards));
    }
    // The earlobes and mastoids are outside the system, just below its equator.
    addPair(system, "a", 1, "", spherical(102, 180));
    addPair(system, "m", 1, "", spherical(102, 198));
    return system;
}

// The least-squares centre solves S c = sum of d |d|^2 / 2, where d are the centred points and S their scatter.
Vector sphereCentre(const std::vector<Vector>& points) {
    Vector mean;
    for (const Vector& point : points) {
        mean = mean + point * (1.0 / points.size());
    }
    std::array<Vector, 3> scatter;
    Vector target;
    for (const Vector& point : points) {
        const Vector d = point - mean;
        scatter = {scatter[0] + d * d.x, scatter[1] + d * d.y, scatter[2] + d * d.z};
        target = target + d * (d.dot(d) / 2);
    }
    const auto& [a, b, c] = scatter;
    const double determinant = a.dot(b.cross(c));
    if (points.size() < 10 || !(determinant > 1e-3 * std::pow(a.x + b.y + c.z, 3))) {
        return {}; // too few or too flat to define a sphere
    }
    return mean + (b.cross(c) * target.x + c.cross(a) * target.y + a.cross(b) * target.z) * (1 / determinant);
}

std::string_view suffixOf(std::string_view key) {
    return key.substr(std::min(key.find_first_of("-:", 1), key.size()));
}

} // namespace

Electrode electrodeAt(std::string name, double polar, double azimuth) {
    const double p = polar * std::numbers::pi / 180;
    const double a = azimuth * std::numbers::pi / 180;
    return {std::move(name), std::sin(p) * std::cos(a), std::sin(p) * std::sin(a), std::cos(p)};
}

std::vector<std::string> electrodeKeys(std::span<const std::string> names) {
    std::vector<std::string> keys;
    std::map<std::string, std::size_t, std::less<>> suffixUses;
    for (const std::string& name : names) {
        const std::string lower = lowerCase(trimmed(name));
        const std::string_view bare = trimmed(std::string_view(lower).substr(lower.starts_with("eeg ") ? 4 : 0));
        keys.emplace_back(bare.substr(0, bare.find_last_not_of(". ") + 1));
        ++suffixUses[std::string(suffixOf(keys.back()))];
    }
    const std::map<std::string, std::string> renamed = {{"t3", "t7"}, {"t4", "t8"}, {"t5", "p7"}, {"t6", "p8"}};
    for (std::string& key : keys) {
        const std::string_view suffix = suffixOf(key);
        const std::size_t uses = suffixUses.find(suffix)->second;
        // Each side of the head may be referred to its own ear.
        if (isOneOf(nameKey(suffix), {"ref", "avg", "le", "a1", "a2", "m1", "m2"}) ||
            (uses > 1 && 2 * uses > keys.size() && std::ranges::any_of(suffix, isLetter))) {
            key = std::string(trimmed(std::string_view(key).substr(0, key.size() - suffix.size())));
        }
        if (const auto modern = renamed.find(key); modern != renamed.end()) {
            key = modern->second;
        }
    }
    return keys;
}

std::vector<std::optional<Position>> standardPositions(std::span<const std::string> names) {
    static const System system = tenFiveSystem();
    std::vector<std::optional<Position>> positions;
    std::size_t placed = 0;
    for (const std::string& key : electrodeKeys(names)) {
        positions.emplace_back();
        if (const auto entry = system.find(key); entry != system.end()) {
            positions.back() = Position{entry->second.x, entry->second.y, entry->second.z};
            ++placed;
        }
    }
    return 2 * placed >= names.size() ? positions : std::vector<std::optional<Position>>(names.size());
}

std::vector<std::optional<Position>> measuredPositions(std::span<const std::string> names,
                                                       std::span<const Electrode> electrodes) {
    const std::vector<std::string> keys = electrodeKeys(namesOf(electrodes));
    std::map<std::string, Vector> byKey;
    std::vector<Vector> points;
    for (std::size_t i = 0; i < electrodes.size(); ++i) {
        if (const Vector point = vectorOf(electrodes[i]); std::isnormal(point.dot(point))) {
            byKey.emplace(keys[i], point);
            points.push_back(point);
        }
    }
    const Vector centre = sphereCentre(points);
    std::vector<std::optional<Position>> positions;
    for (const std::string& key : electrodeKeys(names)) {
        positions.emplace_back();
        if (const auto entry = byKey.find(key); entry != byKey.end()) {
            if (const Vector direction = (entry->second - centre).unit(); direction.dot(direction) > 0.5) {
                positions.back() = Position{direction.x, direction.y, direction.z};
            }
        }
    }
    return positions;
}

} // namespace flingbn
