#include "core/io/input_summary.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/json_texts.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace flingbn {
namespace {

std::vector<std::string> variablesOf(const InputPreview& preview) {
    std::vector<OfferedVariable> chosen = preview.variables;
    std::erase_if(chosen, [](const OfferedVariable& variable) { return !variable.chosen; });
    return namesOf(chosen);
}

void addRecordings(const InputPreview& preview, QJsonObject& object) {
    object["n_recordings"] = static_cast<qint64>(preview.recordings.size());
    object["channel_names"] = arrayOf(namesOf(preview.variables));
    const RecordingPreview& first = preview.recordings.front();
    object["sampling_rate_hz"] = first.rate;
    if (preview.recordings.size() == 1) {
        object["n_samples"] = first.samples;
        if (first.epochs > 0) {
            object["n_epochs"] = first.epochs;
        }
    }
    QJsonObject events;
    for (const EventCount& event : preview.events) {
        events[QString::fromStdString(event.name)] = event.count;
    }
    object["events"] = events;
}

} // namespace

std::string summaryJson(const InputSummary& summary) {
    const CurveSet& curves = summary.curves;
    QJsonObject object;
    if (curves.subjectCount() > 0) {
        object["n_subjects"] = curves.subjectCount();
        object["n_observations"] = curves.observationCount();
        QJsonObject groups;
        for (const std::string& group : curves.groups()) {
            groups[QString::fromStdString(group)] = static_cast<qint64>(curves.subjectsOf(group).size());
        }
        object["groups"] = groups;
    }
    object["variables"] =
        arrayOf(curves.subjectCount() > 0 ? namesOf(curves.variables()) : variablesOf(summary.preview));
    if (!summary.preview.recordings.empty()) {
        addRecordings(summary.preview, object);
    }
    object["unplaced"] = arrayOf(summary.preview.unplaced);
    object["warnings"] = arrayOf(withFlags(summary.warnings));
    return QJsonDocument(object).toJson().toStdString();
}

std::string summaryText(const InputSummary& summary) {
    const InputPreview& preview = summary.preview;
    std::string text = summary.description + "\n";
    const auto line = [&](const char* title, const std::vector<std::string>& items) {
        text += items.empty() ? "" : std::string(title) + ": " + fullList(items) + "\n";
    };
    for (const auto& [role, title] :
         {std::pair(ColumnRole::Subject, "Subject column"), std::pair(ColumnRole::Time, "Time column")}) {
        for (const ColumnPreview& column : preview.columns) {
            line(title, std::vector<std::string>(column.role == role ? 1 : 0, column.name));
        }
    }
    const std::vector<std::string> variables = variablesOf(preview);
    line(preview.recordings.empty() ? "Variables" : "Channels", variables);
    if (preview.unplaced.size() < variables.size()) {
        line("Without a scalp position", preview.unplaced);
    }
    std::vector<std::string> events;
    events.reserve(preview.events.size());
    for (const EventCount& event : preview.events) {
        events.push_back(event.name + " (" + std::to_string(event.count) + ")");
    }
    line("Events", events);
    std::vector<std::string> groups = summary.curves.groups();
    for (std::string& group : groups) {
        group += " (" + std::to_string(summary.curves.subjectsOf(group).size()) + ")";
    }
    line("Groups", groups);
    for (const std::string& step : summary.steps) {
        text += step + "\n";
    }
    return text;
}

} // namespace flingbn
