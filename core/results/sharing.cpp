#include "core/results/sharing.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/io/input_record.h"
#include "core/posterior/slopes.h"

#include <algorithm>
#include <filesystem>
#include <set>

namespace flingbn {
namespace {

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool isInWord(char letter) {
    return isDigit(letter) || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

void maskWord(std::string& text, const std::string& word, const std::string& mask) {
    for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at)) {
        const std::size_t end = at + word.size();
        if ((at > 0 && isInWord(text[at - 1]) && isInWord(word.front())) ||
            (end < text.size() && isInWord(text[end]) && isInWord(word.back()))) {
            ++at;
        } else {
            text.replace(at, word.size(), mask);
            at += mask.size();
        }
    }
}

/// Three numbers that one mark joins, of which the first or the last has four digits.
void maskDates(std::string& text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
        std::size_t end = std::min(text.find_first_not_of("0123456789-./", at), text.size());
        while (end > at && !isDigit(text[end - 1])) {
            --end;
        }
        for (const char mark : {'-', '.', '/'}) {
            if (const auto parts = split(std::string_view(text).substr(at, end - at), mark);
                parts.size() == 3 && (parts[0].size() == 4 || parts[2].size() == 4) && parts[1].size() <= 2) {
                text.replace(at, end - at, "[date]");
                end = at;
            }
        }
        at = std::max(at, end);
    }
}

Pooled pooledOf(const Fit& fit, const CurveSet& curves) {
    const Slopes slopes = summariseSlopes(fit, curves);
    const int size = fit.frame.basisFunctions;
    const std::vector<Coupling> couplings = fit.trials() != nullptr ? fit.trials()->couplings : std::vector<Coupling>();
    Pooled pooled{Matrix(fit.dynamics ? 0 : fit.variableCount(), size * size),
                  Matrix(static_cast<int>(couplings.size()), 3)};
    for (int j = 0; j < pooled.scoreMoments.rows(); ++j) {
        const Matrix moments = scoresOf(fit, curves, slopes.basis, j).moments;
        std::ranges::copy(moments.values(), pooled.scoreMoments.row(j).begin());
    }
    for (int k = 0; k < pooled.couplings.rows(); ++k) {
        const EdgeSlope& slope = *slopes.of(couplings[k].edge);
        std::ranges::copy(std::array{slope.effect, slope.lower, slope.upper}, pooled.couplings.row(k).begin());
    }
    return pooled;
}

Fit withoutSubjects(Fit fit, const CurveSet& curves, const Redactor& redact) {
    fit.settings.keptCurves.clear();
    if (!fit.pooled) {
        fit.pooled = pooledOf(fit, curves);
    }
    std::erase_if(fit.warnings, [](const FitNotice& notice) { return notice.kind == FitNotice::Kind::Subjects; });
    for (FitNotice& notice : fit.warnings) {
        notice.message = notice.kind == FitNotice::Kind::Spikes
                             ? "Some values or scales were taken for slips, and mended."
                             : redact(notice.message.plain());
    }
    fit.warnings.erase(std::unique(fit.warnings.begin(), fit.warnings.end()), fit.warnings.end());
    std::ranges::for_each(fit.differences, [](Difference& one) { one.own.clear(); });
    std::ranges::for_each(fit.influences, [](Influence& one) { one.subject = 0; });
    if (fit.dynamics && fit.dynamics->trials) {
        fit.dynamics->trials->windows.clear();
        for (Coupling& coupling : fit.dynamics->trials->couplings) {
            std::ranges::fill(coupling.spectra.values(), 0);
            coupling.windows = Grid<float>(coupling.spectra.rows(), 0);
        }
    }
    return fit;
}

std::shared_ptr<const Study> withoutSubjects(const std::shared_ptr<const Study>& study) {
    if (!study) {
        return nullptr;
    }
    Study kept = *study;
    kept.settings.keptCurves.clear();
    return std::make_shared<const Study>(std::move(kept));
}

// Only the counts of people in each group are left.
DataSet withoutSubjects(const DataSet& data, const Redactor& redact) {
    const std::vector<int> persons = personNumbers(data.curves->subjects());
    std::vector<Subject> subjects;
    for (const Subject& subject : data.curves->subjects()) {
        subjects.push_back({.group = subject.group,
                            .person = subject.person.empty() ? "" : std::to_string(persons[subjects.size()] + 1)});
    }
    DataSet kept{.id = data.id,
                 .name = "Shared results",
                 .curves =
                     std::make_shared<const CurveSet>(subjects, data.curves->variables(), data.curves->timeAxis())};
    kept.input.labels = data.input.labels;
    kept.input.units = data.input.units;
    std::ranges::transform(data.steps, std::back_inserter(kept.steps), [&](std::string step) {
        for (const std::string& path : data.input.paths) {
            if (const std::string name = std::filesystem::path(path).filename().string(); name.size() > 1) {
                maskWord(step, name, "[file]");
            }
        }
        return redact(std::move(step));
    });
    return kept;
}

} // namespace

Redactor::Redactor(const DataSet& data) {
    std::set<std::string> ids;
    for (const Subject& subject : data.curves->subjects()) {
        ids.insert({subject.name, subject.person});
    }
    for (std::size_t k = 0; data.ledger && k < data.ledger->members.size(); ++k) {
        ids.insert(data.ledger->members[k].person);
    }
    std::ranges::for_each(data.curves->variables(), [&](const Variable& one) { ids.erase(one.name); });
    std::ranges::for_each(data.curves->groups(), [&](const std::string& group) { ids.erase(group); });
    for (const std::string& id : ids) {
        if (id.size() > (parseNumber(id) ? 3 : 1)) {
            masks_.emplace_back(id, "[id]");
        }
    }
    InputSettings input = data.input;
    for (const std::string* const path : pathsIn(input)) {
        const std::filesystem::path whole(*path);
        if (!whole.has_extension() && path->size() > 1) {
            masks_.emplace_back(*path, "FOLDER");
        } else if (whole.has_parent_path()) {
            masks_.emplace_back((whole.parent_path() / "").string(), "");
        }
    }
    std::ranges::stable_sort(masks_, std::greater(), [](const auto& mask) { return mask.first.size(); });
}

std::string Redactor::operator()(std::string text) const {
    for (const auto& [word, mask] : masks_) {
        maskWord(text, word, mask);
    }
    maskDates(text);
    return text;
}

Analysis shareable(Analysis analysis) {
    for (const NamedFit& named : std::vector(analysis.fits)) {
        if (!named.fit->hasDraws()) {
            analysis.removeFit(named.id);
        }
    }
    if (analysis.fits.empty()) {
        throw Error("There is no result to share yet.");
    }
    for (NamedFit& named : analysis.fits) {
        const Redactor redact(*analysis.dataSet(named.dataSet));
        named.name = redact(named.name);
        named.fit = std::make_shared<const Fit>(withoutSubjects(*named.fit, *analysis.curvesOf(named), redact));
        named.subsets = withoutSubjects(named.subsets);
        named.sensitivity = withoutSubjects(named.sensitivity);
    }
    for (Comparison& compared : analysis.comparisons) {
        compared.shuffles = withoutSubjects(compared.shuffles);
    }
    analysis.settings.keptCurves.clear();
    for (DataSet& data : analysis.dataSets) {
        data = withoutSubjects(data, Redactor(data));
    }
    analysis.view.band.reset();
    analysis.view.moment.reset();
    return analysis;
}

} // namespace flingbn
