#pragma once

#include "core/data/curve_set.h"
#include "core/model/edge.h"
#include "core/numeric/dense.h"
#include "core/numeric/random.h"

#include <functional>

namespace flingbn::test {

struct DailyEffect {
    Edge edge;
    double size = 0;
    int lag = 1; ///< 0 for the same day; such effects must be listed causes first.
};

/// People who report v1, v2... daily. Each has their own levels, and each report has noise. Loops are allowed.
struct Diary {
    int variables = 3;
    std::vector<DailyEffect> effects;
    int people = 60;
    int days = 40;
    double memory = 0.6;
    double skipped = 0;   ///< The share of days without a report.
    Vector noise = {0.4}; ///< Standard deviations; the last holds for the remaining variables.
    double variety = 0;   ///< How far people's effects differ, as a standard deviation.
    std::uint64_t seed = 1;
    std::function<double(Random&)> push = [](Random& random) { return random.normal(); };
};

inline Matrix statesOf(const Diary& diary, int days, Random& random) {
    std::vector<DailyEffect> effects = diary.effects;
    for (DailyEffect& effect : effects) {
        effect.size += diary.variety * random.normal();
    }
    Matrix states(days, diary.variables);
    for (int t = 1; t < days; ++t) {
        for (int j = 0; j < diary.variables; ++j) {
            states(t, j) = diary.memory * states(t - 1, j) + diary.push(random);
        }
        for (const auto& [edge, size, lag] : effects) {
            states(t, edge.to) += size * states(std::max(0, t - lag), edge.from);
        }
    }
    return states;
}

inline CurveSet curvesOf(const Diary& diary) {
    constexpr int runIn = 40;
    std::vector<Subject> people(diary.people);
    for (int i = 0; i < diary.people; ++i) {
        people[i].name = "p" + std::to_string(i + 1);
    }
    std::vector<Variable> variables(diary.variables);
    for (int j = 0; j < diary.variables; ++j) {
        variables[j].name = "v" + std::to_string(j + 1);
    }
    CurveSet curves(people, variables, {"day"});
    Random random(diary.seed);
    for (int i = 0; i < diary.people; ++i) {
        const Matrix states = statesOf(diary, runIn + diary.days, random);
        Vector times;
        for (int t = 0; t < diary.days; ++t) {
            times.insert(times.end(), random.uniform() < diary.skipped ? 0 : 1, t);
        }
        for (int j = 0; j < diary.variables; ++j) {
            const double level = random.normal();
            const double noise = diary.noise[std::min<std::size_t>(j, diary.noise.size() - 1)];
            Vector values;
            for (const double time : times) {
                values.push_back(level + states(runIn + static_cast<int>(time), j) + noise * random.normal());
            }
            curves.setCurve(i, j, times, std::move(values));
        }
    }
    return curves;
}

/// Six variables with five effects of about this size between random pairs, which all lead the same way in some order.
inline Diary randomDiary(double size, std::uint64_t seed) {
    Diary diary{.variables = 6, .people = 80, .skipped = 0.2, .seed = seed};
    Random random(seed, 2);
    const std::vector<int> order = random.permutation(diary.variables);
    for (const int cell : random.permutation(diary.variables * diary.variables)) {
        if (const Edge pair{cell / diary.variables, cell % diary.variables};
            pair.from < pair.to && diary.effects.size() < 5) {
            diary.effects.push_back({{order[pair.from], order[pair.to]},
                                     (random.below(2) == 0 ? size : -size) * (0.7 + 0.6 * random.uniform())});
        }
    }
    return diary;
}

/// Adds extra(subject, variable, time) to each value.
inline CurveSet withAdded(CurveSet curves, const std::function<double(int, int, double)>& extra) {
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            for (std::size_t t = 0; t < curves.times(i, j).size(); ++t) {
                curves.values(i, j)[t] += extra(i, j, curves.times(i, j)[t]);
            }
        }
    }
    return curves;
}

inline Vector standardNormals(int count, std::uint64_t seed) {
    Random random(seed, 1);
    Vector values(count);
    for (double& value : values) {
        value = random.normal();
    }
    return values;
}

} // namespace flingbn::test
