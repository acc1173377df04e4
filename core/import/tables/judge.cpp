#include "core/import/tables/judge.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/readings.h"
#include "core/import/tables/row_subjects.h"

#include <cmath>

namespace flingbn {
namespace {

constexpr int mostChanges = 6;
constexpr double clearLead = 0.1;

// What counts against a reading, on the scale of its doubts.
constexpr double noCurves = 30;
constexpr double averagingWhatIsToldApart = 10;
constexpr double eachHalvingByRepeats = 5;
constexpr double timesInDisorder = 5.6;
constexpr double droppedLabels = 2.5;
constexpr double aStepBack = 0.6;

class Judge {
public:
    Judge(const Table& table, const InputSettings& settings, InputPreview& preview)
        : table_(table), settings_(settings), preview_(preview) {}

    TableReading run(const ProposedLayout& proposed) {
        TableReading first{proposed.layout, proposed.times.empty() ? 0 : proposed.times.front().doubt};
        measure(first);
        preview_.hasRepeats = !first.repeats.pairs.empty();
        std::ranges::copy_if(first.repeats.tellers, std::back_inserter(labels_), [&](int c) {
            return !table_.columns[c].texts().empty() && timeRank(table_.columns[c]) == 0;
        });
        const bool settled = first.failure || (settings_.averageRepeats && preview_.hasRepeats);
        TableReading best = improved(first);
        for (const TimeSource& source : proposed.times) {
            if (settled || source.columns == first.layout.time || source.doubt > best.cost()) {
                continue;
            }
            TableReading other = withTimesFrom(table_, first, source);
            measure(other);
            // Times that cannot be read yet are worth a question only if they would tell the repeats apart.
            if (!other.failure ||
                std::ranges::find_first_of(source.columns, first.repeats.tellers) != source.columns.end()) {
                other = improved(std::move(other));
                if (other.cost() < best.cost() - clearLead) {
                    best = std::move(other);
                }
            }
        }
        showLayout(table_, best.layout, preview_);
        preview_.timeOf.insert(preview_.timeOf.begin(), best.labels.begin(), best.labels.end());
        if (best.failure) {
            throw Error(*best.failure);
        }
        if (best.rivals.size() > 1) {
            askWhich(best.rivals);
        }
        if (!best.repeats.tellers.empty()) {
            askAboutRepeats(best.repeats);
        }
        return best;
    }

private:
    // Makes the best change of one part, for as long as that helps.
    TableReading improved(TableReading reading) const {
        for (int changes = 0; changes < mostChanges && !reading.failure && reading.rivals.size() < 2; ++changes) {
            std::vector<TableReading> others = neighbouringReadings(table_, reading, settings_);
            std::ranges::for_each(others, [this](TableReading& other) { measure(other); });
            std::ranges::stable_sort(others, {}, &TableReading::cost);
            if (others.empty() || others.front().cost() > reading.cost() - clearLead) {
                break;
            }
            others.front().rivals = equallyGood(reading.layout, others);
            reading = std::move(others.front());
        }
        return reading;
    }

    void measure(TableReading& reading) const {
        try {
            reading.times = readTimes(table_, reading.layout.time, settings_, &reading.labels);
        } catch (const Error& error) {
            reading.failure = error.message();
            return;
        }
        const std::vector<double>& times = reading.times.ofRow;
        reading.series = seriesOfRows(table_, reading.layout);
        Repeats& repeats = reading.repeats =
            findRepeats(table_, reading.layout, reading.series, times, settings_.where);
        const bool replicates =
            std::erase_if(repeats.tellers, [&](int c) { return namesReplicates(table_.columns[c].name); }) > 0;
        repeats.tellers.resize(settings_.averageRepeats ? 0 : repeats.tellers.size());
        const double lost = repeats.pairs.empty() ? 0 : eachHalvingByRepeats * std::log2(repeats.depth);
        reading.flaws = !repeats.tellers.empty()                 ? averagingWhatIsToldApart + lost
                        : replicates || settings_.averageRepeats ? 0
                                                                 : std::min(lost, averagingWhatIsToldApart - 0.5);
        long long steps = 0;
        long long falls = 0;
        anySuccession(reading.series, [&](int a, int b) {
            const double step = times[b] - times[a];
            steps += std::abs(step) > 0 ? 1 : 0;
            falls += step < 0 && !(reading.times.clocks && step < -16 * 3600) ? 1 : 0; // a clock may pass midnight
            return false;
        });
        reading.flaws += falls == 0 || repeats.depth >= 1.5 ? 0 : 5 * falls > steps ? timesInDisorder : aStepBack;
        if (steps == 0 && !anySuccession(peopleOfRows(table_, reading.layout.subject).ofRow,
                                         [&](int a, int b) { return times[a] != times[b]; })) {
            reading.flaws += noCurves;
        }
        const auto dropped = [&](int c) { return changesWithin(table_.columns[c], reading.series); };
        reading.flaws += repeats.tellers.empty() && std::ranges::any_of(labels_, dropped) ? droppedLabels : 0;
    }

    static bool giveSameCurves(const TableReading& a, const TableReading& b) {
        const auto rises = [](const TableReading& reading, int from, int to) {
            return reading.times.ofRow[to] > reading.times.ofRow[from];
        };
        return a.series == b.series && a.layout.value == b.layout.value &&
               !anySuccession(a.series, [&](int from, int to) { return rises(a, from, to) != rises(b, from, to); });
    }

    std::vector<OfferedReading> equallyGood(const Layout& before, const std::vector<TableReading>& sorted) const {
        std::vector<const TableReading*> tied;
        for (const TableReading& reading : sorted) {
            if (reading.cost() < sorted.front().cost() + clearLead && !reading.failure &&
                reading.repeats.tellers.empty() && std::ranges::none_of(tied, [&](const TableReading* other) {
                    return giveSameCurves(*other, reading);
                })) {
                tied.push_back(&reading);
            }
        }
        std::vector<OfferedReading> offers(tied.size() < 2 ? 0 : tied.size());
        std::ranges::transform(std::span(tied).first(offers.size()), offers.begin(),
                               [&](const TableReading* reading) { return offer(before, *reading); });
        return offers;
    }

    [[noreturn]] void askWhich(const std::vector<OfferedReading>& offers) const {
        preview_.readings = offers;
        Message question = "The table can be read in several ways that make equal sense. Choose one.";
        for (const OfferedReading& offered : offers) {
            std::string flags;
            for (const auto& [flag, value] : {std::pair("subject", offered.subject),
                                              {"time", offered.time},
                                              {"name-column", offered.nameColumn},
                                              {"value-column", offered.valueColumn},
                                              {"group", offered.group}}) {
                flags += value.empty() ? "" : (flags.empty() ? "--" : " --") + (flag + (" " + value));
            }
            question = question + " " + offered.description + flagHint(flags) + ".";
        }
        throw Error(question);
    }

    OfferedReading offer(const Layout& before, const TableReading& reading) const {
        const Layout& layout = reading.layout;
        const auto changed = [&](const std::vector<int>& now, const std::vector<int>& old) {
            return now == old ? "" : table_.joinedNames(now);
        };
        OfferedReading offered{{},
                               changed(layout.subject, before.subject),
                               changed(layout.time, before.time),
                               changed(layout.name, before.name)};
        offered.valueColumn = offered.nameColumn.empty() ? "" : table_.columns[layout.value].name;
        offered.group = layout.group == before.group ? "" : table_.columns[layout.group].name;
        const int count = std::ranges::max(reading.series);
        offered.description =
            (!offered.subject.empty() ? "Subjects"
             : !offered.time.empty()  ? "Times"
             : !offered.group.empty() ? "Groups"
                                      : "Variables") +
            (" from " + inQuotes(offered.subject + offered.time + offered.group + offered.nameColumn)) + ": " +
            countText(count, "curve") + " of about " + countText(table_.rowCount() / std::max(1, count), "point");
        int shown = layout.value;
        for (int c = table_.columnCount() - 1; c >= 0 && shown < 0; --c) {
            shown =
                !layout.uses(c) && table_.columns[c].texts().empty() && changesWithin(table_.columns[c], reading.series)
                    ? c
                    : -1;
        }
        offered.curves.resize(shown < 0 ? 0 : std::min(count, 4));
        for (int row = 0; row < table_.rowCount(); ++row) {
            if (const int curve = reading.series[row] - 1;
                curve >= 0 && curve < std::ssize(offered.curves) &&
                std::isfinite(reading.times.ofRow[row] + table_.columns[shown].number(row))) {
                offered.curves[curve].push_back({reading.times.ofRow[row], table_.columns[shown].number(row)});
            }
        }
        std::ranges::for_each(offered.curves, std::ranges::sort);
        return offered;
    }

    [[noreturn]] void askAboutRepeats(const Repeats& repeats) const {
        const int teller = repeats.tellers.front();
        const Column& column = table_.columns[teller];
        const auto [a, b] = *std::ranges::find_if(
            repeats.pairs, [&](const auto& pair) { return column.display(pair.first) != column.display(pair.second); });
        if (std::vector<std::string> values = labelsOf(column, table_.rowCount(), LetterCase::Ignored).names;
            values.size() <= 20) {
            preview_.attributes.push_back({column.name, std::move(values)});
        }
        throw Error("There are two values for one subject, variable and time, on " + table_.place(a) + " and " +
                    table_.place(b) + ". They differ in " + columnPhrase(column) + ": " + inQuotes(column.display(a)) +
                    " and " + inQuotes(column.display(b)) + ". Keep one" + flagHint("--where") +
                    ", make that part of the subject, the time or the variable" +
                    flagHint("--subject A+B, --time A+B, --name-column with --value-column") + ", make groups of it" +
                    flagHint("--group") + ", or average them" + flagHint("--average-repeats") + ".");
    }

    const Table& table_;
    const InputSettings& settings_;
    InputPreview& preview_;
    std::vector<int> labels_; ///< Columns of words that told the first reading's repeats apart.
};

} // namespace

RowTimes judgeLayout(const Table& table, ProposedLayout& proposed, const InputSettings& settings, InputPreview& preview,
                     Journal& journal) {
    TableReading best = Judge(table, settings, preview).run(proposed);
    proposed.layout = best.layout;
    if (!preview.timesInHeader && (best.repeats.pairs.empty() || best.times.clocks) &&
        !table.columns[best.layout.time.front()].describesFile) {
        checkOrder(table, table.joinedNames(best.layout.time), best.series, best.times);
    }
    std::ranges::for_each(best.notices, [&](const auto& entry) { journal.notice(entry.second); });
    std::ranges::for_each(best.times.notices, [&](const Message& notice) { journal.notice(notice); });
    return std::move(best.times);
}

} // namespace flingbn
