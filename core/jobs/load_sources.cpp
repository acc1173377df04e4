#include "core/jobs/load_sources.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/data/trial_moments.h"
#include "core/head/beamformer.h"
#include "core/head/channel_delay.h"
#include "core/io/head_files.h"
#include "core/io/input_files.h"
#include "core/model/checked.h"
#include "core/prepare/trial_sums.h"

#include <map>
#include <set>

namespace flingbn {
namespace {

/// With fewer people, they cannot be the unit of evidence.
constexpr int leastPeople = 3;
/// One person's trials are cut into so many blocks, which then stand for people.
constexpr int blocksOfOnePerson = 16;

void requireChannels(const CurveSet& curves, const InputSettings& settings) {
    if (!keepsBroadband(settings)) {
        throw Error(
            "Delays between brain regions are found in broadband signals, and a narrow band or an envelope hides "
            "them. Fit without it" +
            flagHint("--band, --envelope") + ", and then show the network for a band" + flagHint("figure --in-band") +
            ".");
    }
    if (settings.laplacian || settings.standardRegions || !settings.regions.empty() || !settings.covariates.empty() ||
        !settings.logVariables.empty()) {
        throw Error("A head model needs the channels' own voltages. Turn off the Laplacian, regions of the scalp, "
                    "logarithms and covariates.");
    }
    std::vector<std::string> unplaced;
    for (const Variable& variable : curves.variables()) {
        unplaced.insert(unplaced.end(), variable.position || !settings.leadField.empty() ? 0 : 1, variable.name);
    }
    if (!unplaced.empty()) {
        throw Error("Brain regions need every channel's place on the scalp, and none is known for " +
                    listText(unplaced) + ". Leave them out" + flagHint("--variables") + ", or give their positions" +
                    flagHint("--positions") + ".");
    }
    if (curves.variableCount() < head::leastElectrodes) {
        throw Error("Brain regions need at least " + std::to_string(head::leastElectrodes) +
                    " electrodes, and there are " + std::to_string(curves.variableCount()) + ".");
    }
}

/// The subjects that go together: each person's in a group, or else blocks of one person's trials.
std::vector<std::vector<int>> unitsOf(const CurveSet& curves, bool oneStudy) {
    const std::vector<int> persons = personNumbers(curves.subjects());
    std::map<std::pair<int, std::string>, std::vector<int>> members;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        members[{persons[i], curves.subjects()[i].group}].push_back(i);
    }
    std::vector<std::vector<int>> units;
    for (const auto& [key, own] : members) {
        const std::size_t blocks = oneStudy ? 1 : std::min<std::size_t>(blocksOfOnePerson, own.size());
        for (std::size_t block = 0; block < blocks; ++block) {
            units.emplace_back(own.begin() + block * own.size() / blocks,
                               own.begin() + (block + 1) * own.size() / blocks);
        }
    }
    return units;
}

/// Where the subjects are single trials or whole recordings, this gathers them as reading would have.
void gatherTrials(Dataset& data, const InputSettings& settings, Journal& journal) {
    const CurveSet& curves = data.curves;
    const std::vector<int> persons = personNumbers(curves.subjects());
    const bool several = std::ranges::max(persons) + 1 >= leastPeople;
    const std::vector<std::vector<int>> units = unitsOf(curves, several);
    std::vector<int> firsts(units.size());
    std::ranges::transform(units, firsts.begin(), [](const std::vector<int>& unit) { return unit.front(); });
    CurveSet gathered = curves.withSubjects(firsts);
    TrialSums sums(settings, true);
    const double perSecond = curves.timeAxis().unit == "ms" ? 1000 : 1;
    for (int u = 0; u < std::ssize(units); ++u) {
        for (const int i : units[u]) {
            Signal trial{{curves.variableCount(), static_cast<int>(curves.times(i, 0).size())}};
            std::ranges::transform(curves.times(i, 0), std::back_inserter(trial.times),
                                   [=](double t) { return t / perSecond; });
            for (int c = 0; c < curves.variableCount(); ++c) {
                if (curves.values(i, c).size() != trial.times.size()) {
                    throw Error("Brain regions need every channel at every time, and " +
                                inQuotes(curves.subjects()[i].name) + " lacks values of " +
                                inQuotes(curves.variables()[c].name) + ".");
                }
                std::ranges::copy(curves.values(i, c), trial.values.row(c).begin());
            }
            sums.add(u, trial);
        }
        Subject& subject = gathered.subject(u);
        if (!subject.person.empty()) {
            subject.name = several ? subject.person + (subject.group.empty() ? "" : " " + subject.group)
                                   : subject.person + " block " + std::to_string(u + 1);
            subject.person = several ? subject.person : "";
        }
    }
    sums.finish(gathered);
    if (!several) {
        const std::string text = "Blocks of trials were the unit of evidence, so the network describes the " +
                                 std::string(std::ranges::max(persons) == 0 ? "one person" : "two people") +
                                 " recorded, and no one else.";
        journal.notice(text);
        journal.step(text);
    }
    for (Attribute& attribute : data.attributes) {
        std::vector<std::string> kept(firsts.size());
        std::ranges::transform(firsts, kept.begin(), [&](int i) { return attribute.values[i]; });
        attribute.values = std::move(kept);
    }
    data.curves = std::move(gathered);
}

std::vector<head::Region> regionsAskedFor(const InputSettings& settings, int electrodes) {
    if (settings.sources == "atlas") {
        return head::atlasFor(electrodes);
    }
    std::vector<head::Region> regions;
    for (const Electrode& one : namingFile(settings.sources, [&] { return readRegions(settings.sources); })) {
        regions.push_back({one.name, {one.x, one.y, one.z}});
    }
    return regions;
}

std::vector<Matrix> gainsAskedFor(const InputSettings& settings, const CurveSet& curves,
                                  const std::vector<head::Region>& regions) {
    if (settings.leadField.empty()) {
        std::vector<Position> electrodes;
        std::ranges::transform(curves.variables(), std::back_inserter(electrodes),
                               [](const Variable& one) { return *one.position; });
        return head::sphericalGains(regions, electrodes);
    }
    const Matrix table =
        namingFile(settings.leadField, [&] { return readLeadField(settings.leadField, namesOf(curves.variables())); });
    head::LeadField field{.gains = {table.rows(), curves.variableCount()}};
    for (int row = 0; row < table.rows(); ++row) {
        field.places.push_back({table(row, 0), table(row, 1), table(row, 2)});
        std::ranges::copy(table.row(row).subspan(3), field.gains.row(row).begin());
    }
    return head::gainsWithin(regions, field);
}

void turnIntoRegions(CurveSet& curves, const InputSettings& settings, Journal& journal, const Task& task) {
    const std::string electrodes = countText(curves.variableCount(), "electrode");
    const std::vector<head::Region> regions = regionsAskedFor(settings, curves.variableCount());
    head::RegionCurves found = head::toRegions(curves, regions, gainsAskedFor(settings, curves, regions), task);
    curves = std::move(found.curves);
    journal.step(
        "The " + electrodes + " were referenced to their average and related to " +
        countText(std::ssize(regions), "brain region") + " (" + fullList(namesOf(regions)) + ") through " +
        (settings.leadField.empty()
             ? "a head model of three concentric spheres (radius 96 mm, skull conductivity 1/40 of the brain's)"
             : "the analyst's lead field") +
        ".");
    std::vector<std::string> pairs;
    pairs.reserve(found.confusable.size());
    for (const auto& [a, b] : found.confusable) {
        pairs.push_back(regions[a].name + " from " + regions[b].name);
    }
    if (!pairs.empty()) {
        journal.notice("In one person, " + electrodes + " can hardly tell " + fullList(pairs) +
                       ". An arrow's probability allows for that. Fewer regions would be surer.");
    }
}

} // namespace

void prepareTrials(Dataset& data, const InputSettings& settings, Journal& journal, const Task& task) {
    CurveSet& curves = data.curves;
    if (!settings.sources.empty()) {
        requireChannels(curves, settings);
        if (!hasTrials(curves)) {
            gatherTrials(data, settings, journal);
        }
        if (!hasTrials(curves)) {
            throw Error("Delays between brain regions need signals that are sampled at 20 Hz or more, in epochs of a "
                        "tenth of a second or longer.");
        }
    } else if (!settings.leadField.empty()) {
        throw Error("A lead field is used only for brain regions. Choose them" + flagHint("--sources") + ".");
    } else if (const auto several = [](const Subject& one) { return one.trials.moments->trials > 1; };
               !hasTrials(curves) || !isScalpRecording(curves.variables()) || !settings.covariates.empty() ||
               2 * std::ranges::count_if(curves.subjects(), several) < curves.subjectCount()) {
        for (int i = 0; i < curves.subjectCount(); ++i) {
            curves.subject(i).trials = {};
        }
        return;
    }
    // Once channels are mixed, their order says nothing.
    if (!settings.laplacian && !settings.standardRegions && settings.regions.empty()) {
        if (const double delay = head::removeChannelDelay(curves, task); delay != 0) {
            journal.step(
                "A delay of " + significantText(1000 * std::abs(delay), 2) +
                " ms from the first channel to the last, as an amplifier that reads them in turn leaves, was removed.");
        }
    }
    if (!settings.sources.empty()) {
        turnIntoRegions(curves, settings, journal, task);
    } else if (settings.reference.empty() && !settings.laplacian) {
        journal.notice("Delays between electrodes depend on the reference, and repeat better under the average one" +
                       flagHint("--reference average") + ". Reviewers may ask for brain regions instead" +
                       flagHint("--sources atlas") + ".");
    }
}

} // namespace flingbn
