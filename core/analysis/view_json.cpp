#include "core/analysis/view_json.h"

#include "core/base/error.h"
#include "core/data/view_names.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace flingbn {
namespace {

template <typename Names, typename Choice>
QString word(const Names& names, Choice choice) {
    return QString::fromStdString(nameOf(names, choice));
}

template <typename Names, typename Choice>
void readChoice(const QJsonValue& value, const Names& names, Choice& target) {
    target = choiceNamed<Choice>(names, value.toString().toStdString()).value_or(target);
}

std::optional<double> numberWithin(const QJsonValue& value, double least, double most) {
    if (value.isDouble() && value.toDouble() >= least && value.toDouble() <= most) {
        return value.toDouble();
    }
    return std::nullopt;
}

QJsonValue numberOrNull(std::optional<double> number) {
    return number ? QJsonValue(*number) : QJsonValue();
}

QJsonObject positionsObject(const View& view) {
    QJsonObject layouts;
    for (const auto& [layout, points] : view.positions) {
        QJsonObject nodes;
        for (const auto& [name, point] : points) {
            nodes.insert(QString::fromStdString(name), QJsonArray{point.x, point.y});
        }
        layouts.insert(word(layoutNames, layout), nodes);
    }
    return layouts;
}

void readPositions(const QJsonObject& layouts, View& view) {
    constexpr double farthest = 100;
    for (auto entry = layouts.begin(); entry != layouts.end(); ++entry) {
        const auto layout = choiceNamed<NetworkLayout>(layoutNames, entry.key().toStdString());
        const QJsonObject nodes = entry.value().toObject();
        for (auto node = nodes.begin(); layout && node != nodes.end(); ++node) {
            const QJsonArray pair = node.value().toArray();
            const auto x = numberWithin(pair.at(0), -farthest, farthest);
            const auto y = numberWithin(pair.at(1), -farthest, farthest);
            if (x && y) {
                view.positions[*layout][node.key().toStdString()] = {*x, *y};
            }
        }
    }
}

ExportChoices readExportChoices(const QJsonObject& object) {
    ExportChoices choices;
    readChoice(object["preset"], presetNames, choices.preset);
    readChoice(object["format"], formatNames, choices.format);
    choices.widthMm = numberWithin(object["width_mm"], 1, 1e4).value_or(choices.widthMm);
    choices.heightMm = numberWithin(object["height_mm"], 1, 1e4);
    choices.fontPoints = numberWithin(object["font_pt"], 1, 100).value_or(choices.fontPoints);
    choices.dpi = static_cast<int>(numberWithin(object["dpi"], 1, 1e4).value_or(choices.dpi));
    return choices;
}

} // namespace

std::string viewToJson(const View& view) {
    const ExportChoices& choices = view.exporting;
    const QJsonObject exporting = {
        {"preset", word(presetNames, choices.preset)},
        {"format", word(formatNames, choices.format)},
        {"width_mm", choices.widthMm},
        {"height_mm", numberOrNull(choices.heightMm)},
        {"font_pt", choices.fontPoints},
        {"dpi", choices.dpi},
    };
    QJsonArray hidden;
    for (const std::string& name : view.hidden) {
        hidden.append(QString::fromStdString(name));
    }
    QJsonObject nodeGroups;
    for (const auto& [name, group] : view.nodeGroups) {
        nodeGroups.insert(QString::fromStdString(name), QString::fromStdString(group));
    }
    const QJsonObject object = {
        {"threshold", view.threshold},
        {"false_discovery_rate", numberOrNull(view.falseRate)},
        {"measure", word(measureNames, view.measure)},
        {"network", word(networkNames, view.network)},
        {"layout", word(layoutNames, view.layout)},
        {"positions", positionsObject(view)},
        {"uncertain_links", view.uncertainLinks},
        {"model_alone", view.modelAlone},
        {"hidden_causes", view.hiddenCauses},
        {"strengths", view.strengths},
        {"colour_regions", view.colourRegions},
        {"node_size", word(sizingNames, view.sizing)},
        {"focus", QString::fromStdString(view.focus)},
        {"neighbourhood", word(neighbourhoodNames, view.neighbourhood)},
        {"paper_colours", view.paperColours},
        {"export", exporting},
        {"band", view.band ? QJsonValue(QJsonArray{view.band->from, view.band->to}) : QJsonValue()},
        {"interval", numberOrNull(view.interval)},
        {"moment", numberOrNull(view.moment)},
        {"hidden", hidden},
        {"node_groups", nodeGroups},
    };
    return QJsonDocument(object).toJson(QJsonDocument::Compact).toStdString();
}

View viewFromJson(std::string_view text) {
    const QJsonDocument document =
        QJsonDocument::fromJson(QByteArray(text.data(), static_cast<qsizetype>(text.size())));
    if (!document.isObject()) {
        throw Error("The saved view is damaged: it is not a JSON object.");
    }
    const QJsonObject object = document.object();
    View view;
    view.threshold = numberWithin(object["threshold"], 0, 1).value_or(view.threshold);
    view.falseRate = numberWithin(object["false_discovery_rate"], 0, 1);
    readChoice(object["measure"], measureNames, view.measure);
    readChoice(object["network"], networkNames, view.network);
    readChoice(object["layout"], layoutNames, view.layout);
    readPositions(object["positions"].toObject(), view);
    view.uncertainLinks = object["uncertain_links"].toBool(view.uncertainLinks);
    view.modelAlone = object["model_alone"].toBool(view.modelAlone);
    view.hiddenCauses = object["hidden_causes"].toBool(view.hiddenCauses);
    view.strengths = object["strengths"].toBool(view.strengths);
    view.colourRegions = object["colour_regions"].toBool(view.colourRegions);
    readChoice(object["node_size"], sizingNames, view.sizing);
    view.focus = object["focus"].toString().toStdString();
    readChoice(object["neighbourhood"], neighbourhoodNames, view.neighbourhood);
    view.paperColours = object["paper_colours"].toBool(view.paperColours);
    view.exporting = readExportChoices(object["export"].toObject());
    if (const QJsonArray band = object["band"].toArray(); band.size() == 2) {
        view.band = {band.at(0).toDouble(), band.at(1).toDouble()};
    }
    view.interval = numberWithin(object["interval"], 0, 1e15);
    view.moment = numberWithin(object["moment"], -1e9, 1e9);
    for (const auto& name : object["hidden"].toArray()) {
        view.hidden.insert(name.toString().toStdString());
    }
    const QJsonObject nodeGroups = object["node_groups"].toObject();
    for (auto entry = nodeGroups.begin(); entry != nodeGroups.end(); ++entry) {
        view.nodeGroups[entry.key().toStdString()] = entry.value().toString().toStdString();
    }
    return view;
}

} // namespace flingbn
