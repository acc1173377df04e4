#include "core/prepare/survey.h"

namespace flingbn {

Survey surveyRecordings(const PlannedRecordings& recordings, const Task& task, const std::string& person) {
    constexpr double seconds = 30;
    const std::vector<std::string> people = person.empty() ? recordings.people() : std::vector{person};
    Survey survey;
    for (const std::string& own : people) {
        task.report(1.0 * (&own - people.data()) / people.size(), "Looking over " + own);
        std::vector<Sources> sittings(1);
        for (const RecordingPlan::Source* const source : recordings.sourcesOf(own)) {
            const Recording& recording = recordings.listed[source->recording].recording;
            (recording.samples < 10 * recording.rate ? sittings.front() : sittings.emplace_back()).push_back(source);
        }
        std::erase(sittings, Sources());
        for (const Sources& sitting : sittings) {
            Montage montage = recordings.plan.montageOf(*sitting.front());
            montage.scalp = soundInAll(sitting);
            SignalFaults faults = findFaults(recordings.excerpts(sitting, seconds, task), montage);
            faults.person = own;
            faults.name =
                sittings.size() > 1 && sitting.size() == 1 ? recordings.listed[sitting[0]->recording].name : own;
            std::ranges::for_each(sitting,
                                  [&](auto source) { survey.ofRecording[source->recording] = survey.faults.size(); });
            survey.faults.push_back(std::move(faults));
        }
    }
    return survey;
}

} // namespace flingbn
