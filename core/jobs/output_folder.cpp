#include "core/jobs/output_folder.h"

#include "core/analysis/analysis_file.h"
#include "core/io/atomic_file.h"
#include "core/jobs/outputs.h"

#include <algorithm>
#include <filesystem>

namespace flingbn {
namespace {

std::string checkpointIn(const std::string& folder) {
    return (std::filesystem::path(folder) / "checkpoint.flingbn").string();
}

void requireReplaceable(const std::string& folder, const std::vector<std::string>& inputs) {
    namespace fs = std::filesystem;
    for (const std::string_view name : outputNames) {
        const fs::path path = fs::path(folder) / name;
        std::error_code ignored;
        if (!fs::exists(path, ignored)) {
            continue;
        }
        if (std::ranges::any_of(inputs,
                                [&](const std::string& input) { return fs::equivalent(input, path, ignored); })) {
            throw Error("The results would overwrite the input \"" + path.string() +
                        "\". Choose another folder for them.");
        }
        const fs::file_status status = fs::status(path, ignored);
        if (!fs::is_regular_file(status) || (status.permissions() & fs::perms::owner_write) == fs::perms::none) {
            throw Error("\"" + path.string() +
                        "\" is read-only or no file, so it cannot be replaced. Choose another folder.");
        }
    }
}

bool isSamePlan(const std::shared_ptr<const Study>& a, const std::shared_ptr<const Study>& b) {
    return a && b ? a->planned == b->planned && a->settings == b->settings : !a && !b;
}

bool isSameRequest(const Analysis& a, const Analysis& b) {
    const auto sameData = [](const DataSet& x, const DataSet& y) {
        return x.input == y.input && *x.curves == *y.curves;
    };
    const auto sameFit = [](const NamedFit& x, const NamedFit& y) {
        return x.name == y.name && x.group == y.group && isSamePlan(x.subsets, y.subsets) &&
               isSamePlan(x.sensitivity, y.sensitivity);
    };
    return a.settings == b.settings && a.part == b.part && std::ranges::equal(a.dataSets, b.dataSets, sameData) &&
           std::ranges::equal(a.fits, b.fits, sameFit) &&
           std::ranges::equal(a.comparisons, b.comparisons, isSamePlan, &Comparison::shuffles, &Comparison::shuffles);
}

} // namespace

OutputFolder::OutputFolder(std::string path, const std::vector<std::string>& inputs) : path_(std::move(path)) {
    prepareOutputFolder(path_);
    requireReplaceable(path_, inputs);
    if (lock_.emplace(path_).refused()) {
        throw Error("Another run is writing to \"" + path_ + "\". Wait for it, or choose another folder.");
    }
}

bool OutputFolder::continueInto(Analysis& fresh, bool finished) const {
    for (const std::string& path :
         {checkpointIn(path_), analysisPathIn(path_ + "/interrupted"), analysisPathIn(path_)}) {
        if (std::error_code ignored; !std::filesystem::exists(path, ignored) ||
                                     (!finished && path == analysisPathIn(path_) && holdsFinishedRun(path_))) {
            continue;
        }
        try {
            if (Analysis earlier = readAnalysis(path); isSameRequest(earlier, fresh)) {
                fresh.fits = std::move(earlier.fits);
                fresh.comparisons = std::move(earlier.comparisons);
                return true;
            }
        } catch (const Error&) {
            continue; // A damaged checkpoint only costs the time that it would have saved.
        }
    }
    return false;
}

void OutputFolder::checkpoint(const std::function<Analysis()>& snapshot, std::chrono::duration<double> gap) {
    if (std::chrono::steady_clock::now() - saved_ < gap) {
        return;
    }
    try {
        writeAnalysis(checkpointIn(path_), snapshot());
    } catch (const Error&) {
        saved_ = std::chrono::steady_clock::now(); // The run goes on, and its own result will say what is wrong.
        return;
    }
    saved_ = std::chrono::steady_clock::now();
}

void OutputFolder::dropCheckpoint() const {
    std::error_code ignored;
    std::filesystem::remove(checkpointIn(path_), ignored);
}

} // namespace flingbn
