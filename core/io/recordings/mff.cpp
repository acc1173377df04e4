#include "core/io/recordings/mff.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/xml_tree.h"

#include <QDateTime>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

// Seconds since 1970. Qt keeps only milliseconds, so the fraction is read apart.
double stampSeconds(const std::string& stamp) {
    const std::size_t dot = std::min(stamp.find('.'), stamp.size());
    const std::size_t zone = std::min(stamp.find_first_of("+-Z", dot), stamp.size());
    const QDateTime whole =
        QDateTime::fromString(QString::fromStdString(stamp.substr(0, dot) + stamp.substr(zone)), Qt::ISODate);
    return whole.isValid() ? whole.toSecsSinceEpoch() + parseNumber("0" + stamp.substr(dot, zone - dot)).value_or(0)
                           : NAN;
}

class MffReader {
public:
    MffReader(const OpenCompanion& open, const Task& task) : open_(open), task_(task) {}

    Recording read(const std::vector<std::string>& names) {
        const std::optional<ByteSource> signal = open_("signal1.bin");
        const XmlElement info = xml("info.xml");
        if (!signal || info.name.empty()) {
            throw Error(std::string("This EGI MFF folder is incomplete: it has no ") +
                        (signal ? "info.xml" : "signal1.bin") +
                        ". Copy the whole folder, or export the recording as EDF.");
        }
        const std::string stamp = info.textOf("recordTime");
        start_ = stampSeconds(stamp);
        // Early versions count in nanoseconds, and show it by the digits of their stamps.
        tick_ = stamp.find_first_not_of("0123456789", stamp.find('.') + 1) - stamp.find('.') > 7 ? 1e-9 : 1e-6;

        std::vector<SampleBlock> blocks = readBlocks(*signal);
        readSensors();
        const XmlElement signalInfo = xml("info1.xml");
        markBadChannels({&signalInfo});
        readRuns(blocks);
        recording_.read = blockReader(*signal, std::move(blocks), gains());
        if (!readCategories()) {
            for (const std::string& name : names) {
                if (name.starts_with("Events") && name.ends_with(".xml")) {
                    readEvents(xml(name));
                }
            }
        }
        if (open_("signal2.bin")) {
            recording_.notices.emplace_back("Only its EEG was read, and not its physiological signals.");
        }
        finishRecording(recording_);
        return std::move(recording_);
    }

private:
    XmlElement xml(const std::string& name) const {
        const std::optional<ByteSource> file = open_(name);
        return file ? namingFile(name, [&] { return parseXml(file->readAll()); }) : XmlElement();
    }

    // A block starts with 1 and a header, or with 0 if the last header still holds.
    std::vector<SampleBlock> readBlocks(const ByteSource& signal) {
        std::vector<SampleBlock> blocks;
        long long bytes = 0;
        for (long long at = 0; at < signal.size(); at += bytes) {
            task_.check();
            if (decode<std::int32_t>(signal.read(at, 4).data(), std::endian::little) == 1) {
                const ByteFields header(
                    signal.read(at, decode<std::int32_t>(signal.read(at + 4, 4).data(), std::endian::little)),
                    std::endian::little);
                const long long count = header.at<std::uint32_t>(12);
                limits::require(count, limits::variables, "channels");
                const auto depthAndRate = header.at<std::uint32_t>(16 + 4 * count);
                if ((depthAndRate & 0xFF) != 32 ||
                    (channels_ > 0 && (count != channels_ || depthAndRate >> 8 != recording_.rate))) {
                    throw Error(
                        "Its blocks of samples are not all of 32 bits at one rate. Export the recording as EDF.");
                }
                channels_ = count;
                recording_.rate = depthAndRate >> 8;
                bytes = header.at<std::uint32_t>(8);
                at += header.size();
            } else {
                at += 4;
            }
            if (channels_ == 0 || bytes == 0) {
                throw Error("Its signal1.bin does not start with the header of an EGI MFF signal. It is damaged.");
            }
            blocks.push_back({at, bytes / 4 / channels_, SampleType::Float32, std::endian::little, false});
            recording_.samples += blocks.back().samples;
        }
        return blocks;
    }

    void readSensors() {
        const XmlElement coordinates = xml("coordinates.xml");
        std::vector<const XmlElement*> sensors = coordinates.all("sensor");
        std::erase_if(sensors, [](const XmlElement* sensor) { return !(sensor->numberOf("type") < 2); }); // landmarks
        for (long long c = 0; c < channels_; ++c) {
            const XmlElement* const sensor = c < std::ssize(sensors) ? sensors[c] : nullptr;
            const bool reference = sensor != nullptr && sensor->numberOf("type") == 1;
            const std::string own = sensor != nullptr ? sensor->textOf("name") : "";
            addChannel(recording_,
                       reference                      ? "VREF"
                       : own.empty() || own == "None" ? "E" + std::to_string(c + 1)
                                                      : own,
                       "uV");
            Channel& channel = recording_.channels.back();
            channel.eeg = channel.eeg && !reference;
            if (sensor != nullptr) {
                recording_.electrodes.push_back(
                    {channel.name, sensor->numberOf("x"), sensor->numberOf("y"), sensor->numberOf("z")});
            }
        }
    }

    // Each part lists its bad channels by number. One that is bad in most of them is bad throughout.
    void markBadChannels(const std::vector<const XmlElement*>& parts) {
        std::map<long long, std::size_t> counts;
        for (const XmlElement* part : parts) {
            for (const XmlElement* list : part->all("channels")) {
                std::map<std::string, std::string> said = list->attributes;
                if (said["exclusion"] != "badChannels" || !isOneOf(said["signalBin"], {"", "1"})) {
                    continue;
                }
                for (const std::string_view word : words(list->text)) {
                    if (const double number = parseNumber(word).value_or(0); number >= 1 && number <= channels_) {
                        ++counts[static_cast<long long>(number) - 1];
                    }
                }
            }
        }
        std::vector<std::string> sometimes;
        for (const auto& [index, count] : counts) {
            Channel& channel = recording_.channels[index];
            channel.bad = channel.bad || 2 * count >= parts.size();
            sometimes.insert(sometimes.end(), channel.bad ? 0 : 1, channel.name);
        }
        if (!sometimes.empty()) {
            recording_.notices.push_back(
                "Marked bad in fewer than half of its segments, and kept: " + listText(sometimes) + ".");
        }
    }

    std::vector<double> gains() const {
        std::vector<double> all(channels_, 1);
        const XmlElement info = xml("info1.xml");
        for (const XmlElement* calibration : info.all("calibration")) {
            const std::vector<const XmlElement*> channels = calibration->all("ch");
            for (std::size_t c = 0; calibration->textOf("type") == "GCAL" && c < std::min(all.size(), channels.size());
                 ++c) {
                all[c] = parseNumber(channels[c]->text).value_or(1);
            }
        }
        return all;
    }

    // The format calls each unbroken run of recording an epoch.
    void readRuns(const std::vector<SampleBlock>& blocks) {
        std::vector<long long> starts = {0};
        std::ranges::for_each(blocks,
                              [&](const SampleBlock& block) { starts.push_back(starts.back() + block.samples); });
        const XmlElement epochs = xml("epochs.xml");
        for (const XmlElement* epoch : epochs.all("epoch")) {
            const double first = epoch->numberOf("firstBlock");
            const double last = epoch->numberOf("lastBlock");
            if (const double seconds = tick_ * epoch->numberOf("beginTime");
                first >= 1 && first <= last && last < starts.size() && seconds >= 0) {
                const Stretch run = {starts[static_cast<std::size_t>(first) - 1],
                                     starts[static_cast<std::size_t>(last)]};
                runs_[seconds] = run;
                recording_.gaps.insert(recording_.gaps.end(), run.first > 0 ? 1 : 0, {run.first, run.first});
            }
        }
        if (runs_.empty()) {
            runs_[0] = {0, recording_.samples};
        }
    }

    // NaN while nothing was recorded.
    double sampleAt(double seconds) const {
        const auto after = runs_.upper_bound(seconds + 0.5 / recording_.rate);
        if (after == runs_.begin()) {
            return NAN;
        }
        const auto& [start, run] = *std::prev(after);
        const double sample = run.first + (seconds - start) * recording_.rate;
        return sample < run.last ? sample : NAN;
    }

    void readEvents(const XmlElement& track) {
        for (const XmlElement* event : track.all("event")) {
            addMarker(recording_, event->textOf("code"), sampleAt(stampSeconds(event->textOf("beginTime")) - start_),
                      tick_ * event->numberOf("duration"));
        }
    }

    bool readCategories() {
        const XmlElement categories = xml("categories.xml");
        std::vector<const XmlElement*> sound;
        for (const XmlElement* category : categories.all("cat")) {
            for (const XmlElement* segment : category->all("seg")) {
                const auto status = segment->attributes.find("status");
                const bool bad = status != segment->attributes.end() && status->second == "bad";
                const double begin = tick_ * segment->numberOf("beginTime");
                addMarker(recording_, category->textOf("name"), sampleAt(tick_ * segment->numberOf("evtBegin")), 0);
                if (bad) {
                    addMarker(recording_, "BAD_segment", sampleAt(begin), tick_ * segment->numberOf("endTime") - begin);
                } else {
                    sound.push_back(segment);
                }
            }
        }
        markBadChannels(sound);
        return !recording_.events.empty();
    }

    const OpenCompanion& open_;
    const Task& task_;
    Recording recording_;
    long long channels_ = 0;
    double start_ = 0;
    double tick_ = 1e-6;
    std::map<double, Stretch> runs_; ///< By the seconds at which each starts.
};

} // namespace

Recording readMff(const std::vector<std::string>& names, const OpenCompanion& open, const Task& task) {
    return MffReader(open, task).read(names);
}

} // namespace flingbn
