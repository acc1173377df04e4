#include "core/io/positions.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/byte_source.h"
#include "core/io/recordings/bids_files.h"
#include "core/io/tables/named_rows.h"
#include "core/io/text_decoding.h"

#include <QJsonObject>
#include <QXmlStreamReader>
#include <cmath>

namespace flingbn {
namespace {

using Fields = std::vector<std::string_view>;
using Electrodes = std::vector<Electrode>;

double numberAt(const Fields& fields, std::size_t index) {
    return typedNumber(fields[index]);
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
    const std::initializer_list<std::string_view> nameColumns = {"name", "label", "labels", "channel", "electrode"};
    Electrodes electrodes;
    for (const NamedRow& row : readNamedRows(lines, nameColumns).value_or(std::vector<NamedRow>())) {
        std::string name;
        for (const std::string_view column : nameColumns) {
            name = name.empty() ? row.text(column) : name;
        }
        const Electrode given{name, row.number("x"), row.number("y"), row.number("z")};
        electrodes.push_back(!eeglab               ? given
                             : std::isnan(given.z) ? onFlatMap(name, row.number("theta"), row.number("radius"))
                                                   : Electrode{name, -given.y, given.x, given.z});
    }
    return electrodes;
}

// The systems that BIDS defines with x towards the nose.
bool pointsToNose(const std::string& path) {
    return path.ends_with("electrodes.tsv") &&
           isOneOf(bidsMetadata(path, "coordsystem.json").value("EEGCoordinateSystem").toString().toStdString(),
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
