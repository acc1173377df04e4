#include "core/io/recordings/array_recordings.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

enum Axis { Subjects, Trials, Channels, Times };
constexpr std::array<std::string_view, 4> axisNames = {"subject", "trial", "channel", "time"};

class ArrayReader {
public:
    ArrayReader(const std::vector<NamedArray>& arrays, const InputSettings& settings, SignalChoices& choices)
        : arrays_(arrays), settings_(settings), data_(chooseArray(choices)) {
        choices.takesRate = true;
        choices.axes = settings.axes.empty() ? evidentAxes() : settings.axes;
        placeAxes(choices.axes);
    }

    std::vector<Recording> recordings() const {
        limits::require(sizes_[Subjects], limits::subjects, "subjects");
        limits::require(1.0 * sizes_[Subjects] * sizes_[Trials], limits::events, "epochs");
        limits::require(1.0 * sizes_[Subjects] * sizes_[Channels], limits::curves, "curves");
        Recording model;
        const NamedArray* const names = channelNames(sizes_[Channels]);
        for (long long c = 0; c < sizes_[Channels]; ++c) {
            addChannel(model, names != nullptr ? names->texts[c] : "", "");
        }
        model.samples = sizes_[Trials] * sizes_[Times];
        setTimes(model);
        if (settings_.signal.empty() && arrays_.size() > 1) {
            model.notices.push_back("The signals were taken from " + inQuotes(data_.name) +
                                    ". Another array can be chosen" + flagHint("--signal") + ".");
        }
        if (sizes_[Trials] * sizes_[Subjects] > 1) {
            model.epochLength = sizes_[Times];
            model.averaged = sizes_[Trials] == 1;
            nameTrials(model);
        } else {
            model.epochStart = std::min(0.0, model.epochStart);
            addEvents(model);
        }
        finishRecording(model);

        std::vector<Recording> all(sizes_[Subjects], model);
        for (long long s = 0; s < std::ssize(all); ++s) {
            all[s].part = all.size() > 1 ? "subject " + std::to_string(s + 1) : "";
            all[s].read = [number = data_.number, strides = strides_, length = sizes_[Times],
                           s](std::span<const int> channels, Stretch stretch) {
                Grid<double> values(static_cast<int>(channels.size()), static_cast<int>(stretch.size()));
                for (int row = 0; row < values.rows(); ++row) {
                    for (long long i = stretch.first; i < stretch.last; ++i) {
                        values.row(row)[i - stretch.first] =
                            number(s * strides[Subjects] + i / length * strides[Trials] +
                                   channels[row] * strides[Channels] + i % length * strides[Times]);
                    }
                }
                return values;
            };
        }
        return all;
    }

private:
    const NamedArray& chooseArray(SignalChoices& choices) const {
        const auto rank = [this](const NamedArray& array) {
            return std::pair(
                std::ranges::any_of(array.sizes, [this](long long size) { return channelNames(size) != nullptr; }),
                array.count());
        };
        const NamedArray* chosen = nullptr;
        choices.offered.clear();
        for (const NamedArray& array : arrays_) {
            if (array.number && array.sizes.size() >= 2 && array.sizes.size() <= axisNames.size()) {
                choices.offered.push_back({array.name, array.sizes});
                if (settings_.signal.empty() ? chosen == nullptr || rank(array) > rank(*chosen)
                                             : array.name == settings_.signal) {
                    chosen = &array;
                }
            }
        }
        if (choices.offered.empty()) {
            throw NoSignals("This MATLAB or NumPy file holds no array of numbers with two to four axes.");
        }
        if (chosen == nullptr) {
            throw Error("There is no array named " + inQuotes(settings_.signal) + ". The arrays are " +
                        listText(namesOf(choices.offered)) + ".");
        }
        choices.signal = chosen->name;
        return *chosen;
    }

    // An array by the last part of its name.
    const NamedArray* find(std::string_view names, const std::function<bool(const NamedArray&)>& fits) const {
        const std::vector<std::string_view> keys = words(names);
        const auto found = std::ranges::find_if(arrays_, [&](const NamedArray& array) {
            return std::ranges::count(keys, nameKey(array.name.substr(array.name.rfind('.') + 1))) > 0 && fits(array);
        });
        return found == arrays_.end() ? nullptr : &*found;
    }

    const NamedArray* channelNames(long long count) const {
        return find("chnames channelnames channames channels chans electrodes labels label clab channellabels",
                    [&](const NamedArray& array) { return std::ssize(array.texts) == count; });
    }

    const NamedArray* times(long long count) const {
        return find("times time t sampletime timestamps",
                    [&](const NamedArray& array) { return array.number && array.count() == count; });
    }

    // Only a matrix with a name for each row, or for each column, leaves no doubt.
    std::vector<std::string> evidentAxes() const {
        const std::vector<long long>& sizes = data_.sizes;
        if (sizes.size() != 2 || (channelNames(sizes[0]) != nullptr) == (channelNames(sizes[1]) != nullptr)) {
            return {};
        }
        return channelNames(sizes[0]) != nullptr ? std::vector<std::string>{"channel", "time"}
                                                 : std::vector<std::string>{"time", "channel"};
    }

    void placeAxes(const std::vector<std::string>& axes) {
        bool sound = axes.size() == data_.sizes.size();
        for (std::size_t a = 0; sound && a < axes.size(); ++a) {
            const std::size_t axis = std::ranges::find(axisNames, axes[a]) - axisNames.begin();
            sound = axis < axisNames.size() && strides_[axis] == 0;
            if (sound) {
                sizes_[axis] = data_.sizes[a];
                strides_[axis] = data_.strides[a];
            }
        }
        if (!sound || strides_[Channels] == 0 || strides_[Times] == 0) {
            std::string shape;
            std::ranges::for_each(
                data_.sizes, [&](long long size) { shape += (shape.empty() ? "" : " × ") + std::to_string(size); });
            throw Error("The array " + inQuotes(data_.name) + " is " + shape + ". Say what each of its " +
                        std::to_string(data_.sizes.size()) +
                        " axes is: one channel, one time, and any other trial or subject" +
                        flagHint(std::string("--axes ") +
                                 (data_.sizes.size() == 2   ? ""
                                  : data_.sizes.size() == 3 ? "trial,"
                                                            : "subject,trial,") +
                                 "channel,time, for example") +
                        ".");
        }
    }

    void setTimes(Recording& recording) const {
        const NamedArray* const stated =
            find("sfreq fs srate sr rate samplerate samplingrate samplingfreq samplingfrequency fsample",
                 [](const NamedArray& array) { return array.number && array.count() == 1; });
        recording.rate = settings_.rate.value_or(stated != nullptr ? stated->number(0) : 0);
        if (recording.rate == 0) {
            throw Error("The file does not give a sampling rate. Give it" + flagHint("--rate") + ".");
        }
        if (const NamedArray* const own = times(sizes_[Times])) {
            const double shown = (sizes_[Times] - 1) / (own->number(sizes_[Times] - 1) - own->number(0));
            const double perSecond = recording.rate / shown > 100 ? 1000 : 1;
            recording.epochStart = own->number(0) < 10 * perSecond ? own->number(0) / perSecond : 0;
            if (!settings_.rate && std::abs(shown * perSecond / recording.rate - 1) > 0.005) {
                recording.notices.push_back("The rate in " + inQuotes(stated->name) + ", " +
                                            significantText(recording.rate, 6) + " Hz, was used, but the times in " +
                                            inQuotes(own->name) + " show " + significantText(shown * perSecond, 5) +
                                            " Hz. Another rate can be given" + flagHint("--rate") + ".");
            }
        } else if (const NamedArray* start =
                       find("tmin", [](const NamedArray& a) { return a.number && a.count() == 1; })) {
            recording.epochStart = start->number(0);
        }
    }

    void nameTrials(Recording& recording) const {
        const NamedArray* const labels =
            find("y labels label conditions condition classes targets events", [&](const NamedArray& array) {
                return array.count() == sizes_[Trials] && &array != channelNames(sizes_[Channels]);
            });
        for (long long t = 0; t < sizes_[Trials]; ++t) {
            recording.events.push_back({labels == nullptr ? "trial"
                                        : labels->number  ? significantText(labels->number(t), 12)
                                                          : labels->texts[t]});
        }
    }

    // OpenViBE's rows are a time, a code and a duration. MNE's are a sample, the previous code and the code.
    void addEvents(Recording& recording) const {
        const auto threeColumns = [](const NamedArray& array) {
            return array.number && array.sizes.size() == 2 && array.sizes[1] == 3;
        };
        const NamedArray* const stims = find("stims", threeColumns);
        const NamedArray* const rows = stims != nullptr ? stims : find("events", threeColumns);
        const NamedArray* const clock = times(sizes_[Times]);
        for (long long row = 0; rows != nullptr && row < rows->sizes[0]; ++row) {
            const auto cell = [&](int column) {
                return rows->number(row * rows->strides[0] + column * rows->strides[1]);
            };
            const double sample = stims == nullptr   ? cell(0)
                                  : clock == nullptr ? cell(0) * recording.rate
                                                     : (cell(0) - clock->number(0)) * (sizes_[Times] - 1) /
                                                           (clock->number(sizes_[Times] - 1) - clock->number(0));
            addMarker(recording, significantText(cell(stims != nullptr ? 1 : 2), 12), sample,
                      stims != nullptr ? cell(2) : 0);
        }
    }

    const std::vector<NamedArray>& arrays_;
    const InputSettings& settings_;
    const NamedArray& data_;
    std::array<long long, 4> sizes_ = {1, 1, 1, 1};
    std::array<long long, 4> strides_ = {};
};

} // namespace

std::vector<Recording> recordingsOfArrays(const std::vector<NamedArray>& arrays, const InputSettings& settings,
                                          SignalChoices& choices) {
    return ArrayReader(arrays, settings, choices).recordings();
}

} // namespace flingbn
