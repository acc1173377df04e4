#include "core/io/recordings/bids.h"

#include "core/data/number_text.h"
#include "core/data/text.h"
#include "core/io/positions.h"
#include "core/io/recordings/signals.h"
#include "core/io/text_decoding.h"

#include <cmath>

namespace flingbn {
namespace {

namespace fs = std::filesystem;

using Row = std::vector<NamedValue>;

// BIDS tables are plain: tabs, one header line, and n/a for a missing value, which is left out here.
std::vector<Row> readRows(const fs::path& path) {
    const std::string text = namingFile(pathText(path.filename()),
                                        [&] { return decodeText(ByteSource::ofFile(pathText(path)).readAll()).text; });
    const std::vector<std::string_view> lines = words(text, "\r\n");
    std::vector<Row> rows;
    const std::vector<std::string_view> header = split(lines.empty() ? "" : lines.front(), '\t');
    for (std::size_t line = 1; line < lines.size(); ++line) {
        const std::vector<std::string_view> cells = split(lines[line], '\t');
        Row& row = rows.emplace_back();
        for (std::size_t c = 0; c < std::min(cells.size(), header.size()); ++c) {
            if (const std::string_view cell = trimmed(cells[c]); !cell.empty() && cell != "n/a") {
                const bool quoted = cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"');
                row.push_back(
                    {std::string(trimmed(header[c])), std::string(quoted ? cell.substr(1, cell.size() - 2) : cell)});
            }
        }
    }
    return rows;
}

std::string cellOf(const Row& row, const char* column) {
    const auto found = std::ranges::find(row, column, &NamedValue::name);
    return found == row.end() ? "" : found->value;
}

// The table that applies to a recording: the nearest whose name has no entity that the recording's lacks.
std::optional<fs::path> sidecarOf(const InputFile& file, const std::string& suffix) {
    const std::string stem = file.stem();
    const std::vector<std::string_view> entities = split(stem, '_');
    fs::path folder = nativePath(file.path).parent_path();
    for (int level = 0; level < 4; ++level, folder = folder.parent_path()) {
        std::optional<fs::path> best;
        std::error_code ignored;
        for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
            const std::string name = pathText(entry.path().filename());
            std::vector<std::string_view> own = split(name, '_');
            const bool applies =
                own.size() > 1 && own.back() == suffix &&
                std::all_of(own.begin(), own.end() - 1, [&](std::string_view entity) {
                    return entity.starts_with("space-") || std::ranges::find(entities, entity) != entities.end();
                });
            const auto rank = [](const fs::path& path) { return std::pair(path.native().size(), path); };
            if (applies && (!best || rank(entry.path()) > rank(*best))) {
                best = entry.path();
            }
        }
        if (best || fs::exists(folder / "dataset_description.json", ignored)) {
            return best;
        }
    }
    return std::nullopt;
}

void applyChannels(const std::vector<Row>& rows, Recording& recording) {
    const std::vector<std::string> names = namesOf(recording.channels);
    for (const Row& row : rows) {
        if (const int index = findName(names, cellOf(row, "name")); index >= 0) {
            const std::string type = lowerCase(cellOf(row, "type"));
            Channel& channel = recording.channels[index];
            channel.eeg = type.empty() ? channel.eeg : isOneOf(type, {"eeg", "seeg", "ecog", "dbs"});
            channel.bad = channel.bad || cellOf(row, "status") == "bad";
        }
    }
}

void applyEvents(const std::vector<Row>& rows, Recording& recording) {
    recording.events.clear();
    for (const Row& row : rows) {
        const std::string type = cellOf(row, "trial_type");
        const std::string name = type.empty() ? cellOf(row, "value") : type;
        addMarker(recording, name.empty() ? "event" : name,
                  parseNumber(cellOf(row, "onset")).value_or(NAN) * recording.rate,
                  parseNumber(cellOf(row, "duration")).value_or(0));
    }
    std::ranges::stable_sort(recording.events, {}, &Event::sample);
}

} // namespace

void applyBidsSidecars(const InputFile& file, Recording& recording) {
    if (!file.stem().starts_with("sub-")) {
        return;
    }
    if (const auto channels = sidecarOf(file, "channels.tsv")) {
        applyChannels(readRows(*channels), recording);
    }
    if (const auto electrodes = sidecarOf(file, "electrodes.tsv")) {
        try {
            recording.electrodes = readPositions(pathText(*electrodes));
        } catch (const Error&) {
            recording.notices.emplace_back("Its electrodes.tsv holds no usable position.");
        }
    }
    if (const auto events = sidecarOf(file, "events.tsv"); events && recording.epochLength == 0) {
        if (file.named && !recording.events.empty()) {
            recording.notices.emplace_back(
                "The file's own events are used. Open its folder to use those of its events.tsv.");
        } else {
            applyEvents(readRows(*events), recording);
        }
    }
}

void addBidsAttributes(const InputFile& file, Recording& recording) {
    const auto set = [&](const NamedValue& attribute) {
        std::erase_if(recording.attributes, [&](const NamedValue& old) { return old.name == attribute.name; });
        recording.attributes.push_back(attribute);
    };
    const std::string stem = file.stem();
    for (const std::string_view entity : split(stem, '_')) {
        for (const auto& [prefix, name] :
             {std::pair("task-", "task"), std::pair("ses-", "session"), std::pair("run-", "run")}) {
            if (entity.starts_with(prefix)) {
                set({name, std::string(entity.substr(entity.find('-') + 1))});
            }
        }
    }
    fs::path folder = nativePath(file.path).parent_path();
    for (int level = 0; level < 4; ++level, folder = folder.parent_path()) {
        if (std::error_code ignored; !fs::is_regular_file(folder / "participants.tsv", ignored)) {
            continue;
        }
        for (const Row& row : readRows(folder / "participants.tsv")) {
            if (const std::string id = cellOf(row, "participant_id");
                id == recording.person || id == stem || "sub-" + id == recording.person) {
                std::ranges::for_each(row, set);
                return;
            }
        }
        recording.notices.emplace_back("Its person is not listed in participants.tsv.");
        return;
    }
}

} // namespace flingbn
