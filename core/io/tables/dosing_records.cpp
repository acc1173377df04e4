#include "core/io/tables/dosing_records.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

// A control file may give DV another name.
int observedColumn(const Table& table) {
    for (const char* const name : {"dv", "conc", "cp", "lndv", "obs", "y"}) {
        if (const int index = table.find(name); index >= 0) {
            return index;
        }
    }
    return -1;
}

/// A row of the new table.
struct DosingEvent {
    int row = 0;
    double later = 0; ///< Above 0 for an additional dose.
};

class DosingRecords {
public:
    explicit DosingRecords(const Table& table) : table_(table) {}

    Table spread(Journal& journal) {
        listEvents();
        Table result;
        for (const DosingEvent& event : events_) {
            const int source = table_.sourceOf(event.row);
            if (source >= 0 && (result.sources.empty() || result.sources.back().name != table_.sources[source].name)) {
                result.sources.push_back({table_.sources[source].name, result.rowCount()});
            }
            result.lines.push_back(table_.lines[event.row]);
        }
        for (const Column& own : table_.columns) {
            if (const std::string key = nameKey(own.name);
                &own == &table_.columns[observedColumn(table_)] || key == "amt") {
                addKinds(own, key == "amt", result);
            } else if (!isOneOf(key, {"evid", "mdv", "cmt", "dvid", "ytype", "addl", "ii", "ss", "rate", "dur", "tad",
                                      "tafd"})) {
                result.columns.push_back(copied(own));
            }
        }
        describe(journal);
        return result;
    }

private:
    const Column& column(std::string_view name) const {
        static const Column none;
        const int index = table_.find(name);
        return index < 0 ? none : table_.columns[index];
    }

    bool isDose(int row) const {
        const double event = evid_.number(row);
        return amount_.number(row) > 0 && (std::isnan(event) || event == 1 || event == 4);
    }

    bool isObservation(int row) const {
        return !isDose(row) && !(evid_.number(row) > 0) && !(missing_.number(row) > 0);
    }

    bool sameSubject(int a, int b) const {
        return id_.display(a) == id_.display(b) && table_.sourceOf(a) == table_.sourceOf(b);
    }

    // Additional doses go where their times put them among the subject's rows. A reset ends them.
    void listEvents() {
        const Column& comment = column("c");
        const Column& further = column("addl");
        const Column& interval = column("ii");
        std::multimap<double, DosingEvent> due;
        const auto giveUntil = [&](double time) {
            for (; !due.empty() && due.begin()->first <= time; due.erase(due.begin())) {
                events_.push_back(due.begin()->second);
            }
        };
        for (int row = 0; row < table_.rowCount(); ++row) {
            if (sameIgnoringCase(comment.display(row), "c")) {
                ++comments_;
                continue;
            }
            giveUntil(events_.empty() || sameSubject(events_.back().row, row) ? time_.number(row) : HUGE_VAL);
            if (evid_.number(row) >= 3) {
                due.clear();
            }
            events_.push_back({row});
            const double count = isDose(row) && further.number(row) > 0 ? further.number(row) : 0;
            if (count > 0 && (!(interval.number(row) > 0) || std::isnan(time_.number(row)))) {
                throw Error("The additional doses (ADDL) on " + table_.place(row) +
                            " need an interval (II) above 0, and a TIME that is a number.");
            }
            limits::require((count + due.size() + events_.size()) * table_.columnCount(), limits::values / 10,
                            "cells, with the additional doses,");
            for (int dose = 1; dose <= count; ++dose) {
                due.emplace(time_.number(row) + dose * interval.number(row),
                            DosingEvent{row, dose * interval.number(row)});
            }
        }
        giveUntil(HUGE_VAL);
        if (events_.empty()) {
            throw Error("Every row is marked as a comment, in the column C.");
        }
    }

    // A covariate stands on each of a time's rows, but was measured once; and not at all with an additional dose.
    Column copied(const Column& from) const {
        Column to;
        to.name = from.name;
        to.unit = from.unit;
        to.valueLabels = from.valueLabels;
        to.describesFile = from.describesFile;
        for (int i = 0; i < std::ssize(events_); ++i) {
            const auto [row, later] = events_[i];
            const int before = events_[std::max(0, i - 1)].row;
            const bool key = &from == &id_ || &from == &time_ || from.textIndex(row) >= 0 ||
                             isOneOf(nameKey(from.name), {"occ", "date", "day"});
            const bool repeated = i > 0 && from.number(before) == from.number(row) &&
                                  time_.number(before) == time_.number(row) && sameSubject(before, row);
            if (later > 0 && &from == &time_) {
                to.setNumber(i, time_.number(row) + later);
            } else if (key || (later == 0 && !repeated)) {
                to.copyCell(i, from, row);
            }
        }
        return to;
    }

    void addKinds(const Column& from, bool doses, Table& result) const {
        const Column* kinds = &column("cmt");
        for (const char* const name : {"ytype", "dvid"}) {
            kinds = doses || column(name).empty() ? kinds : &column(name);
        }
        std::map<std::string, Column, decltype(&naturalLess)> columns(naturalLess);
        for (int i = 0; i < std::ssize(events_); ++i) {
            if (const int row = events_[i].row; doses ? isDose(row) : isObservation(row)) {
                columns[kinds->display(row)].copyCell(i, from, row);
                limits::require(columns.size(), limits::variables, "compartments");
            }
        }
        for (auto& [kind, own] : columns) {
            own.name = columns.size() == 1 ? from.name : from.name + " " + kinds->name + " " + kind;
            own.unit = from.unit;
            own.holdsDoses = doses;
            result.columns.push_back(std::move(own));
        }
    }

    void describe(Journal& journal) const {
        const auto anyDoseHas = [&](std::string_view name) {
            const Column& own = column(name);
            return std::ranges::any_of(
                events_, [&](const DosingEvent& e) { return isDose(e.row) && std::abs(own.number(e.row)) > 0; });
        };
        const auto added = std::ranges::count_if(events_, [](const DosingEvent& event) { return event.later > 0; });
        journal.notice("These are NONMEM records. AMT was read as doses" +
                       (added > 0 ? ", " + std::to_string(added) + " of them from ADDL and II" : "") +
                       ", and DV as a measurement only on rows of observations." +
                       (comments_ > 0 ? " Left out " + countText(comments_, "row") + " marked C." : ""));
        if (anyDoseHas("rate") || anyDoseHas("dur")) {
            journal.notice("Each infusion (RATE, DUR) was taken as a dose given whole at its start.");
        }
        if (anyDoseHas("ss")) {
            journal.notice("A dose at steady state (SS) was taken as one dose. Those before it are not in the table.");
        }
    }

    const Table& table_;
    const Column& id_ = column(table_.find("#id") >= 0 ? "#id" : "id");
    const Column& time_ = column("time");
    const Column& amount_ = column("amt");
    const Column& evid_ = column("evid");
    const Column& missing_ = column("mdv");
    std::vector<DosingEvent> events_;
    long long comments_ = 0;
};

} // namespace

bool holdsDosingRecords(const Table& table) {
    const auto has = [&](const char* name) { return table.find(name) >= 0; };
    return has("time") && observedColumn(table) >= 0 && (has("evid") || has("mdv") || (has("amt") && has("dv")));
}

Table spreadDosingRecords(const Table& table, Journal& journal) {
    return DosingRecords(table).spread(journal);
}

} // namespace flingbn
