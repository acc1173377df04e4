#pragma once

#include "core/data/curve_set.h"
#include "core/data/table.h"
#include "core/io/tables/time_label.h"

namespace flingbn {

// What a header suggests that its column is for. A rank of 0 means nothing of the kind, and higher ranks are surer.

/// The axis that a header such as "Time (ms)" or "time_s" describes.
TimeAxis axisNamed(const std::string& header);

/// Whether the column's first text is a date or a clock time.
bool holdsDatesOrClocks(const Column& column);
bool holdsKind(const Column& column, TimeLabel::Kind kind);
/// False for words that say nothing of a time, as weekdays do not.
bool saysTimes(const Column& column);
/// The length of the unit that a header names, or 0.
double secondsOfHeader(const std::string& header);
/// What a message calls it.
std::string columnPhrase(const Column& column);

enum TimeRank { HintsAtTime = 1, MayBeTime, CountsVisits, HoldsTimes, NamesUnit, NamesTime };
/// Also looks at the column's texts.
int timeRank(const Column& column);

int variableNameRank(const Column& column);
int valueRank(std::string_view header);
bool namesUnits(std::string_view header);
bool namesTrials(std::string_view header);
/// Repeats of one measurement, which may be averaged.
bool namesReplicates(std::string_view header);
/// A place that numbers its own subjects, such as a site or a household.
bool namesSites(std::string_view header);
bool endsLikeId(std::string_view header);
/// A count within a larger unit of time, such as a day's beeps.
bool namesPartsOfTime(std::string_view header);
bool namesPartsOfDates(std::string_view header);
/// A status at the end of follow-up, or the time to it.
bool namesOutcomes(std::string_view header);
/// What a database keeps about its own forms and rows.
bool namesBookkeeping(std::string_view header);

} // namespace flingbn
