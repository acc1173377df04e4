#pragma once

#include <map>
#include <string>

namespace flingbn::test {

// Small recordings of two channels and 200 samples at 100 Hz, written from their specifications. Each holds
// storedSample() at 0.5 µV a step, with an event named 7 at sample 50.

/// With `ended`, a second event in its table of no durations ends the first after a second.
std::string gdfSample(int version, bool ended = false);
std::string neuroscanSample(bool wide);
/// The event is named DIN7. Segmented, it has two segments of 100 samples, named left and right.
std::string egiSample(bool segmented);
/// The files of the folder. Recording pauses for 8 s after sample 100, and the event comes again at sample 150.
std::map<std::string, std::string> mffSample();
/// The markers' clock is 100 s behind the signal's, which is named amp. Its `twin` is named cap.
std::string xdfSample(bool twin = false);
/// 2,000 samples, of which the first channel counts the hundredths of a second that have passed. 30 are lost after 5 s,
/// and its clock is reset after 10 s. There are events named 7 at 7 s and 15 s, and a Latin-1 label.
std::string troubledXdfSample();

/// The content.xml of a spreadsheet with repeated cells and rows, a date, a comment, and a sheet of notes.
std::string openDocumentSample();

} // namespace flingbn::test
