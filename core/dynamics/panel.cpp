#include "core/dynamics/panel.h"

#include "core/data/roles.h"
#include "core/dynamics/constants.h"
#include "core/numeric/median.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace flingbn::dynamics {
namespace {

/// These bound the filter's memory, and leave work to share among threads.
constexpr int mostSeriesSteps = 256;
constexpr std::size_t mostBatchWidth = 160;

/// The variables and values at each of a subject's lattice indices.
using Visits = std::map<int, std::pair<std::vector<int>, Vector>>;

struct Pattern {
    int first = 0;
    std::vector<std::vector<int>> seen;
    double weight = 1;
    int owner = -1; ///< Set for a series that can share with no other.
    bool operator<(const Pattern& other) const {
        return std::tie(first, seen, weight, owner) < std::tie(other.first, other.seen, other.weight, other.owner);
    }
};

struct Series {
    int subject = 0;
    Vector values; ///< Step by step.
};

using Grouped = std::map<Pattern, std::vector<Series>>;

void addSubject(Grouped& grouped, const CurveSet& placed, const Lattice& lattice, int subject,
                std::span<const int> variables, const Panel& panel, const Pattern& form,
                std::optional<int> driven = {}) {
    Visits visits;
    for (int j = 0; j < std::ssize(variables); ++j) {
        const std::span<const double> times = placed.times(subject, variables[j]);
        for (std::size_t t = 0; t < times.size(); ++t) {
            auto& [seen, values] = visits[lattice.indexOf(times[t])];
            seen.push_back(j);
            values.push_back(placed.values(subject, variables[j])[t] / panel.spreads[j] / panel.scales[subject]);
        }
    }
    if (driven && !visits.empty() && *driven < visits.begin()->first) {
        visits[std::max(*driven, visits.begin()->first - mostSeriesSteps / 2)];
    }
    for (auto visit = visits.begin(); visit != visits.end();) {
        Pattern pattern = form;
        pattern.first = visit->first;
        Series series{subject};
        for (; visit != visits.end() && visit->first < pattern.first + mostSeriesSteps; ++visit) {
            pattern.seen.resize(visit->first - pattern.first);
            pattern.seen.push_back(visit->second.first);
            series.values.insert(series.values.end(), visit->second.second.begin(), visit->second.second.end());
        }
        grouped[pattern].push_back(std::move(series));
    }
}

Batch batchOf(const Pattern& pattern, std::span<const Series> members) {
    Batch batch{.first = pattern.first, .seen = pattern.seen, .weight = pattern.weight};
    std::ranges::transform(members, std::back_inserter(batch.subjects), &Series::subject);
    std::size_t next = 0;
    for (const std::vector<int>& seen : pattern.seen) {
        Matrix& values = batch.values.emplace_back(static_cast<int>(seen.size()), batch.width());
        for (int row = 0; row < values.rows(); ++row, ++next) {
            std::ranges::transform(members, values.row(row).begin(),
                                   [=](const Series& one) { return one.values[next]; });
        }
    }
    return batch;
}

std::vector<Batch> batchesOf(const Grouped& grouped) {
    std::vector<Batch> batches;
    for (const auto& [pattern, members] : grouped) {
        const std::size_t pieces = (members.size() + mostBatchWidth - 1) / mostBatchWidth;
        for (std::size_t piece = 0; piece < pieces; ++piece) {
            batches.push_back(batchOf(pattern, {members.begin() + piece * members.size() / pieces,
                                                members.begin() + (piece + 1) * members.size() / pieces}));
        }
    }
    return batches;
}

/// Each subject's mean squared change between values against the median subject's, averaged over the variables.
Vector fluctuations(const CurveSet& placed) {
    Vector sums(placed.subjectCount());
    Vector counts(placed.subjectCount());
    for (int j = 0; j < placed.variableCount(); ++j) {
        // How much these seem to move depends on where they lie.
        if (isCoarse(placed.variables()[j]) || hasLevels(placed.variables()[j])) {
            continue;
        }
        Vector own(placed.subjectCount());
        Vector moving;
        for (int i = 0; i < placed.subjectCount(); ++i) {
            const std::span<const double> values = placed.values(i, j);
            for (std::size_t t = 1; t < values.size(); ++t) {
                own[i] += std::pow(values[t] - values[t - 1], 2);
            }
            if (own[i] > 0) {
                moving.push_back(own[i] / (values.size() - 1.0));
            }
        }
        const double usual = median(moving);
        for (int i = 0; i < placed.subjectCount() && usual > 0; ++i) {
            sums[i] += own[i] / usual;
            counts[i] += std::max(0.0, placed.values(i, j).size() - 1.0);
        }
    }
    std::ranges::transform(sums, counts, sums.begin(),
                           [](double sum, double count) { return (sum + 1) / (count + 1); });
    return sums;
}

/// A variable that never changes within a subject is given a thousandth of its whole spread.
double withinSpread(const CurveSet& placed, int variable, const Vector& scales) {
    double squares = 0;
    double freedom = 0;
    for (int i = 0; i < placed.subjectCount(); ++i) {
        const std::span<const double> values = placed.values(i, variable);
        squares += squaresAboutMean(values) / (scales[i] * scales[i]);
        freedom += std::max(0.0, values.size() - 1.0);
    }
    return freedom == 0 ? 1 : std::max(1e-3, std::sqrt(squares / freedom));
}

void addKnown(Batch& batch, const Design& design, const Panel& panel) {
    for (int t = 0; t < batch.steps(); ++t) {
        Matrix& known = batch.known.emplace_back(panel.columns, batch.width());
        for (int column = 0; column < known.rows(); ++column) {
            std::ranges::transform(batch.subjects, known.row(column).begin(), [&](int subject) {
                return design.value(column, subject, batch.first + t) / panel.scales[subject];
            });
        }
    }
}

Batch withVariables(const Batch& batch, const std::vector<int>& kept) {
    Batch part{.first = batch.first, .subjects = batch.subjects, .weight = batch.weight, .known = batch.known};
    for (int t = 0; t < batch.steps(); ++t) {
        std::vector<int> rows;
        std::vector<int>& seen = part.seen.emplace_back();
        for (int j = 0; j < std::ssize(kept); ++j) {
            if (const auto found = std::ranges::find(batch.seen[t], kept[j]); found != batch.seen[t].end()) {
                rows.push_back(static_cast<int>(found - batch.seen[t].begin()));
                seen.push_back(j);
            }
        }
        Matrix& values = part.values.emplace_back(static_cast<int>(rows.size()), batch.width());
        for (int k = 0; k < values.rows(); ++k) {
            std::ranges::copy(batch.values[t].row(rows[k]), values.row(k).begin());
        }
        if (!batch.coarseness.empty()) {
            std::ranges::transform(rows, std::back_inserter(part.coarseness.emplace_back()),
                                   [&](int row) { return batch.coarseness[t][row]; });
        }
    }
    return part;
}

} // namespace

Panel panelOf(const CurveSet& placed, const Lattice& lattice, const Design& design) {
    Panel panel{.variables = placed.variableCount(), .subjects = placed.subjectCount(), .scales = fluctuations(placed)};
    const double usualFluctuation = median(panel.scales);
    Vector counts(panel.subjects);
    for (int i = 0; i < panel.subjects; ++i) {
        panel.scales[i] = std::sqrt(std::max(1.0, panel.scales[i] / usualFluctuation));
        for (int j = 0; j < panel.variables; ++j) {
            counts[i] += placed.values(i, j).size();
        }
    }
    for (int j = 0; j < panel.variables; ++j) {
        panel.spreads.push_back(withinSpread(placed, j, panel.scales));
    }
    const double mostValues = mostValuesRatio * std::max(1.0, median(counts));
    std::vector<int> variables(panel.variables);
    std::iota(variables.begin(), variables.end(), 0);
    const bool coarse = std::ranges::any_of(placed.variables(), isCoarse);
    Grouped grouped;
    for (int i = 0; i < panel.subjects; ++i) {
        const Pattern form{.weight = mostValues / std::max(mostValues, counts[i]), .owner = coarse ? i : -1};
        addSubject(grouped, placed, lattice, i, variables, panel, form, design.firstDriven(i));
    }
    panel.batches = batchesOf(grouped);
    panel.columns = static_cast<int>(design.columns().size());
    panel.drives = design.drives();
    for (Batch& batch : std::span(panel.batches).first(panel.columns > 0 ? panel.batches.size() : 0)) {
        addKnown(batch, design, panel);
    }
    return panel;
}

Vector valuesBesideLevels(const Panel& panel) {
    Vector counts(panel.variables);
    for (const Batch& batch : panel.batches) {
        std::vector<bool> levelled(panel.variables);
        for (const std::vector<int>& seen : batch.seen) {
            for (const int j : seen) {
                counts[j] += levelled[j] ? batch.weight * batch.width() : 0;
                levelled[j] = true;
            }
        }
    }
    return counts;
}

double smallSampleFactor(const Panel& panel, int parameters) {
    const double values = 1 + panel.variables * median(valuesBesideLevels(panel));
    return values / std::max(1.0, values - parameters);
}

double visitCount(const Panel& panel) {
    double count = 0;
    for (const Batch& batch : panel.batches) {
        const auto visits =
            std::ranges::count_if(batch.seen, [](const std::vector<int>& seen) { return !seen.empty(); });
        count += batch.weight * batch.width() * visits;
    }
    return count;
}

Panel panelOfSome(const CurveSet& placed, const Lattice& lattice, std::span<const int> variables,
                  std::span<const int> subjects, Vector scales) {
    Panel panel{.variables = static_cast<int>(variables.size()),
                .subjects = placed.subjectCount(),
                .scales = std::move(scales)};
    for (const int variable : variables) {
        panel.spreads.push_back(withinSpread(placed, variable, panel.scales));
    }
    Grouped grouped;
    for (const int subject : subjects) {
        addSubject(grouped, placed, lattice, subject, variables, panel, {});
    }
    panel.batches = batchesOf(grouped);
    return panel;
}

Panel withVariables(const Panel& panel, const std::vector<int>& kept) {
    Panel part{.variables = static_cast<int>(kept.size()),
               .subjects = panel.subjects,
               .scales = panel.scales,
               .columns = panel.columns,
               .drives = panel.drives};
    std::ranges::transform(kept, std::back_inserter(part.spreads), [&](int j) { return panel.spreads[j]; });
    for (const auto& [values, shared] : panel.shapes) {
        Matrix own(values.rows(), part.variables);
        for (int j = 0; j < part.variables; ++j) {
            addBlock(own, 0, j, 1, block(values, 0, kept[j], values.rows(), 1));
        }
        part.shapes.push_back({std::move(own), shared});
    }
    for (const Batch& batch : panel.batches) {
        part.batches.push_back(withVariables(batch, kept));
    }
    return part;
}

} // namespace flingbn::dynamics
