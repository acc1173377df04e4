#include "core/jobs/outputs.h"

#include "core/analysis/analysis_file.h"
#include "core/io/atomic_file.h"
#include "core/jobs/summary.h"
#include "core/posterior/comparison.h"
#include "core/prepare/slips.h"
#include "core/results/joint_result.h"
#include "core/results/result_tables.h"
#include "core/results/sample_tables.h"
#include "core/results/validation_words.h"

#include <algorithm>
#include <filesystem>
#include <future>
#include <map>

namespace flingbn {
namespace {

/// Each writes one file. Tables of pairs can be large, so they are made only then, one after another.
using Files = std::map<std::string, std::function<void(AtomicFile&)>>;

void write(const PairTable& table, AtomicFile& file) {
    writeCsv(table, [&](std::string_view piece) { file.write(piece); });
}

/// Every value and curve that the fit mended.
NumberTable doubtsTable(CurveSet curves, const FitSettings& settings) {
    const Slips slips = mendSlips(curves, {}, settings.keptCurves);
    NumberTable table{.columns = {"subject", "variable", "doubt", "time", "value", "ratio"}};
    for (const auto& [subject, variable, ratio] : slips.scales) {
        table.rows.push_back(
            {curves.subjects()[subject].name, curves.variables()[variable].name, "scale", "", "", ratio});
    }
    for (const auto& [subject, variable, time, value] : slips.values) {
        table.rows.push_back(
            {curves.subjects()[subject].name, curves.variables()[variable].name, "value", time, value, ""});
    }
    return table;
}

void addDoubts(Files& files, const Analysis& analysis, const NamedFit& named) {
    if (std::ranges::count(named.fit->warnings, FitNotice::Kind::Spikes, &FitNotice::kind) > 0) {
        files["doubts.csv"] = [&](AtomicFile& file) {
            file.write(csvText(doubtsTable(*analysis.curvesOf(named), named.fit->settings)));
        };
    }
}

/// `table` has the columns of the separate fits, if there are any. Returns the sentence of results.
std::string addDifferences(Files& files, PairTable table, const Contrast& groups, const Analysis& analysis,
                           const NamedFit* joint) {
    table.columns.insert(table.columns.end(), {"group_a", "group_b"});
    table.parts.emplace_back([groups](Edge /*edge*/, std::vector<NumberCell>& row) {
        row.insert(row.end(), {groups.groupA, groups.groupB});
    });
    std::string sentence;
    if (joint != nullptr && isJoint(*joint->fit)) {
        const JointResult result = summariseJoint(*joint, *analysis.curvesOf(*joint));
        addJointColumns(table, result);
        files["own_effects.csv"] = [text = csvText(ownEffectsTable(result))](AtomicFile& file) { file.write(text); };
        sentence = resultsSentence(result, showDifferences(result, analysis.view));
    }
    files["differences.csv"] = [table = std::move(table)](AtomicFile& file) { write(table, file); };
    return sentence;
}

void addTables(Files& files, const Analysis& analysis, const NamedFit& named, const std::string& suffix) {
    if (!named.fit->hasDraws()) {
        return;
    }
    files["edges" + suffix + ".csv"] = [&](AtomicFile& file) {
        write(edgeTable(named, *analysis.curvesOf(named)), file);
    };
    if (named.fit->validation) {
        files["validation.csv"] = [&](AtomicFile& file) { file.write(csvText(validationTable(*named.fit))); };
    }
    files["basis" + suffix + ".csv"] = [text = csvText(basisTable(*named.fit))](AtomicFile& file) { file.write(text); };
}

Json addComparison(Files& files, const Analysis& analysis, const Comparison& compared) {
    const NamedFit& a = *analysis.fit(compared.fitA);
    const NamedFit& b = *analysis.fit(compared.fitB);
    addTables(files, analysis, a, "_a");
    addTables(files, analysis, b, "_b");
    const std::optional<DifferenceTest> test = differenceTestOf(compared.shuffles.get());
    Json summary = summaryOf(analysis, compared, test ? &*test : nullptr);
    const NamedFit* const joint = jointFitOf(analysis, compared);
    if (a.fit->hasDraws() && b.fit->hasDraws()) {
        summary.set("differences", addDifferences(files, differenceTable(*a.fit, *b.fit, test ? &*test : nullptr),
                                                  {a.group, b.group}, analysis, joint));
    }
    if (joint != nullptr) {
        addTables(files, analysis, *joint, "_shared");
        addDoubts(files, analysis, *joint);
    }
    return summary;
}

Json addResults(Files& files, const Analysis& analysis) {
    if (const Comparison* compared = analysis.comparison(analysis.currentComparison)) {
        return addComparison(files, analysis, *compared);
    }
    const NamedFit* named = analysis.fit(analysis.currentFit);
    if (!named) {
        throw Error("The analysis has no fit.");
    }
    addTables(files, analysis, *named, "");
    addDoubts(files, analysis, *named);
    Json summary = summaryOf(analysis, *named);
    if (isJoint(*named->fit)) {
        summary.set("differences", addDifferences(files, {.variables = named->fit->variables},
                                                  named->fit->settings.contrast, analysis, named));
    }
    return summary;
}

} // namespace

std::string analysisPathIn(const std::string& folder) {
    return (std::filesystem::path(folder) / "analysis.flingbn").string();
}

Analysis readOutput(const std::string& path, const Task& task) {
    std::error_code ignored;
    return readAnalysis(std::filesystem::is_directory(path, ignored) ? analysisPathIn(path) : path, task);
}

bool holdsFinishedRun(const std::string& folder) {
    if (std::error_code ignored; !std::filesystem::exists(analysisPathIn(folder), ignored)) {
        return false;
    }
    try {
        const Analysis earlier = readAnalysis(analysisPathIn(folder));
        const auto complete = [&](const std::shared_ptr<const Study>& study) {
            return !study || earlier.part.count > 1 || std::ssize(study->replicates) >= study->planned;
        };
        return std::ranges::all_of(earlier.fits,
                                   [&](const NamedFit& n) {
                                       return !n.unfinished() && complete(n.subsets) && complete(n.sensitivity);
                                   }) &&
               std::ranges::all_of(earlier.comparisons, complete, &Comparison::shuffles);
    } catch (const Error&) {
        return true;
    }
}

Json writeOutputs(const std::string& folder, const Analysis& analysis) {
    const bool replacesRun = std::filesystem::exists(analysisPathIn(folder));
    // Saving mostly waits for the disk, so the summaries are worked out meanwhile.
    std::future<void> saved = std::async(std::launch::async, [&] { writeAnalysis(analysisPathIn(folder), analysis); });
    Files files;
    Json summary;
    if (analysis.part.count == 1) {
        summary = addResults(files, analysis);
        if (const DataSet* const data = analysis.dataSet(analysis.fit(analysis.currentFit)->dataSet); data->ledger) {
            files["subjects.csv"] = [data](AtomicFile& file) { file.write(csvText(ledgerTable(*data->ledger))); };
        }
        files["summary.json"] = [&summary](AtomicFile& file) { file.write(summary.text()); };
    }
    saved.get();
    for (const std::string_view name : std::span(outputNames).subspan(1)) {
        const std::filesystem::path path = std::filesystem::path(folder) / name;
        if (const auto file = files.find(std::string(name)); file != files.end()) {
            AtomicFile target(path.string());
            file->second(target);
            target.commit();
        } else if (replacesRun) {
            // A table of the earlier run would pass for one of this run.
            std::error_code ignored;
            std::filesystem::remove(path, ignored);
        }
    }
    return summary;
}

} // namespace flingbn
