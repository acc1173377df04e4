#include "core/io/recordings/bids.h"

#include "core/base/text.h"
#include "core/io/positions.h"
#include "core/io/recordings/bids_files.h"
#include "core/io/recordings/signals.h"
#include "core/io/tables/named_rows.h"
#include "core/io/text_decoding.h"

#include <QJsonObject>
#include <cmath>

namespace flingbn {
namespace {

namespace fs = std::filesystem;

using Rows = std::vector<NamedRow>;

// Nothing, and a notice, if the table lacks the column that BIDS requires of it.
std::optional<Rows> readRows(const fs::path& path, const std::string& required, Recording& recording) {
    const std::string name = pathText(path.filename());
    std::optional<Rows> rows = namingFile(name, [&] {
        const std::string text = decodeText(ByteSource::ofFile(pathText(path)).readAll()).text;
        return readNamedRows(words(text, "\r\n"), {nameKey(required)});
    });
    if (!rows) {
        recording.notices.push_back("Its " + name.substr(name.rfind('_') + 1) + " has no column " + inQuotes(required) +
                                    ", so it was not used.");
    }
    return rows;
}

std::optional<Rows> readSidecar(const InputFile& file, std::string_view suffix, const std::string& required,
                                Recording& recording) {
    const std::vector<fs::path> paths = bidsSidecars(file.path, suffix);
    return paths.empty() ? std::nullopt : readRows(paths.front(), required, recording);
}

void applyChannels(const Rows& rows, Recording& recording) {
    std::vector<std::string> listed(rows.size());
    std::ranges::transform(rows, listed.begin(), [](const NamedRow& row) { return row.text("name"); });
    const std::vector<std::string> listedKeys = electrodeKeys(listed);
    const std::vector<std::string> keys = electrodeKeys(namesOf(recording.channels));
    std::vector<std::string> unlisted;
    std::vector<double> factors(keys.size(), 1);
    for (std::size_t c = 0; c < keys.size(); ++c) {
        Channel& channel = recording.channels[c];
        const int named = findName(listed, channel.name);
        const int index = named >= 0 ? named : findName(listedKeys, keys[c]);
        if (index >= 0) {
            const std::string type = lowerCase(rows[index].text("type"));
            channel.eeg = type.empty() ? channel.eeg : isOneOf(type, {"eeg", "seeg", "ecog", "dbs"});
            channel.bad = channel.bad || sameIgnoringCase(rows[index].text("status"), "bad");
            channel.trigger = channel.trigger || type == "trig";
            factors[c] =
                channel.unitStated || channel.trigger ? 1 : microvoltsPer(rows[index].text("units")).value_or(1);
        } else if (channel.eeg) {
            unlisted.push_back(channel.name);
        }
    }
    if (std::ranges::count(factors, 1) < std::ssize(factors)) {
        recording.notices.emplace_back("The file states no unit, so that of its channels.tsv was used.");
        scaleChannels(recording, std::move(factors));
    }
    if (!unlisted.empty()) {
        recording.notices.push_back("Not listed in its channels.tsv, and taken for EEG: " + fullList(unlisted) + ".");
    }
}

void applyEvents(const Rows& rows, Recording& recording) {
    recording.events.clear();
    for (const NamedRow& row : rows) {
        const std::string type = row.text("trialtype");
        const std::string name = type.empty() ? row.text("value") : type;
        const std::size_t before = recording.events.size();
        addMarker(recording, name.empty() ? "event" : name, row.number("onset") * recording.rate,
                  row.number("duration"));
        if (recording.events.size() > before) {
            std::ranges::copy_if(
                row.cells, std::back_inserter(recording.events.back().fields),
                [](const NamedValue& cell) { return !isOneOf(nameKey(cell.name), {"onset", "duration", "sample"}); });
        }
    }
    std::ranges::stable_sort(recording.events, {}, &Event::sample);
}

// A format without epochs holds them end to end, and only eeg.json may say so.
void applyRecordingType(const QJsonObject& metadata, Recording& recording) {
    const QString type = metadata.value("RecordingType").toString();
    const auto within = [&](const Stretch& gap) { return gap.first > 0 && gap.first < recording.samples; };
    const auto isCut = [&](const Stretch& gap) { return gap.size() == 0 && within(gap); };
    if ((type != "epoched" && type != "discontinuous") || std::ranges::any_of(recording.gaps, isCut)) {
        return;
    }
    const double stated = type == "epoched" ? metadata.value("EpochLength").toDouble() * recording.rate : 0;
    if (stated >= 2 && stated <= recording.samples) {
        // Some writers measure from the first sample to the last.
        for (const long long length : {std::llround(stated), std::llround(stated) + 1}) {
            if (recording.samples % length == 0) {
                addCutsEvery(length, recording);
                return;
            }
        }
    }
    recording.notices.push_back("Its eeg.json calls it " + type.toStdString() +
                                ", but nothing marks the cuts, so an epoch may span one.");
}

// The label of an entity in a file's name: "pre" for "ses-" in "sub-01_ses-pre_eeg".
std::string labelOf(std::string_view stem, std::string_view prefix) {
    for (const std::string_view entity : split(stem, '_')) {
        if (entity.starts_with(prefix)) {
            return std::string(entity.substr(prefix.size()));
        }
    }
    return {};
}

// They go before what the recording says itself, since the first attribute that names groups gives them by default.
void putFirst(std::vector<NamedValue> known, Recording& recording) {
    std::erase_if(known, [](const NamedValue& cell) {
        return cell.name.empty() || isOneOf(cell.value, {"NA", "NaN", "nan", "#N/A"});
    });
    for (const NamedValue& cell : known) {
        std::erase_if(recording.attributes,
                      [&](const NamedValue& old) { return sameIgnoringCase(old.name, cell.name); });
    }
    recording.attributes.insert(recording.attributes.begin(), known.begin(), known.end());
}

void addSession(const InputFile& file, const std::string& session, Recording& recording) {
    for (NamedRow& row : readSidecar(file, "sessions.tsv", "session_id", recording).value_or(Rows())) {
        if (isOneOf(row.text("sessionid"), {session, "ses-" + session})) {
            std::erase_if(row.cells,
                          [](const NamedValue& cell) { return isOneOf(nameKey(cell.name), {"sessionid", "acqtime"}); });
            putFirst(std::move(row.cells), recording);
        }
    }
}

void addParticipant(const fs::path& table, const std::string& stem, Recording& recording) {
    const std::optional<Rows> rows = readRows(table, "participant_id", recording);
    if (!rows) {
        return;
    }
    const std::string label = labelOf(stem, "sub-");
    const auto row = std::ranges::find_if(*rows, [&](const NamedRow& candidate) {
        const std::string id = candidate.text("participantid");
        return !id.empty() &&
               (isOneOf(id, {recording.person, stem, label, "sub-" + label}) || "sub-" + id == recording.person);
    });
    if (row == rows->end()) {
        recording.notices.emplace_back("Its person is not listed in participants.tsv.");
    } else {
        putFirst(row->cells, recording);
    }
}

} // namespace

void applyBidsSidecars(const InputFile& file, Recording& recording) {
    if (!file.stem().starts_with("sub-")) {
        return;
    }
    if (const auto channels = readSidecar(file, "channels.tsv", "name", recording)) {
        applyChannels(*channels, recording);
    }
    if (const auto electrodes = bidsSidecars(file.path, "electrodes.tsv"); !electrodes.empty()) {
        try {
            recording.electrodes = readPositions(pathText(electrodes.front()));
        } catch (const Error&) {
            recording.notices.emplace_back("Its electrodes.tsv holds no usable position.");
        }
    }
    const QJsonObject metadata = bidsMetadata(file.path, "eeg.json");
    if (const QString reference = metadata.value("EEGReference").toString();
        !reference.isEmpty() && reference != "n/a") {
        recording.reference = reference.toStdString();
    }
    if (recording.epochLength == 0) {
        applyRecordingType(metadata, recording);
    }
}

void applyBidsEvents(const InputFile& file, bool preferred, Recording& recording) {
    if (!file.stem().starts_with("sub-") || recording.epochLength > 0) {
        return;
    }
    if (const auto events = readSidecar(file, "events.tsv", "onset", recording)) {
        if (!preferred && !recording.events.empty()) {
            recording.notices.emplace_back(
                "The file's own events are used. Open its folder to use those of its events.tsv.");
        } else {
            applyEvents(*events, recording);
        }
    }
}

void addBidsAttributes(const InputFile& file, Recording& recording) {
    const std::string stem = file.stem();
    for (const auto& [prefix, name] : {std::pair("ses-", "session"), std::pair("task-", "task"),
                                       std::pair("acq-", "acquisition"), std::pair("run-", "run")}) {
        if (const std::string label = labelOf(stem, prefix); !label.empty()) {
            recording.attributes.push_back({name, label});
        }
    }
    if (const std::string session = labelOf(stem, "ses-"); !session.empty()) {
        addSession(file, session, recording);
    }
    fs::path folder = nativePath(file.path).parent_path();
    for (int level = 0; level < 4; ++level, folder = folder.parent_path()) {
        if (std::error_code ignored; fs::is_regular_file(folder / "participants.tsv", ignored)) {
            addParticipant(folder / "participants.tsv", stem, recording);
            return;
        }
    }
}

} // namespace flingbn
