#include "core/prepare/covariates.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

#include <Eigen/QR>
#include <set>

namespace flingbn {
namespace {

using Eigen::MatrixXd;

void dropUnknown(Dataset& data, const std::string& name, Journal& journal) {
    std::vector<int> kept;
    std::vector<std::string> dropped;
    const Attribute& attribute = data.attribute(name);
    for (int s = 0; s < data.curves.subjectCount(); ++s) {
        if (attribute.values[s].empty()) {
            dropped.push_back(data.curves.subjects()[s].name);
        } else {
            kept.push_back(s);
        }
    }
    if (!dropped.empty()) {
        journal.notice("Left out " + countText(std::ssize(dropped), "subject") + " whose " + inQuotes(attribute.name) +
                       " is unknown: " + listText(dropped, 4) + ".");
    }
    data.keepSubjects(kept);
}

// A row for each subject: 1, then the covariates centred and scaled.
MatrixXd designOf(const Dataset& data, const std::vector<std::string>& names) {
    const int subjects = data.curves.subjectCount();
    std::vector<double> columns(subjects, 1.0);
    std::size_t count = 1;
    for (const std::string& name : names) {
        const std::vector<std::string>& values = data.attribute(name).values;
        const std::vector<std::string> levels = distinctValues(values);
        if (levels.size() < 2) {
            throw Error("The covariate " + inQuotes(name) +
                        " is the same for every subject, so it explains nothing. Leave it out.");
        }
        const auto word = std::ranges::find_if(levels, [](const std::string& level) { return !parseNumber(level); });
        const bool numeric = word == levels.end();
        if (!numeric && (levels.size() > 50 || (levels.size() > 5 && parseNumber(levels.front())))) {
            throw Error("The covariate " + inQuotes(name) + " has text such as " + inQuotes(*word) +
                        ", but too many different values to be a category.");
        }
        for (std::size_t level = 1; level < (numeric ? 2 : levels.size()); ++level, ++count) {
            for (const std::string& value : values) {
                columns.push_back(numeric ? *parseNumber(value) : value == levels[level] ? 1 : 0);
            }
        }
    }
    if (std::cmp_less_equal(subjects, count + 1)) {
        throw Error("There are too few subjects to regress out " + listText(names) + ".");
    }
    MatrixXd design = Eigen::Map<const MatrixXd>(columns.data(), subjects, static_cast<Eigen::Index>(count));
    for (Eigen::Index c = 1; c < design.cols(); ++c) {
        design.col(c).array() -= design.col(c).mean();
        design.col(c).stableNormalize();
    }
    return design;
}

// The part of `values` that the columns of `design` after the first `kept` explain.
MatrixXd explained(const MatrixXd& design, const MatrixXd& values, Eigen::Index kept) {
    MatrixXd coefficients = design.colPivHouseholderQr().solve(values);
    coefficients.topRows(kept).setZero();
    return design * coefficients;
}

void regressAtEachTime(CurveSet& curves, int variable, const MatrixXd& design) {
    MatrixXd values(curves.subjectCount(), curves.times(0, variable).size());
    for (int s = 0; s < curves.subjectCount(); ++s) {
        std::ranges::copy(curves.values(s, variable), values.row(s).begin());
    }
    values -= explained(design, values, 1);
    for (int s = 0; s < curves.subjectCount(); ++s) {
        std::copy(values.row(s).begin(), values.row(s).end(), curves.values(s, variable).begin());
    }
}

void regressSmoothly(CurveSet& curves, int variable, const MatrixXd& covariates) {
    std::set<double> times;
    Eigen::Index count = 0;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        times.insert(curves.times(s, variable).begin(), curves.times(s, variable).end());
        count += std::ssize(curves.times(s, variable));
    }
    if (count == 0) {
        return;
    }
    // Ten values for each coefficient keep a rarely measured variable from being fitted away.
    const Eigen::Index terms =
        std::clamp<Eigen::Index>(std::min<Eigen::Index>(std::ssize(times), count / (10 * covariates.cols())), 1, 4);
    const double span = times.size() > 1 ? *times.rbegin() - *times.begin() : 1;
    MatrixXd design(count, terms * covariates.cols());
    MatrixXd values(count, 1);
    for (int s = 0, row = 0; s < curves.subjectCount(); ++s) {
        for (std::size_t i = 0; i < curves.times(s, variable).size(); ++i, ++row) {
            const double time = 2 * (curves.times(s, variable)[i] - *times.begin()) / span - 1;
            for (Eigen::Index c = 0; c < design.cols(); ++c) {
                design(row, c) = covariates(s, c / terms) * std::pow(time, c % terms);
            }
            values(row, 0) = curves.values(s, variable)[i];
        }
    }
    values -= explained(design, values, terms);
    for (int s = 0, row = 0; s < curves.subjectCount(); ++s) {
        for (double& value : curves.values(s, variable)) {
            value = values(row++, 0);
        }
    }
}

} // namespace

void regressOutCovariates(Dataset& data, const std::vector<std::string>& names, Journal& journal) {
    for (const std::string& name : names) {
        dropUnknown(data, name, journal);
    }
    const MatrixXd design = designOf(data, names);
    const bool shared = data.curves.sharesOneGrid();
    for (int v = 0; v < data.curves.variableCount(); ++v) {
        (shared ? regressAtEachTime : regressSmoothly)(data.curves, v, design);
    }
    journal.step("The effects of " + listText(names, 100) + " were regressed out of every variable, " +
                 (shared ? "separately at each time." : "as polynomials in time of degree up to 3."));
}

} // namespace flingbn
