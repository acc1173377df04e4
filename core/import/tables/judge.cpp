#include "core/import/tables/judge.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/repeats.h"
#include "core/import/tables/row_subjects.h"
#include "core/import/tables/time_label.h"
#include "core/io/tables/date_cells.h"
#include "core/prepare/dataset.h"

#include <algorithm>

namespace flingbn {
namespace {

constexpr std::size_t mostConditions = 6;
constexpr int mostMends = 5;

class Judge {
public:
    Judge(const Table& table, Layout& layout, const InputSettings& settings, InputPreview& preview, Journal& journal)
        : table_(table), layout_(layout), settings_(settings), preview_(preview), journal_(journal),
          unlabelled_(preview.timeOf) {}

    RowTimes run() {
        readCurrentTimes();
        addSiteIfIdsRestart();
        Repeats repeats = findRepeats(table_, layout_, times_.ofRow, settings_.where);
        preview_.hasRepeats = !repeats.pairs.empty();
        for (int mends = 0; mends < mostMends && !settings_.averageRepeats && mend(repeats); ++mends) {
            showLayout(table_, layout_, preview_);
            readCurrentTimes();
            repeats = findRepeats(table_, layout_, times_.ofRow, settings_.where);
        }
        std::erase_if(repeats.tellers, [&](int c) { return namesReplicates(table_.columns[c].name); });
        if (!repeats.tellers.empty() && !settings_.averageRepeats) {
            ask(repeats);
        }
        if (!preview_.timesInHeader && (repeats.pairs.empty() || times_.clocks) &&
            !table_.columns[layout_.time.front()].describesFile) {
            checkOrder(table_, table_.joinedNames(layout_.time), seriesOfRows(table_, layout_), times_);
        }
        std::ranges::for_each(times_.notices, [&](const Message& notice) { journal_.notice(notice); });
        return std::move(times_);
    }

private:
    std::string quoted(int column) const {
        const Column& own = table_.columns[column];
        return own.describesFile ? "the " + own.name : "the column " + inQuotes(own.name);
    }

    void readCurrentTimes() {
        preview_.timeOf.clear();
        times_ = readTimes(table_, layout_.time, settings_, &preview_.timeOf);
        preview_.timeOf.insert(preview_.timeOf.end(), unlabelled_.begin(), unlabelled_.end());
    }

    // An id that moves to another site and starts its times again is another person, even if no two times coincide.
    void addSiteIfIdsRestart() {
        for (int c = 0; c < table_.columnCount() && settings_.subject.empty(); ++c) {
            const Column& site = table_.columns[c];
            if (layout_.uses(c) || !namesSites(site.name)) {
                continue;
            }
            const std::vector<int> series = seriesOfRows(table_, layout_);
            const std::vector<int> sites = peopleOfRows(table_, {c}).ofRow;
            const auto restarts = [&](bool moved) {
                return anySuccession(series, [&](int a, int b) {
                    return (sites[a] != sites[b]) == moved && times_.ofRow[b] <= times_.ofRow[a];
                });
            };
            if (restarts(true) && !restarts(false)) {
                addToSubject(c);
                showLayout(table_, layout_, preview_);
            }
        }
    }

    void addToSubject(int column) {
        journal_.notice("The same ids recur under several values of " + quoted(column) +
                        ", so both together name a subject. If they are the same people, choose the id alone" +
                        flagHint("--subject") + ".");
        layout_.subject.insert(layout_.subject.begin(), column);
    }

    bool mend(const Repeats& repeats) {
        const auto any = [&](bool (Judge::*way)(int, const Repeats&)) {
            return std::ranges::any_of(repeats.tellers, [&](int c) {
                return !namesReplicates(table_.columns[c].name) && (this->*way)(c, repeats);
            });
        };
        return any(&Judge::useForTime) || any(&Judge::useForSubject) || any(&Judge::useForVariable) ||
               any(&Judge::useForGroup);
    }

    bool useForTime(int teller, const Repeats& /*repeats*/) {
        const Column& column = table_.columns[teller];
        const Column& current = table_.columns[layout_.time.back()];
        const bool dated = holdsDatesOrClocks(column);
        if (!settings_.time.empty() || (!dated && !namesPartsOfTime(column.name) && timeRank(column) != NamesUnit)) {
            return false;
        }
        const RowTimes own = readTimes(table_, {teller}, settings_);
        const auto length = [](const Column& one) { return secondsPerUnit(timeUnitOf(nameKey(one.name))); };
        const bool coarser =
            !own.clocks && (length(column) > 0 && length(current) > 0
                                ? length(column) > length(current)
                                : length(column) >= secondsPerDay && length(current) == 0 && !times_.dates);
        if (own.dates && !times_.clocks) {
            layout_.time = {teller};
        } else {
            layout_.time.insert(coarser || own.dates ? layout_.time.begin() : layout_.time.end(), teller);
        }
        journal_.notice("The times are from " + inQuotes(table_.joinedNames(layout_.time)) + ", because " +
                        inQuotes(current.name) + " alone repeats within a subject. Others can be chosen" +
                        flagHint("--time") + ".");
        return true;
    }

    bool useForSubject(int teller, const Repeats& /*repeats*/) {
        const Column& column = table_.columns[teller];
        if (!settings_.subject.empty() || variableNameRank(column) > 1 ||
            (!namesSites(column.name) && !endsLikeId(column.name))) {
            return false;
        }
        const std::vector<int> ids = peopleOfRows(table_, {teller}).ofRow;
        const bool nested =
            std::ranges::none_of(layout_.subject, [&](int c) { return changesWithin(table_.columns[c], ids); });
        if (!anySuccession(ids, [&](int a, int b) { return times_.ofRow[a] != times_.ofRow[b]; }) ||
            (nested && subjectHeaderRank(table_.columns[layout_.subject.back()].name) > 2)) {
            return false;
        }
        if (nested) {
            journal_.notice(inQuotes(column.name) +
                            " was taken to name the subjects, since there are several in each " +
                            inQuotes(table_.joinedNames(layout_.subject)) + ". Another can be chosen" +
                            flagHint("--subject") + ".");
            layout_.subject = {teller};
        } else if (namesSites(column.name) || subjectHeaderRank(column.name) > 1) {
            addToSubject(teller);
        } else {
            return false;
        }
        return true;
    }

    // One column of measurements, and one of labels beside it, are a row for each value.
    bool useForVariable(int teller, const Repeats& repeats) {
        const Column& column = table_.columns[teller];
        const bool pieceOfOneMeasure =
            !column.describesFile || valueRank(table_.columns[std::max(0, repeats.onlyMeasured)].name) > 0;
        if (!settings_.nameColumn.empty() || repeats.onlyMeasured < 0 || namesGroups(column.name) ||
            timeRank(column) >= CountsVisits || !pieceOfOneMeasure || (!layout_.name.empty() && column.describesFile)) {
            return false;
        }
        layout_.name.push_back(teller);
        layout_.value = repeats.onlyMeasured;
        for (int c = 0; c < table_.columnCount() && layout_.unit < 0 && settings_.unitColumn != "none"; ++c) {
            layout_.unit = settings_.unitColumn.empty() ? (namesUnits(table_.columns[c].name) ? c : -1)
                                                        : table_.require(settings_.unitColumn);
        }
        journal_.notice("Values of one subject and time are told apart by " + quoted(teller) +
                        ", so it was taken to name variables" + flagHint("--name-column") + ".");
        return true;
    }

    bool useForGroup(int teller, const Repeats& repeats) {
        const Labels labels = labelsOf(table_.columns[teller], table_.rowCount(), LetterCase::Ignored);
        if (!settings_.group.empty() || layout_.group >= 0 || table_.columns[teller].describesFile ||
            labels.names.size() > mostConditions ||
            4 * std::ssize(repeats.pairs) < std::min(table_.rowCount(), 40'000)) {
            return false;
        }
        layout_.group = teller;
        journal_.notice("Values of one subject and time are told apart by " + quoted(teller) + " (" +
                        listText(labels.names) + "), so each is a group. Keep one" + flagHint("--where") +
                        ", choose other groups" + flagHint("--group") + ", or average them" +
                        flagHint("--average-repeats") + ".");
        return true;
    }

    [[noreturn]] void ask(const Repeats& repeats) const {
        const int teller = repeats.tellers.front();
        const Column& column = table_.columns[teller];
        const auto [a, b] = *std::ranges::find_if(
            repeats.pairs, [&](const auto& pair) { return column.display(pair.first) != column.display(pair.second); });
        if (std::vector<std::string> values = labelsOf(column, table_.rowCount(), LetterCase::Ignored).names;
            values.size() <= 20) {
            preview_.attributes.push_back({column.name, std::move(values)});
        }
        throw Error("There are two values for one subject, variable and time, on " + table_.place(a) + " and " +
                    table_.place(b) + ". They differ in " + quoted(teller) + ": " + inQuotes(column.display(a)) +
                    " and " + inQuotes(column.display(b)) + ". Keep one" + flagHint("--where") +
                    ", make that part of the subject, the time or the variable" +
                    flagHint("--subject A+B, --time A+B, --name-column") + ", make groups of it" + flagHint("--group") +
                    ", or average them" + flagHint("--average-repeats") + ".");
    }

    const Table& table_;
    Layout& layout_;
    const InputSettings& settings_;
    InputPreview& preview_;
    Journal& journal_;
    std::vector<NamedValue> unlabelled_; ///< Headers that give no time, but could be given one.
    RowTimes times_;
};

} // namespace

RowTimes judgeLayout(const Table& table, Layout& layout, const InputSettings& settings, InputPreview& preview,
                     Journal& journal) {
    return Judge(table, layout, settings, preview, journal).run();
}

} // namespace flingbn
