#pragma once

#include "core/io/recordings/signals.h"

// How devices and EEG programs write signals as text.
namespace flingbn {

/// The rate in a comment above the header, or with `inAnyLine` anywhere in a preamble; otherwise 0.
double statedRate(std::string_view head, bool inAnyLine);

/// The text with a row of names, which old exports of OpenBCI and Emotiv lack.
std::string withHeader(std::string text);

/// Without the prefix that a headset's program adds.
std::string channelName(const std::string& header);
bool isElectrode(const std::string& header);
/// Whether it could be nothing but an electrode, as "T1" and "C3" could.
bool isSurelyElectrode(const std::string& header);

/// Whether a file that starts so has a row for each electrode, below a row of times or none.
bool holdsChannelRows(std::string_view head);

/// Reads such a file as one average, as ERPLAB, EEGLAB and BrainVision Analyzer export it. Without a row of times it
/// needs the rate.
Recording readChannelRows(std::string_view text, std::optional<double> rate);

} // namespace flingbn
