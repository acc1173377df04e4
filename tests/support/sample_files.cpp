#include "tests/support/sample_files.h"

#include "core/base/number_text.h"

#include <archive.h>
#include <archive_entry.h>
#include <array>
#include <bit>
#include <filesystem>
#include <fstream>

namespace flingbn::test {
namespace {

std::string padded(std::string text, std::size_t width, char fill = ' ') {
    text.resize(width, fill);
    return text;
}

std::string littleEndian(std::uint32_t value, int bytes) {
    std::string text;
    for (int i = 0; i < bytes; ++i) {
        text += static_cast<char>(value >> (8 * i));
    }
    return text;
}

std::string bigEndian(std::uint32_t value) {
    const std::string little = littleEndian(value, 4);
    return {little.rbegin(), little.rend()};
}

std::string bigFloat(float value) {
    return bigEndian(std::bit_cast<std::uint32_t>(value));
}

std::string tag(int kind, int type, const std::string& data) {
    return bigEndian(kind) + bigEndian(type) + bigEndian(data.size()) + bigEndian(0) + data;
}

std::string block(int kind, const std::string& tags) {
    return tag(104, 3, bigEndian(kind)) + tags + tag(105, 3, bigEndian(kind));
}

std::string fifChannel(const std::string& name, float x) {
    return tag(203, 30,
               bigEndian(1) + bigEndian(1) + bigEndian(2) + bigFloat(1) + bigFloat(2e-6F) + bigEndian(1) +
                   padded(bigFloat(x) + bigFloat(0) + bigFloat(0.07F), 48, 0) + bigEndian(107) + bigEndian(0) +
                   padded(name, 16, 0));
}

std::string matElement(int type, const std::string& data) {
    return littleEndian(type, 4) + littleEndian(data.size(), 4) + padded(data, (data.size() + 7) / 8 * 8, 0);
}

// An array of one row.
std::string matArray(int kind, std::size_t columns, const std::string& name, const std::string& contents) {
    return matElement(14, matElement(6, padded(littleEndian(kind, 4), 8, 0)) +
                              matElement(5, littleEndian(1, 4) + littleEndian(columns, 4)) + matElement(1, name) +
                              contents);
}

std::string matNumbers(const std::vector<float>& numbers, const std::string& name = {}) {
    std::string bytes;
    for (const float number : numbers) {
        bytes += littleEndian(std::bit_cast<std::uint32_t>(number), 4);
    }
    return matArray(7, numbers.size(), name, matElement(7, bytes));
}

std::string matText(const std::string& text, const std::string& name = {}) {
    return matArray(4, text.size(), name, matElement(16, text));
}

std::string matStruct(const std::map<std::string, std::string>& fields, const std::string& name) {
    std::string names;
    std::string values;
    for (const auto& [field, value] : fields) {
        names += padded(field, 32, 0);
        values += value;
    }
    return matArray(2, 1, name, littleEndian(0x40005, 4) + littleEndian(32, 4) + matElement(1, names) + values);
}

} // namespace

int storedSample(int channel, long long sample) {
    return static_cast<int>((sample * (sample + 7 * channel + 3) + 31 * channel) % 201) - 100;
}

std::string EdfSample::bytes() const {
    const int width = bdf ? 3 : 2;
    std::vector<Signal> all = channels;
    all.push_back({bdf ? "BDF Annotations" : "EDF Annotations", "", 40});
    std::string text = padded(bdf ? "\xFF"
                                    "BIOSEMI"
                                  : "0",
                              168) +
                       "99.99.9900.00.00" + padded(std::to_string(256 * (all.size() + 1)), 8) +
                       padded(starts.empty() ? "EDF+C" : "EDF+D", 44) +
                       padded(statedRecords.empty() ? std::to_string(records) : statedRecords, 8) + padded("1", 8) +
                       padded(std::to_string(all.size()), 4);
    constexpr std::array widths = {16, 80, 8, 8, 8, 8, 8, 80, 8, 32};
    for (std::size_t field = 0; field < widths.size(); ++field) {
        for (const Signal& s : all) {
            const std::array<std::string, 10> fields = {
                s.label, "",     s.unit, "-" + s.physicalMax,       s.physicalMax,
                "-1000", "1000", "",     std::to_string(s.samples), ""};
            text += padded(fields[field], widths[field]);
        }
    }
    for (int record = 0; record < records; ++record) {
        for (int c = 0; c < std::ssize(channels); ++c) {
            for (int i = 0; i < channels[c].samples; ++i) {
                const int status = 0x900000 + (i / 10 == 5 ? 7 : 0);
                text += littleEndian(
                    channels[c].label == "Status" ? status : storedSample(c, 1LL * record * channels[c].samples + i),
                    width);
            }
        }
        std::string lists = "+";
        lists.append(std::to_string(starts.empty() ? record : starts[record])).append("\x14\x14").append(1, '\0');
        text += padded(lists.append(record < std::ssize(annotations) ? annotations[record] : ""), 40 * width, 0);
    }
    return text;
}

std::string BrainVisionSample::header() const {
    return std::string("Brain Vision Data Exchange Header File Version 1.0\r\n[Common "
                       "Infos]\r\nDataFile=old.eeg\r\nMarkerFile=old.vmrk\r\nDataFormat=") +
           (format == "ASCII" ? "ASCII" : "BINARY") +
           "\r\nDataOrientation=" + (multiplexed ? "MULTIPLEXED" : "VECTORIZED") +
           "\r\nNumberOfChannels=2\r\nSamplingInterval=10000\r\n[ASCII Infos]\r\nDecimalSymbol=,\r\n[Binary "
           "Infos]\r\nBinaryFormat=" +
           format +
           "\r\n[Channel Infos]\r\n; "
           "Ch1=comment\r\nCh1=Fp1,,0.5,\xB5V\r\nCh2=A\\1B,,0.0005,mV\r\n[Comment]\r\nNumberOfChannels=99\r\n";
}

std::string BrainVisionSample::markers() const {
    return "[Marker Infos]\nMk1=New Segment,,1,1,0\nMk2=Stimulus,S  1,11,1,0\nMk3=Stimulus,S  1,91,1,0\nMk4=New "
           "Segment,,101,1,0\n";
}

std::string BrainVisionSample::data() const {
    std::string bytes;
    for (int i = 0; i < 400; ++i) {
        const int value = multiplexed ? storedSample(i % 2, i / 2) : storedSample(i / 200, i % 200);
        if (format == "ASCII") {
            bytes.append(std::to_string(value)).append((i + 1) % (multiplexed ? 2 : 200) == 0 ? ",0\r\n" : ",0 ");
        } else {
            bytes += format == "INT_16" ? littleEndian(value, 2)
                                        : littleEndian(std::bit_cast<std::uint32_t>(static_cast<float>(value)), 4);
        }
    }
    return bytes;
}

std::string EeglabSample::bytes() const {
    return padded("MATLAB 5.0 MAT-file", 124) + littleEndian(0x100, 2) + "IM" + matNumbers({1}, "nbchan") +
           matNumbers({4}, "pnts") + matNumbers({1}, "trials") + matNumbers({100}, "srate") +
           matNumbers({marked ? -0.01F : 0}, "xmin") +
           (marked ? matStruct({{"rejmanual", matNumbers({1})}}, "reject") : "") +
           (subject.empty() ? "" : matText(subject, "subject")) +
           (dataFile.empty() ? matNumbers({1, 2, 3, 4}, "data") : matText(dataFile, "data")) +
           matStruct(
               {{"labels", matText("E1")}, {"X", matNumbers({0})}, {"Y", matNumbers({1})}, {"Z", matNumbers({0})}},
               "chanlocs") +
           matStruct({{"nosedir", matText(nose)}}, "chaninfo") +
           (condition.empty() ? "" : matText(condition, "condition"));
}

std::string fifSample(bool raw) {
    const std::string info = block(101, tag(201, 4, bigFloat(100)) + fifChannel("C3", -0.06F) +
                                            fifChannel("C4", 0.06F) + block(359, tag(3507, 10, "C4")));
    std::array<std::string, 2> halves;
    for (int i = 0; i < 400; ++i) {
        halves[i / 200] +=
            bigFloat(raw ? storedSample(i % 2, i / 2) : storedSample(i / 100 % 2, i / 200 * 100 + i % 100));
    }
    const std::string start = tag(100, 31, std::string(20, 0));
    if (raw) {
        const std::string notes =
            block(3810, tag(3568, 4, bigFloat(3.5)) + tag(3569, 4, bigFloat(3.5)) + tag(206, 10, "go"));
        return start + block(100, info + notes +
                                      block(102, tag(208, 3, bigEndian(300)) + tag(300, 4, halves[0]) +
                                                     tag(300, 4, halves[1])));
    }
    const std::string events = block(
        361, tag(3561, 3, bigEndian(50) + bigEndian(0) + bigEndian(1) + bigEndian(500) + bigEndian(0) + bigEndian(2)) +
                 tag(206, 10, "left:1;right:2"));
    const std::string matrix = halves[0] + halves[1] + bigEndian(100) + bigEndian(2) + bigEndian(2) + bigEndian(3);
    return start +
           block(100,
                 info + block(103, block(373, events + tag(208, 3, bigEndian(-20)) + tag(302, 0x40000004, matrix))));
}

std::string fifAverageSample() {
    const auto density = [](const std::string& name) {
        return fifChannel(name, 0.06F).replace(16 + 72, 4, bigEndian(117));
    };
    const std::string names = block(113, tag(258, 10, "C3")) + block(113, tag(258, 10, "EEG C4-Reference electrode"));
    const std::string info =
        block(101, tag(201, 4, bigFloat(100)) + density("C3") + density("EEG C4-Referenc") + names +
                       block(359, tag(3507, 10, "EEG C4-Referenc")) + block(314, tag(3560, 3, bigEndian(0))));
    std::string matrix;
    for (int i = 0; i < 200; ++i) {
        matrix += bigFloat(storedSample(i / 100, i % 100));
    }
    matrix += bigEndian(100) + bigEndian(2) + bigEndian(2);
    const std::string body =
        block(100, info + block(104, tag(206, 10, "tone") + tag(208, 3, bigEndian(-20)) +
                                         block(105, tag(210, 3, bigEndian(100)) + tag(302, 0x40000004, matrix))));
    const auto leadingTo = [](std::string one, int next) { return one.replace(12, 4, bigEndian(next)); };
    const std::string nothing = tag(108, 0, "");
    return leadingTo(tag(100, 31, std::string(20, 0)), static_cast<int>(36 + body.size() + nothing.size())) + body +
           leadingTo(nothing, -1) + leadingTo(nothing, 36);
}

std::string uciSample(const std::string& person, const std::string& condition, int first) {
    std::string text =
        "# " + person + ".rd\n# 120 trials, 2 chans, 416 samples\n# 3.906000 msecs uV\n# " + condition + " , trial 0\n";
    for (int i = 0; i < 16; ++i) {
        text.append(i < 8 ? "0 FP1 " : "0 CZ ")
            .append(std::to_string(i % 8))
            .append(" ")
            .append(std::to_string(storedSample(i / 8, first + i % 8)))
            .append("\n");
    }
    return text;
}

std::map<std::string, std::string> workbookSample(const std::vector<std::vector<std::string>>& rows) {
    std::string sheet = "<worksheet><sheetData>";
    std::string strings = "<sst>";
    int stringCount = 0;
    for (const std::vector<std::string>& row : rows) {
        sheet += "<row>";
        for (const std::string& cell : row) {
            const bool date = cell.starts_with('@');
            const bool text = !date && !parseNumber(cell);
            sheet.append(date   ? "<c s='1'><v>"
                         : text ? "<c t='s'><v>"
                                : "<c><v>")
                .append(text ? std::to_string(stringCount++) : cell.substr(date ? 1 : 0))
                .append("</v></c>");
            strings.append(text ? "<si><t>" + cell + "</t></si>" : "");
        }
        sheet += "</row>";
    }
    return {{"xl/workbook.xml", "<workbook xmlns:r='r'><sheets><sheet name='Notes' r:id='a'/><sheet name='Visits' "
                                "r:id='b'/></sheets></workbook>"},
            {"xl/_rels/workbook.xml.rels", "<Relationships><Relationship Id='a' Target='one.xml'/><Relationship Id='b' "
                                           "Target='/xl/two.xml'/></Relationships>"},
            {"xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>"},
            {"xl/sharedstrings.xml", strings + "</sst>"},
            {"xl/one.xml",
             "<worksheet><sheetData><row><c t='inlineStr'><is><t>Read me</t></is></c></row></sheetData></worksheet>"},
            {"xl/two.xml", sheet + "</sheetData></worksheet>"}};
}

std::string Folder::path(const std::string& name) const {
    return folder_.path().toStdString() + (name.empty() ? "" : "/" + name);
}

std::string Folder::write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
}

std::string Folder::pack(const std::string& name, const std::map<std::string, std::string>& members) const {
    const std::unique_ptr<archive, int (*)(archive*)> out(archive_write_new(), archive_write_free);
    archive_write_set_format_filter_by_ext(out.get(), name.ends_with(".gz") ? "a.tar.gz" : "a.zip");
    archive_write_open_filename(out.get(), path(name).c_str());
    for (const auto& [member, bytes] : members) {
        const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(), archive_entry_free);
        archive_entry_set_pathname(entry.get(), member.c_str());
        archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
        archive_entry_set_size(entry.get(), std::ssize(bytes));
        archive_write_header(out.get(), entry.get());
        archive_write_data(out.get(), bytes.data(), bytes.size());
    }
    return path(name);
}

} // namespace flingbn::test
