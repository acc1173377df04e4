#include "core/prepare/signal_faults.h"

#include "core/base/journal.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace flingbn {
namespace {

constexpr double leastSurveyRate = 20;

std::string whose(const std::set<std::string>& some, std::size_t all) {
    return all == 1             ? ""
           : some.size() == all ? " in everyone"
           : some.size() > 12   ? " in " + peopleText(std::ssize(some))
                                : " in " + fullList(std::vector(some.begin(), some.end()));
}

double distanceBetween(const Matrix& products, int a, int b) {
    return products(a, a) + products(b, b) - 2 * products(a, b);
}

// Bridged electrodes differ far less than any other neighbours do (Alschuler et al. 2014).
std::vector<std::pair<int, int>> bridgesAmong(const Matrix& products, const std::vector<int>& rows) {
    std::vector<double> nearest(rows.size(), HUGE_VAL);
    for (int a = 0; a < products.rows(); ++a) {
        for (int b = 0; b < products.rows(); ++b) {
            nearest[a] = a == b ? nearest[a] : std::min(nearest[a], distanceBetween(products, a, b));
        }
    }
    const double limit = 0.02 * medianOf(nearest);
    std::vector<std::pair<int, int>> bridges;
    for (int a = 0; a < products.rows(); ++a) {
        for (int b = 0; b < a; ++b) {
            bridges.insert(bridges.end(), distanceBetween(products, a, b) < limit ? 1 : 0, {rows[b], rows[a]});
        }
    }
    return bridges;
}

// A channel goes against its nearest neighbours, where the others go with theirs.
std::vector<int> invertedAmong(const Matrix& products, const std::vector<int>& rows, const Montage& montage) {
    constexpr int neighbours = 3;
    std::vector<int> placed(rows.size());
    std::iota(placed.begin(), placed.end(), 0);
    std::erase_if(placed, [&](int c) { return !montage.channels[rows[c]].position; });
    std::vector<double> agreement;
    for (const int c : placed.size() < 8 ? std::vector<int>() : placed) {
        const Position& at = *montage.channels[rows[c]].position;
        std::vector<int> others = placed;
        std::erase(others, c);
        std::ranges::partial_sort(others, others.begin() + neighbours, {}, [&](int other) {
            const Position& there = *montage.channels[rows[other]].position;
            return -(at.x * there.x + at.y * there.y + at.z * there.z);
        });
        std::vector<double> correlations;
        for (const int other : std::span(others).first(neighbours)) {
            correlations.push_back(products(c, other) / std::sqrt(products(c, c) * products(other, other) + 1e-300));
        }
        agreement.push_back(medianOf(correlations));
    }
    std::vector<int> inverted;
    const bool telling = medianOf(agreement) > 0.5;
    for (std::size_t i = 0; telling && i < agreement.size(); ++i) {
        inverted.insert(inverted.end(), agreement[i] < -0.5 ? 1 : 0, rows[placed[i]]);
    }
    return inverted;
}

std::vector<double> profileOf(const Matrix& products, const std::vector<int>& rows, const Montage& montage) {
    const Vector withMean = products * Vector(rows.size(), 1.0 / rows.size());
    const double ofMean = std::accumulate(withMean.begin(), withMean.end(), 0.0) / rows.size();
    std::vector<double> profile(montage.channels.size(), NAN);
    for (int c = 0; c < products.rows(); ++c) {
        profile[rows[c]] = 0.5 * std::log(products(c, c) / (products(c, c) - 2 * withMean[c] + ofMean));
    }
    return profile;
}

// A reference leaves its mark: channels are small near it, and large where it adds its own signal.
std::vector<std::string> otherwiseReferenced(const std::vector<SignalFaults>& all, std::size_t channels) {
    std::vector<const SignalFaults*> judged;
    for (const SignalFaults& own : all) {
        judged.insert(judged.end(), own.referenceProfile.empty() ? 0 : 1, &own);
    }
    std::vector<std::vector<double>> departures(judged.size());
    for (std::size_t c = 0; c < channels; ++c) {
        std::vector<double> values(judged.size());
        std::ranges::transform(judged, values.begin(),
                               [=](const SignalFaults* own) { return own->referenceProfile[c]; });
        std::vector<double> known = values;
        std::erase_if(known, [](double value) { return !std::isfinite(value); });
        const double usual = medianOf(known);
        for (std::size_t i = 0; i < judged.size(); ++i) {
            departures[i].insert(departures[i].end(), std::isfinite(values[i]) ? 1 : 0, values[i] - usual);
        }
    }
    std::vector<double> distances(judged.size());
    std::ranges::transform(departures, distances.begin(), [](const Vector& own) {
        return std::sqrt(dot(own, own) / std::max<double>(1, own.size()));
    });
    // Under an average reference the profile is zero throughout.
    std::vector<bool> averaged(judged.size());
    std::transform(judged.begin(), judged.end(), averaged.begin(), [](const SignalFaults* own) {
        return std::ranges::none_of(own->referenceProfile, [](double value) { return std::abs(value) > 0.02; });
    });
    const double limit = std::max(0.25, medianOf(distances) + 3.5 * robustSpread(distances));
    std::vector<std::string> names;
    for (std::size_t i = 0; judged.size() >= 4 && i < judged.size(); ++i) {
        const bool apart = averaged[i] != (2 * std::ranges::count(averaged, true) > std::ssize(judged));
        names.insert(names.end(), distances[i] > limit || apart ? 1 : 0, judged[i]->name);
    }
    return names;
}

} // namespace

SignalFaults findFaults(const Excerpts& excerpts, const Montage& montage) {
    SignalFaults faults;
    if (excerpts.pieces.empty() || excerpts.rate < leastSurveyRate) {
        return faults;
    }
    const SlowSignal signal(excerpts);
    faults.amplitude = typicalSpread(signal, montage);
    if (faults.amplitude > 3000 || faults.amplitude < 0.02) {
        faults.scale = std::pow(1000, std::round(std::log(10 / faults.amplitude) / std::log(1000)));
        return faults;
    }
    if (signal.values.columns() < 4 * signal.rate) {
        return faults;
    }
    std::vector<int> sound = montage.scalp;
    faults.suspects = suspectChannels(signal, montage);
    std::ranges::for_each(faults.suspects, [&](int row) { std::erase(sound, row); });
    faults.blink = blinkSize(signal, montage, sound);
    faults.hum = humFrequency(excerpts, montage);
    if (sound.size() >= 8 && sound.size() <= 1024) {
        const Matrix products = clippedProducts(signal, sound);
        faults.bridges = bridgesAmong(products, sound);
        faults.inverted = invertedAmong(products, sound, montage);
        faults.referenceProfile = faults.inverted.empty() ? profileOf(products, sound, montage) : Vector();
    }
    return faults;
}

std::vector<Artefact> artefactsOf(const std::vector<SignalFaults>& all, const Montage& montage) {
    std::set<std::string> people;
    std::vector<std::string> suspects;
    std::set<std::string> blinking;
    std::map<double, std::set<std::string>> humming;
    std::map<double, std::set<std::string>> misscaled;
    double largestBlink = 0;
    for (const SignalFaults& own : all) {
        people.insert(own.person);
        humming[own.hum].insert(own.person);
        misscaled[own.scale].insert(own.person);
        if (own.blink > 0) {
            blinking.insert(own.person);
            largestBlink = std::max(largestBlink, own.blink);
        }
        std::vector<std::string> names;
        for (const int row : own.suspects) {
            names.insert(names.end(), std::ranges::count(montage.scalp, row), montage.channels[row].name);
        }
        if (all.size() == 1) {
            suspects = names;
        } else if (!names.empty()) {
            suspects.push_back(fullList(names) + " of " + own.name);
        }
    }
    humming.erase(0);
    misscaled.erase(1);
    std::vector<Artefact> artefacts;
    artefacts.reserve(misscaled.size() + humming.size() + 2);
    using enum Artefact::Kind;
    for (const auto& [factor, some] : misscaled) {
        artefacts.push_back({WrongUnit,
                             "The signals" + whose(some, people.size()) + " are about " +
                                 fixedText(std::max(factor, 1 / factor), 0) + " times too " +
                                 (factor > 1 ? "small" : "large") +
                                 " for EEG in microvolts, so the unit is probably wrong. They can be rescaled" +
                                 flagHint("--scale " + numberText(factor)) + ".",
                             some.size() == people.size() ? factor : 0});
    }
    if (!blinking.empty()) {
        artefacts.push_back(
            {Blinks, "There are blinks of " + std::string(blinking.size() > 1 ? "up to " : "about ") +
                         fixedText(10 * std::round(largestBlink / 10), 0) + " µV" + whose(blinking, people.size()) +
                         ". They reach many channels at once, which makes false edges. They can be removed" +
                         flagHint("--remove-blinks") + "."});
    }
    if (!suspects.empty()) {
        artefacts.push_back({SuspectChannels, "These channels look flat, noisy or loose: " + fullList(suspects) +
                                                  ". They can be left out, or repaired" +
                                                  flagHint("--interpolate auto") + "."});
    }
    for (const auto& [hertz, some] : humming) {
        artefacts.push_back({Hum,
                             "There is mains hum at " + numberText(hertz) + " Hz" + whose(some, people.size()) +
                                 ". All channels share it, which makes false edges. It can be removed" +
                                 flagHint("--notch " + numberText(hertz)) + ".",
                             hertz});
    }
    return artefacts;
}

std::vector<Message> wiringNotices(const std::vector<SignalFaults>& all, const Montage& montage,
                                   const InputSettings& settings) {
    std::vector<std::string> bridged;
    std::vector<std::string> inverted;
    for (const SignalFaults& own : all) {
        const auto named = [&](int row) {
            return montage.channels[row].name + (all.size() > 1 ? " of " + own.name : "");
        };
        std::ranges::transform(own.bridges, std::back_inserter(bridged), [&](const std::pair<int, int>& pair) {
            return montage.channels[pair.first].name + " with " + named(pair.second);
        });
        std::ranges::transform(own.inverted, std::back_inserter(inverted), named);
    }
    std::vector<Message> notices;
    const Message remedy = " Mark them as bad" + flagHint("--bad-channel") + ".";
    if (!bridged.empty()) {
        notices.push_back("These electrodes are nearly identical, as if bridged by gel, which makes false edges: " +
                          fullList(bridged) + "." + remedy);
    }
    if (!inverted.empty()) {
        notices.push_back(
            "These channels go against their neighbours, as if inverted or plugged in at the wrong place: " +
            fullList(inverted) + "." + remedy);
    }
    if (const std::vector<std::string> odd = otherwiseReferenced(all, montage.channels.size());
        !odd.empty() && settings.reference.empty() && !settings.laplacian) {
        notices.push_back("These recordings seem to have another reference than the rest, or a faulty one: " +
                          fullList(odd) + ". Give all the same" + flagHint("--reference average") + ".");
    }
    return notices;
}

bool isDealtWith(const Artefact& artefact, const InputSettings& settings) {
    switch (artefact.kind) {
    case Artefact::Kind::Blinks:
        return settings.removeBlinks;
    case Artefact::Kind::SuspectChannels:
        return std::ranges::count(settings.interpolate, "auto") > 0;
    case Artefact::Kind::Hum:
        return settings.notch == artefact.value || (settings.band && 1.25 * settings.band->to <= artefact.value) ||
               (settings.resample && !settings.envelope && *settings.resample < 1.6 * artefact.value);
    default:
        return false;
    }
}

} // namespace flingbn
