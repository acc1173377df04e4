#include "core/results/quality_table.h"

#include "core/posterior/hidden_causes.h"

#include <algorithm>

namespace flingbn {
namespace {

template <typename Named>
std::string namesAt(const std::vector<Named>& all, std::span<const int> indices) {
    std::string text;
    for (const int index : indices) {
        text += (text.empty() ? "" : ", ") + all[index].name;
    }
    return text;
}

} // namespace

NumberTable qualityTable(const Fit& fit, const FitQuality& quality) {
    constexpr std::array checks = {"no causes", "not tested", "pass", "fail"};
    const HiddenCauses hidden = summariseHidden(fit);
    NumberTable table{.columns = {"variable", "residuals", "held_by_basis", "explained_by_causes"}};
    if (hidden.count() > 0) {
        table.columns.emplace_back("from_hidden_causes");
    }
    table.columns.insert(table.columns.end(), {"causes", "worst_subjects"});
    table.columns.insert(table.columns.end(), quality.inTime() ? 1 : 0, "within_band");
    for (int j = 0; j < std::ssize(quality.variables); ++j) {
        const VariableQuality& own = quality.variables[j];
        std::vector<NumberCell> row = {fit.variables[j].name, checks[static_cast<int>(own.residuals)], 100 * own.held,
                                       100 * own.explained};
        if (hidden.count() > 0) {
            row.emplace_back(100 * std::min(1.0, hidden.shareOf(j)));
        }
        row.emplace_back(namesAt(fit.variables, own.causes));
        const std::size_t named = std::min<std::size_t>(worstSubjectsNamed, own.worstFirst.size());
        row.emplace_back(namesAt(quality.curves.subjects(), std::span(own.worstFirst).first(named)));
        row.insert(row.end(), quality.inTime() ? 1 : 0, 100 * own.inBand);
        table.rows.push_back(std::move(row));
    }
    return table;
}

} // namespace flingbn
