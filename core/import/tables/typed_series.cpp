#include "core/import/tables/typed_series.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/rating_scales.h"

#include <cmath>
#include <map>
#include <set>

namespace flingbn {
namespace {

using Form = TypedValue::Form;

constexpr std::size_t mostRatingWords = 12;

void reread(Series& series, const std::function<std::optional<double>(const std::string&, TypedValue&)>& valueOf) {
    series.cells = std::make_shared<Measurements>(series.cells->reread(valueOf));
}

// "7/10" is a score, whose lower number says nothing.
std::vector<Series> splitPairs(const Series& series, std::span<const int> rows) {
    const bool score = std::ranges::all_of(
        rows, [&](int row) { return series.cells->typed(row)->second == series.cells->typed(rows.front())->second; });
    const std::vector<std::string_view> names = words(series.name, "/");
    std::vector<Series> parts(score ? 1 : 2, series);
    for (std::size_t part = 0; part < parts.size(); ++part) {
        reread(parts[part], [&](const std::string&, const TypedValue& typed) {
            return typed.form == Form::Pair ? std::optional(part == 0 ? typed.value : typed.second) : std::nullopt;
        });
        parts[part].name =
            score ? series.name
            : names.size() == 2 && names[0].find_first_of("([") == std::string_view::npos && names[0] != names[1]
                ? std::string(trimmed(names[part]))
                : series.name + (part == 0 ? " (upper)" : " (lower)");
    }
    const Message note =
        inQuotes(series.name) + " holds pairs such as " + inQuotes(series.cells->column().display(rows.front())) +
        (score ? ", so the first number was taken." : ", which were read as " + listText(namesOf(parts)) + ".");
    std::ranges::for_each(parts, [&](Series& part) { part.note = note; });
    return parts;
}

// Bedtimes lie on both sides of midnight, with most of a day between the latest and the earliest.
void countHours(Series& series, std::span<const int> rows) {
    std::set<double> hours;
    std::ranges::for_each(rows, [&](int row) { hours.insert(series.cells->value(row)); });
    const auto gap = std::ranges::adjacent_find(hours, [](double a, double b) { return b - a > 12; });
    const double morning = gap != hours.end() && *hours.rbegin() < 24 && *hours.begin() >= 0 ? *gap : -HUGE_VAL;
    const std::string lower = lowerCase(series.name);
    const bool minutes =
        std::ranges::any_of(words(lower, " _()[]"),
                            [](auto word) { return isOneOf(word, {"min", "mm:ss", "m:ss", "min:sec"}); }) &&
        std::ranges::count(series.cells->column().display(rows.front()), ':') == 1;
    reread(series, [&](const std::string&, TypedValue& typed) -> std::optional<double> {
        const bool inMinutes = typed.form == Form::Number && typed.unit == "min";
        if (typed.form != Form::Duration && !inMinutes &&
            !(typed.form == Form::Number && typed.unit.starts_with('h'))) {
            return std::nullopt;
        }
        typed.unit = minutes ? "min" : "h";
        return minutes ? typed.value : inMinutes ? typed.value / 60 : typed.value + (typed.value <= morning ? 24 : 0);
    });
    series.note = inQuotes(series.name) + " has values such as " +
                  inQuotes(series.cells->column().display(rows.front())) + ", which were read as " +
                  (minutes               ? "minutes."
                   : morning > -HUGE_VAL ? "hours, counting on from 24 after midnight."
                                         : "hours.");
}

// A word may have a comma of its own, as "Yes, often" has.
std::vector<std::string> givenLevels(std::string_view order, std::span<const std::string> answers) {
    std::vector<std::string> levels;
    while (!(order = trimmed(order)).empty()) {
        std::size_t length = std::min(order.find(','), order.size());
        for (const std::string& answer : answers) {
            length = answer.size() > length && sameIgnoringCase(order.substr(0, answer.size()), answer) ? answer.size()
                                                                                                        : length;
        }
        levels.insert(levels.end(), length > 0 ? 1 : 0, std::string(trimmed(order.substr(0, length))));
        order.remove_prefix(std::min(order.size(), length + 1));
    }
    return levels;
}

void rate(Series& series, std::span<const int> rows, const InputSettings& settings, InputPreview& preview,
          Journal& journal) {
    std::vector<std::string> answers;
    std::vector<std::string> declined;
    for (std::size_t i = 0;
         i < rows.size() && answers.size() <= 10 * mostRatingWords && declined.size() <= mostRatingWords; ++i) {
        const std::string word = series.cells->column().display(rows[i]);
        std::vector<std::string>& known = saysNoAnswer(word) ? declined : answers;
        known.insert(known.end(), findName(known, word) < 0 ? 1 : 0, word);
    }
    const int given = findName(namesOf(settings.ratingOrder), series.name);
    if (given < 0 && answers.size() > mostRatingWords) {
        return;
    }
    series.levels = given < 0 ? orderOnKnownScale(answers) : givenLevels(settings.ratingOrder[given].value, answers);
    std::string order;
    std::ranges::for_each(series.levels,
                          [&](const std::string& level) { order.append(order.empty() ? "" : ", ").append(level); });
    preview.ratingOrder.push_back({series.name, order});
    const Message hint = flagHint("--rating-order " + series.name + "=A,B,C");
    if (series.levels.empty()) {
        if (std::ranges::any_of(answers, isRatingWord)) {
            journal.notice(inQuotes(series.name) + " may be a rating, but the order of " +
                           listText(answers, mostRatingWords) +
                           " is not known. To use it, give its words from lowest to highest" + hint + ".");
        }
        return;
    }
    for (const std::string& answer : answers) {
        if (findName(series.levels, answer) < 0) {
            throw Error("The order given for " + inQuotes(series.name) + " lacks " + inQuotes(answer) +
                        ". Add it, or name it as a code for missing values" + flagHint("--missing") + ".");
        }
    }
    reread(series, [&](const std::string& word, const TypedValue&) {
        const int level = findName(series.levels, word);
        return level >= 0 ? level + 1.0 : missingValue;
    });
    std::erase_if(declined, [&](const std::string& word) { return findName(series.levels, word) >= 0; });
    series.note = inQuotes(series.name) + " was read as a rating, counting from 1: " + order + "." +
                  (declined.empty() ? "" : " Taken as missing: " + listText(declined) + ".") +
                  (given < 0 ? " Check that order; another can be given" + hint + "." : Message());
}

} // namespace

std::vector<Series> seriesOfTexts(Series series, const InputSettings& settings, InputPreview& preview,
                                  Journal& journal) {
    std::map<Form, std::vector<int>> rowsOf;
    std::size_t filled = 0;
    for (const int row : *series.rows) {
        if (series.cells->kind(row) != Measurements::Kind::Missing) {
            rowsOf[series.cells->typed(row) != nullptr ? series.cells->typed(row)->form : Form::Number].push_back(row);
            ++filled;
        }
    }
    if (2 * rowsOf[Form::Pair].size() > filled) {
        return splitPairs(series, rowsOf[Form::Pair]);
    }
    if (rowsOf[Form::Text].size() == filled) {
        rate(series, rowsOf[Form::Text], settings, preview, journal);
    } else if (!rowsOf[Form::Duration].empty()) {
        countHours(series, rowsOf[Form::Duration]);
    } else if (!rowsOf[Form::Labelled].empty()) {
        series.note = inQuotes(series.name) + " has values such as " +
                      inQuotes(series.cells->column().display(rowsOf[Form::Labelled].front())) +
                      ", of which the number was taken.";
    }
    return {std::move(series)};
}

} // namespace flingbn
