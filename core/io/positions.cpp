#include "core/io/positions.h"

#include "core/data/error.h"
#include "core/data/number_text.h"
#include "core/data/text.h"
#include "core/io/byte_source.h"
#include "core/io/text_decoding.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QXmlStreamReader>
#include <cmath>

namespace flingbn {
namespace {

using Fields = std::vector<std::string_view>;
using Electrodes = std::vector<Electrode>;

double numberAt(const Fields& fields, int index) {
    std::string text(index >= 0 && index < std::ssize(fields) ? trimmed(fields[index]) : "");
    std::ranges::replace(text, ',', '.');
    return parseNumber(text).value_or(NAN);
}

// EEGLAB's flat map: degrees clockwise from the nose, and a radius of 0.5 at the level of the ears.
Electrode onFlatMap(std::string_view name, double theta, double radius) {
    return electrodeAt(std::string(name), 180 * radius, 90 - theta);
}

Electrodes readLocs(const Fields& lines) {
    Electrodes electrodes;
    for (const std::string_view line : lines) {
        if (const Fields fields = words(line); fields.size() >= 4) {
            electrodes.push_back(
                onFlatMap(trimmed({fields[3].begin(), line.end()}), numberAt(fields, 1), numberAt(fields, 2)));
        }
    }
    return electrodes;
}

Electrodes readSfp(const Fields& lines) {
    Electrodes electrodes;
    for (const std::string_view line : lines) {
        if (const Fields fields = words(line); fields.size() >= 4) {
            electrodes.push_back(
                {std::string(fields[0]), numberAt(fields, 1), numberAt(fields, 2), numberAt(fields, 3)});
        }
    }
    return electrodes;
}

// The names follow under "Labels", unless each position has its own: "Fz : 0 58 66".
Electrodes readElc(const Fields& lines) {
    Electrodes electrodes;
    std::string section;
    std::size_t named = 0;
    for (const std::string_view line : lines) {
        const std::string key = nameKey(line);
        const std::size_t colon = line.find(':');
        if (isOneOf(key, {"positions", "labels"}) || key.starts_with("number") || key.starts_with("headshape")) {
            section = key;
        } else if (const Fields fields = words(line.substr(colon + 1)); section == "positions" && fields.size() == 3) {
            const std::string name(colon == std::string_view::npos ? "" : trimmed(line.substr(0, colon)));
            electrodes.push_back({name, numberAt(fields, 0), numberAt(fields, 1), numberAt(fields, 2)});
        } else if (section == "labels") {
            for (std::size_t i = 0; i < fields.size() && named < electrodes.size(); ++i) {
                electrodes[named++].name = fields[i];
            }
        }
    }
    return electrodes;
}

Electrodes readBvef(const std::string& text) {
    Electrodes electrodes;
    std::string name;
    std::array<std::string, 3> place; // theta, phi, radius
    for (QXmlStreamReader xml(QString::fromStdString(text)); !xml.atEnd();) {
        if (xml.readNext() == QXmlStreamReader::StartElement) {
            const std::string element = xml.name().toString().toStdString();
            if (isOneOf(element, {"Name", "Theta", "Phi", "Radius"})) {
                (element == "Name" ? name
                                   : place[element == "Theta" ? 0
                                           : element == "Phi" ? 1
                                                              : 2]) = xml.readElementText().toStdString();
            }
        } else if (xml.isEndElement() && xml.name() == u"Electrode") {
            if (const Fields fields(place.begin(), place.end()); numberAt(fields, 2) != 0) {
                electrodes.push_back(electrodeAt(name, numberAt(fields, 0), numberAt(fields, 1)));
            }
            place = {};
        }
    }
    return electrodes;
}

// In EEGLAB's tables X points to the nose and Y to the left ear.
Electrodes readColumns(const Fields& lines, bool eeglab) {
    const std::size_t mark = lines.front().find_first_of("\t;,");
    const auto fieldsOf = [&](std::string_view line) {
        return mark == std::string_view::npos ? words(line) : split(line, lines.front()[mark]);
    };
    std::vector<std::string> header;
    for (const std::string_view field : fieldsOf(lines.front())) {
        header.push_back(nameKey(field));
    }
    const auto label = std::ranges::find_if(header, [](const std::string& key) {
        return isOneOf(key, {"name", "label", "labels", "channel", "electrode"});
    });
    const std::size_t name = label - header.begin();
    Electrodes electrodes;
    for (std::size_t line = 1; line < lines.size() && label != header.end(); ++line) {
        const Fields fields = fieldsOf(lines[line]);
        const auto number = [&](const char* column) { return numberAt(fields, findName(header, column)); };
        if (name < fields.size()) {
            const std::string own(trimmed(fields[name]));
            electrodes.push_back(!eeglab                   ? Electrode{own, number("x"), number("y"), number("z")}
                                 : std::isnan(number("z")) ? onFlatMap(own, number("theta"), number("radius"))
                                                           : Electrode{own, -number("y"), number("x"), number("z")});
        }
    }
    return electrodes;
}

// The systems that BIDS defines with x towards the nose.
bool pointsToNose(const std::string& path) {
    constexpr std::string_view suffix = "electrodes.tsv";
    const std::string sidecar = path.substr(0, path.size() - suffix.size()) + "coordsystem.json";
    if (std::error_code ignored;
        !path.ends_with(suffix) || !std::filesystem::is_regular_file(nativePath(sidecar), ignored)) {
        return false;
    }
    const QJsonDocument json =
        QJsonDocument::fromJson(QByteArray::fromStdString(ByteSource::ofFile(sidecar).readAll()));
    return isOneOf(json.object().value("EEGCoordinateSystem").toString().toStdString(),
                   {"CTF", "EEGLAB", "EEGLAB-HJ", "4DBti", "KitYokogawa"});
}

} // namespace

std::vector<Electrode> parsePositions(std::string bytes, std::string_view fileName) {
    const std::string text = decodeText(std::move(bytes)).text;
    Fields lines = words(text, "\r\n");
    std::erase_if(lines, [](std::string_view line) {
        return trimmed(line).empty() || line.starts_with('#') || line.starts_with('%');
    });
    const std::string extension = lowerCase(fileName.substr(fileName.rfind('.') + 1));
    Electrodes electrodes = lines.empty()                                 ? Electrodes()
                            : isOneOf(extension, {"locs", "loc", "eloc"}) ? readLocs(lines)
                            : extension == "sfp"                          ? readSfp(lines)
                            : extension == "elc"                          ? readElc(lines)
                            : extension == "bvef"                         ? readBvef(text)
                                                                          : readColumns(lines, extension == "ced");
    std::erase_if(electrodes, [](const Electrode& e) { return e.name.empty() || !std::isfinite(e.x + e.y + e.z); });
    if (electrodes.empty()) {
        throw Error("No electrode position was found. Use a .locs, .ced, .elc, .sfp or .bvef file, or a table with the "
                    "columns name, x, y and z.");
    }
    return electrodes;
}

std::vector<Electrode> readPositions(const std::string& path) {
    Electrodes electrodes = parsePositions(ByteSource::ofFile(path).readAll(), path);
    if (pointsToNose(path)) {
        for (Electrode& electrode : electrodes) {
            electrode = {electrode.name, -electrode.y, electrode.x, electrode.z};
        }
    }
    return electrodes;
}

} // namespace flingbn
