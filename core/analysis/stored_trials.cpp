#include "core/analysis/stored_trials.h"

#include <algorithm>

namespace flingbn {

Json storeMoments(const TrialMoments& moments, ArrayWriter& arrays) {
    std::vector<Json> windows;
    windows.reserve(moments.windows.size());
    for (const auto& [seconds, spectra] : moments.windows) {
        windows.push_back(
            Json::object({{"from", seconds.from}, {"to", seconds.to}, {"spectra", storeGrid(spectra, arrays)}}));
    }
    return Json::object({{"trials", moments.trials},
                         {"pieces", moments.pieces},
                         {"dimensions", moments.dimensions},
                         {"hertz", arrays.add(moments.hertz)},
                         {"spectra", storeGrid(moments.spectra, arrays)},
                         {"patterns", storeGrid(moments.patterns, arrays)},
                         {"windows", windows}});
}

TrialMoments restoreMoments(const Json& json, std::string_view store, const TrialMoments* first, int variables) {
    TrialMoments moments{json["trials"].asInt(), json["pieces"].asNumber(), json["dimensions"].asInt(),
                         ArrayReader(store, json["hertz"]).rest<double>()};
    const long long cells = 1LL * moments.dimensions * moments.dimensions;
    const auto spectraIn = [&](const Json& owner) {
        CrossSpectra spectra = restoreGrid<float>(owner["spectra"], store);
        requireSound(spectra.rows() == std::ssize(moments.hertz) && spectra.rows() > 0 && spectra.columns() == cells,
                     "spectra");
        return spectra;
    };
    moments.spectra = spectraIn(json);
    for (const Json& window : json["windows"].items()) {
        moments.windows.push_back({{window["from"].asNumber(), window["to"].asNumber()}, spectraIn(window)});
    }
    moments.patterns = restoreGrid<float>(json["patterns"], store);
    requireSound(moments.patterns.empty() ? moments.dimensions == variables
                                          : moments.patterns.rows() == variables &&
                                                moments.patterns.columns() == cells && moments.dimensions > 4,
                 "spectra");
    requireSound(first == nullptr || (first->dimensions == moments.dimensions && first->patterns == moments.patterns),
                 "spectra");
    return moments;
}

Json storeTrialFrame(const TrialFrame& frame, ArrayWriter& arrays) {
    std::vector<Json> couplings;
    couplings.reserve(frame.couplings.size());
    for (const Coupling& coupling : frame.couplings) {
        couplings.push_back(Json::object({{"delay", coupling.delay},
                                          {"ghost", coupling.ghost},
                                          {"located", coupling.located},
                                          {"spectra", arrays.add(coupling.spectra.values())},
                                          {"windows", arrays.add(coupling.windows.values())}}));
    }
    return Json::object({{"trials", frame.trials},
                         {"persons", arrays.add(frame.persons)},
                         {"hertz", arrays.add(frame.hertz)},
                         {"windows", arrays.add(frame.windows)},
                         {"couplings", couplings}});
}

TrialFrame restoreTrialFrame(const Json& json, std::string_view store, const Fit& fit) {
    const int subjects = fit.subjectCount;
    TrialFrame frame{json["trials"].asInt(), ArrayReader(store, json["persons"]).take<int>(subjects),
                     ArrayReader(store, json["hertz"]).rest<double>(),
                     ArrayReader(store, json["windows"]).rest<Interval>()};
    const std::vector<Json> items = json["couplings"].items();
    const std::vector<Edge>& edges = fit.dynamics->terms.delayed;
    requireSound(items.size() == edges.size() && !frame.hertz.empty() &&
                     std::ranges::all_of(frame.persons, [=](int person) { return person >= 0 && person < subjects; }),
                 "couplings");
    for (std::size_t k = 0; k < items.size(); ++k) {
        frame.couplings.push_back(
            {edges[k], items[k]["delay"].asNumber(), items[k]["ghost"].asNumber(), items[k]["located"].asNumber(),
             ArrayReader(store, items[k]["spectra"]).takeGrid<float>(subjects, static_cast<int>(frame.hertz.size())),
             ArrayReader(store, items[k]["windows"])
                 .takeGrid<float>(subjects, static_cast<int>(frame.windows.size()))});
    }
    return frame;
}

} // namespace flingbn
