#include "tests/fuzz/targets.h"

#include "core/base/text.h"
#include "core/import/recordings/recording_curves.h"
#include "core/import/recordings/table_recording.h"
#include "core/import/tables/table_curves.h"
#include "core/io/archive.h"
#include "core/io/positions.h"
#include "core/io/recordings/array_recordings.h"
#include "core/io/recordings/brainvision.h"
#include "core/io/recordings/edf.h"
#include "core/io/recordings/egi_binary.h"
#include "core/io/recordings/fif.h"
#include "core/io/recordings/gdf.h"
#include "core/io/recordings/mat_objects.h"
#include "core/io/recordings/mff.h"
#include "core/io/recordings/neuroscan.h"
#include "core/io/recordings/text_exports.h"
#include "core/io/recordings/triggers.h"
#include "core/io/recordings/uci.h"
#include "core/io/recordings/xdf.h"
#include "core/io/tables/delimited.h"
#include "core/io/tables/read_tables.h"
#include "core/io/tables/workbook.h"
#include "core/prepare/placement.h"
#include "tests/support/other_formats.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"

#include <cmath>

namespace flingbn::test {
namespace {

// Separates the files of a format that has several.
constexpr char fileSeparator = '\x1C';

void require(bool holds, const char* what) {
    if (!holds) {
        throw std::logic_error(what);
    }
}

void requireSound(const CurveSet& curves) {
    for (int s = 0; s < curves.subjectCount(); ++s) {
        for (int v = 0; v < curves.variableCount(); ++v) {
            const std::span<const double> times = curves.times(s, v);
            const auto finite = [](double value) { return std::isfinite(value); };
            require(times.size() == curves.values(s, v).size(), "a value for each time");
            require(std::ranges::adjacent_find(times, std::greater_equal()) == times.end(), "rising times");
            require(std::ranges::all_of(times, finite) && std::ranges::all_of(curves.values(s, v), finite),
                    "finite numbers");
        }
    }
}

void useTable(TableFile file) {
    file.table.sources = {{"input"}};
    addSourceColumn(file.table, "file", {"input"});
    InputPreview preview;
    Journal journal;
    const InputSettings settings{.segment = file.table.find("cut") < 0 ? std::nullopt : std::optional(1.0)};
    requireSound(curvesOfTable(std::move(file.table), settings, preview, journal).curves);
}

void useRecording(Recording recording) {
    InputSettings settings;
    addTriggerEvents(recording, settings);
    if (recording.epochLength == 0 && !recording.events.empty()) {
        settings.epoch = Interval{0, 5 / recording.rate};
    }
    const std::vector<ListedRecording> listed = {{"input", recording}};
    InputPreview preview;
    Journal journal;
    const RecordingPlan plan = planRecordings(listed, recording.electrodes, settings, preview, journal);
    const PlannedRecordings planned{plan, listed, [&](int) -> const Recording& { return recording; }};
    requireSound(curvesOfRecordings(planned, surveyRecordings(planned, {}), settings, journal, {}).curves);
}

void delimited(std::string_view bytes) {
    useTable(readDelimited(std::string(bytes)));
}

const WorkbookParts& workbookSeed() {
    static const WorkbookParts parts = workbookSample({{"id", "date", "a"},
                                                       {"x", "@45000", "1"},
                                                       {"x", "@45001.5", "2"},
                                                       {"y", "@45003", "NA"},
                                                       {"y", "@45009", "4"}});
    return parts;
}

void workbook(std::string_view bytes) {
    WorkbookParts parts = workbookSeed();
    const std::vector<std::string_view> files = split(bytes, fileSeparator);
    std::size_t next = 0;
    for (auto& [name, text] : parts) {
        text = next < files.size() ? files[next++] : "";
    }
    const InputSettings settings;
    useTable(chosenSheet(Workbook::book(std::move(parts), settings, {}), {}).read());
}

void openDocument(std::string_view bytes) {
    const InputSettings settings;
    useTable(chosenSheet(readOpenDocument(std::string(bytes), settings), {}).read());
}

void oldWorkbook(std::string_view bytes) {
    const InputSettings settings;
    useTable(chosenSheet(readOldWorkbook(std::string(bytes), settings), {}).read());
}

void rData(std::string_view bytes) {
    useTable(chosenSheet(readRData(std::string(bytes)), {}).read());
}

void channelRows(std::string_view bytes) {
    if (!holdsChannelRows(bytes)) {
        throw Error("It is no such file.");
    }
    useRecording(readChannelRows(bytes, bytes.size() % 2 == 0 ? std::optional(250.0) : std::nullopt));
}

void edf(std::string_view bytes) {
    useRecording(readEdf(ByteSource::ofMemory(bytes)));
}

void fif(std::string_view bytes) {
    useRecording(readFif(ByteSource::ofMemory(bytes)));
}

void gdf(std::string_view bytes) {
    useRecording(readGdf(ByteSource::ofMemory(bytes)));
}

void neuroscan(std::string_view bytes) {
    useRecording(readNeuroscan(ByteSource::ofMemory(bytes)));
}

void egi(std::string_view bytes) {
    useRecording(readEgiBinary(ByteSource::ofMemory(bytes)));
}

void xdf(std::string_view bytes) {
    SignalChoices choices;
    useRecording(readXdf(ByteSource::ofMemory(bytes), {}, choices));
}

// The samples come last, so they may hold the separator.
void mff(std::string_view bytes) {
    std::map<std::string, std::string> files = mffSample();
    for (auto& [name, text] : files) {
        text = bytes.substr(0, name == "signal1.bin" ? bytes.size() : bytes.find(fileSeparator));
        bytes.remove_prefix(std::min(bytes.size(), text.size() + 1));
    }
    files["signal1.bin"].resize(files["signal1.bin"].size() / 4 * 4);
    useRecording(readMff({"Events_a.xml"}, [&](const std::string& name) {
        return files.contains(name) ? std::optional(ByteSource::ofMemory(files[name])) : std::nullopt;
    }));
}

void npy(std::string_view bytes) {
    SignalChoices choices;
    if (const std::optional<NamedArray> array = readNpy("array", std::string(bytes))) {
        useRecording(recordingsOfArrays({*array}, {.rate = 10, .axes = {"trial", "channel", "time"}}, choices).front());
    }
}

// The first byte tells an index of objects, which starts with its version, from an array of strings.
void matObjects(std::string_view bytes) {
    const ByteFields fields(std::string(bytes), std::endian::little);
    if (bytes.starts_with('\1')) {
        matStringsOf(fields);
        return;
    }
    for (int object = 1; object <= 4; ++object) {
        matObjectOf(fields, object);
    }
}

std::string matStringsSeed() {
    std::string bytes;
    for (const char word : {1, 2, 2, 1, 1, 2}) {
        bytes.append(1, word).append(7, 0);
    }
    return bytes.append("a\0b\0c\0", 6);
}

void headset(std::string_view bytes) {
    useRecording(recordingOfTable(readDelimited(std::string(bytes)), 0, {}));
}

void uci(std::string_view bytes) {
    useRecording(readUciTrial(bytes));
}

void brainVision(std::string_view bytes) {
    const std::size_t markers = std::min(bytes.find(fileSeparator), bytes.size());
    const std::size_t data = std::min(bytes.find(fileSeparator, markers + 1), bytes.size());
    useRecording(readBrainVision(bytes.substr(0, markers), [&](const std::string& name) {
        return ByteSource::ofMemory(name.ends_with("vmrk") ? bytes.substr(markers, data - markers)
                                                           : bytes.substr(std::min(data + 1, bytes.size())));
    }));
}

// The first line is the file's name.
void positions(std::string_view bytes) {
    const std::size_t end = std::min(bytes.find('\n'), bytes.size());
    const std::vector<Electrode> electrodes = parsePositions(std::string(bytes.substr(end)), bytes.substr(0, end));
    Journal journal;
    for (const std::optional<Position>& p : placeElectrodes(namesOf(electrodes), electrodes, journal)) {
        require(!p || std::abs(std::hypot(p->x, p->y, p->z) - 1) < 1e-6, "positions of unit length");
    }
}

template <void (*Parse)(std::string_view)>
bool accepts(std::string_view bytes) {
    try {
        Parse(bytes);
        return true;
    } catch (const Error& error) {
        require(*error.what() != 0, "a message");
        return false;
    }
}

std::string joined(const BrainVisionSample& sample) {
    return sample.header() + fileSeparator + sample.markers() + fileSeparator + sample.data();
}

std::string joined(const WorkbookParts& parts) {
    std::string bytes;
    for (const auto& [name, text] : parts) {
        bytes.append(text).append(1, fileSeparator);
    }
    return bytes;
}

} // namespace

const std::vector<FuzzTarget>& fuzzTargets() {
    const std::vector<EdfSample::Signal> channels = {{"Cz", "uV", 60}, {"Pz", "mV", 7}, {"Status", "", 60}};
    const std::vector<std::string> annotations = {"+0.2\x15"
                                                  "0.5\x14go\x14",
                                                  "+5.5\x14stop\x14"};
    static const std::vector<FuzzTarget> targets = {
        {"delimited",
         accepts<delimited>,
         {"subject,group,time,a,b\ns1,x,0,1,2\ns1,x,1,<3,NA\n,,2,\"4\",5\ns2,y,0,7,8\ns2,y,1,9,1e3\n",
          ("Title\r\nid;date;variable;value\r\n1;13.01.2024 08:30;k;1,5\r\n1;2 Feb "
           "2024;k;1.200,5\r\n2;2024-03-01T10:00+01:00;k;3\r\n"),
          "id\tread1\tread2\tT1_x\tT2_x\n1\t2\t3\t4\t5\n2\t6\t8\t1\t0\n",
          ",Baseline,,Week 4,\nid,a,b,a,b\n1,1%,2,3%,4\n2,5%,7,9%,1\n* a note\n",
          "id,visit,eye,x,y\n1,Day 7,L,1,2\n1,Day 7,R,3,5\n1,2 weeks,L,2,2\n1,2 weeks,R,7,1\n2,Day 7,L,4,4\n",
          "ID,TIME,AMT,ADDL,II,DV,CMT,EVID\n1,0,5,2,12,.,1,1\n1,6,.,.,.,<4,2,0\n1,6,.,.,.,7,3,0\n1,30,.,.,.,3,2,0\n",
          ("id,year,month,day,time,bp,bed,mood,said\n1,2024,Jan,5,8:00,120/80,23:30,3 - "
           "Often,Never\n1,2024,Feb,1,9:30,110/75,0h 15,Rarely (2),Always\n"),
          ("id,when,cut\n1,2024-03-01 08:00 CET,1\n1,Fri Mar 1 20:00:00 UTC+1 2024,3\n1,2024-03-02 08:00 "
           "Europe/Rome,2\n"),
          "Time,trial,Parameter,Value\n00:07,1,HR,73\n25:30,1,HR,77\n00:07,2,HR,70\n1:00,2,HR,7\n"}},
        {"workbook", accepts<workbook>, {joined(workbookSeed())}},
        {"ods", accepts<openDocument>, {openDocumentSample()}},
        {"xls", accepts<oldWorkbook>, {ByteSource::ofFile(fixture("visits.xls")).readAll()}},
        {"rdata",
         accepts<rData>,
         {readPlainOrGzipped(fixture("visits.rds")), readPlainOrGzipped(fixture("forms.RData"))}},
        {"rows",
         accepts<channelRows>,
         {"time\t0\t4\t8\t12\t16\t20\t24\t28\nFz\t1\t2\t3\t4\t5\t6\t7\t8\nCz\t2\t1\t0,5\t4\t1\t6\t2\t8\n"}},
        {"edf",
         accepts<edf>,
         {EdfSample{channels, 2, {}, annotations, {0, 5}}.bytes(), EdfSample{channels, 2, "-1", {}, {}, true}.bytes()}},
        {"brainvision",
         accepts<brainVision>,
         {joined(BrainVisionSample()), joined(BrainVisionSample{"ASCII", false}),
          joined(BrainVisionSample{"IEEE_FLOAT_32", false})}},
        {"fif", accepts<fif>, {fifSample(true), fifSample(false), fifAverageSample()}},
        {"gdf", accepts<gdf>, {gdfSample(1), gdfSample(2, true)}},
        {"neuroscan", accepts<neuroscan>, {neuroscanSample(false), neuroscanSample(true)}},
        {"egi", accepts<egi>, {egiSample(false), egiSample(true)}},
        {"mff", accepts<mff>, {joined(mffSample())}},
        {"xdf", accepts<xdf>, {xdfSample()}},
        {"npy", accepts<npy>, {ByteSource::ofFile(fixture("subjects.npy")).readAll()}},
        {"objects", accepts<matObjects>, {ByteSource::ofFile(fixture("object_index.bin")).readAll(), matStringsSeed()}},
        {"headset",
         accepts<headset>,
         {"timestamps,TP9,AF7,Marker\n1.00,1,2,0\n1.01,3,4,go\n1.02,5,6,\n1.03,1,2,\n1.04,3,1,\n1.05,5,2,\n1.06,2,2,"
          "\n1.07,1,1,\n"}},
        {"uci", accepts<uci>, {uciSample("co2a0000001", "S1 obj", 0)}},
        {"positions",
         accepts<positions>,
         {"a.locs\n1 -18 0.5 Fp1\n2 18 0.5 Fp2\n3 -90 0.25 C3\n4 90 0.25 C4\n5 0 0 Cz\n6 180 0.5 Oz\n",
          "a.sfp\nE1 1 2 3\n", "a.ced\nlabels\ttheta\tradius\tX\tY\tZ\nC3\t-90\t0.25\t0\t0.7\t0.7\n",
          "a.elc\nPositions\n1 2 3\nCz: 0 0 1\nLabels\nC4\n", "a.tsv\nname\tx\ty\tz\nC3\t-1\t0\t1\n",
          "a.bvef\n<Electrode><Name>C3</Name><Theta>-45</Theta><Phi>0</Phi><Radius>1</Radius></Electrode>"}},
    };
    return targets;
}

} // namespace flingbn::test
