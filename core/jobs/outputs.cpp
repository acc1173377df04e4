#include "core/jobs/outputs.h"

#include "core/analysis/analysis_file.h"
#include "core/io/atomic_file.h"
#include "core/jobs/summary.h"
#include "core/posterior/comparison.h"
#include "core/results/result_tables.h"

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

void addTables(Files& files, const Analysis& analysis, const NamedFit& named, const std::string& suffix) {
    if (!named.fit->hasDraws()) {
        return;
    }
    files["edges" + suffix + ".csv"] = [&](AtomicFile& file) {
        write(edgeTable(named, *analysis.curvesOf(named)), file);
    };
    files["basis" + suffix + ".csv"] = [text = csvText(basisTable(*named.fit))](AtomicFile& file) { file.write(text); };
}

Json addComparison(Files& files, const Analysis& analysis, const Comparison& compared) {
    const NamedFit& a = *analysis.fit(compared.fitA);
    const NamedFit& b = *analysis.fit(compared.fitB);
    addTables(files, analysis, a, "_a");
    addTables(files, analysis, b, "_b");
    const std::optional<DifferenceTest> test = differenceTestOf(compared.shuffles.get());
    if (a.fit->hasDraws() && b.fit->hasDraws()) {
        files["differences.csv"] = [&a, &b, test](AtomicFile& file) {
            write(differenceTable(*a.fit, *b.fit, test ? &*test : nullptr), file);
        };
    }
    return summaryOf(analysis, compared, test ? &*test : nullptr);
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
    return summaryOf(analysis, *named);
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
        files["summary.json"] = [&summary](AtomicFile& file) { file.write(summary.text()); };
    }
    saved.get();
    for (const char* name : {"edges.csv", "basis.csv", "edges_a.csv", "basis_a.csv", "edges_b.csv", "basis_b.csv",
                             "differences.csv", "summary.json"}) {
        const std::filesystem::path path = std::filesystem::path(folder) / name;
        if (const auto file = files.find(name); file != files.end()) {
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
