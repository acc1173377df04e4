#include "core/analysis/analysis_manifest.h"

#include "core/analysis/settings_file.h"
#include "core/analysis/stored_curves.h"
#include "core/analysis/stored_fit.h"
#include "core/analysis/stored_ledger.h"
#include "core/analysis/stored_notices.h"
#include "core/analysis/view_json.h"
#include "core/base/version.h"
#include "core/io/input_json.h"
#include "core/io/input_record.h"

#include <algorithm>

namespace flingbn {
namespace {

Json storeItem(const DataSet& data, ArrayWriter& arrays) {
    return Json::object({{"id", data.id},
                         {"name", data.name},
                         {"input", Json::parse(inputSettingsToJson(data.input))},
                         {"curves", storeCurves(*data.curves, arrays)},
                         {"notices", withFlags(data.notices)},
                         {"notice_details", storeDetails(data.notices)},
                         {"steps", data.steps},
                         {"simulated", data.simulated},
                         {"checksums", checksumsToJson(data.checksums)},
                         {"ledger", storeLedger(data.ledger.get())}});
}

Json storeItem(const NamedFit& named, ArrayWriter& arrays) {
    return Json::object({{"id", named.id},
                         {"name", named.name},
                         {"data_set", named.dataSet},
                         {"group", named.group},
                         {"fit", storeFit(*named.fit, arrays)},
                         {"subsets", storeStudy(named.subsets.get(), arrays)},
                         {"sensitivity", storeStudy(named.sensitivity.get(), arrays)}});
}

Json storeItem(const Comparison& compared, ArrayWriter& arrays) {
    return Json::object({{"id", compared.id},
                         {"fit_a", compared.fitA},
                         {"fit_b", compared.fitB},
                         {"shuffles", storeStudy(compared.shuffles.get(), arrays)}});
}

template <typename Item>
Json storeAll(const std::vector<Item>& items, ArrayWriter& arrays) {
    std::vector<Json> list;
    list.reserve(items.size());
    for (const Item& item : items) {
        list.push_back(storeItem(item, arrays));
    }
    return list;
}

template <typename Item>
int nextId(const Json& json, const std::vector<Item>& earlier) {
    const int id = json["id"].asInt();
    requireSound(id > (earlier.empty() ? 0 : earlier.back().id) && id < (1 << 30), "ids");
    return id;
}

DataSet restoreDataSet(const Json& json, std::string_view store, const Analysis& analysis) {
    return {nextId(json, analysis.dataSets),
            json["name"].asText(),
            inputSettingsFromJson(json["input"].text()),
            std::make_shared<const CurveSet>(restoreCurves(json["curves"], store)),
            restoreDataNotices(json),
            json["steps"].asTexts(),
            json["simulated"].asBool(),
            json.has("ledger") ? restoreLedger(json["ledger"]) : nullptr,
            checksumsIn(json)};
}

NamedFit restoreNamedFit(const Json& json, std::string_view store, const Analysis& analysis) {
    NamedFit named{nextId(json, analysis.fits), json["name"].asText(), json["data_set"].asInt(), json["group"].asText(),
                   std::make_shared<const Fit>(restoreFit(json["fit"], store))};
    const int count = named.fit->variableCount();
    const DataSet* data = analysis.dataSet(named.dataSet);
    requireSound(data && data->curves->variableCount() == count &&
                     std::ssize(data->curves->subjectsOf(named.group)) == named.fit->subjectCount,
                 "fits and their data");
    named.subsets = restoreStudy(json["subsets"], store, StudyKind::Subsets, count);
    named.sensitivity = restoreStudy(json["sensitivity"], store, StudyKind::Sensitivity, count);
    return named;
}

Comparison restoreComparison(const Json& json, std::string_view store, const Analysis& analysis) {
    Comparison compared{nextId(json, analysis.comparisons), json["fit_a"].asInt(), json["fit_b"].asInt()};
    const NamedFit* a = analysis.fit(compared.fitA);
    const NamedFit* b = analysis.fit(compared.fitB);
    requireSound(a && b && a->fit->variableCount() == b->fit->variableCount(), "compared fits");
    compared.shuffles = restoreStudy(json["shuffles"], store, StudyKind::Shuffles, a->fit->variableCount());
    return compared;
}

} // namespace

Json storeAnalysis(const Analysis& analysis, ArrayWriter& arrays) {
    return Json::object({{"written_by", "FLiNG-BN " + version()},
                         {"data_sets", storeAll(analysis.dataSets, arrays)},
                         {"fits", storeAll(analysis.fits, arrays)},
                         {"comparisons", storeAll(analysis.comparisons, arrays)},
                         {"settings", settingsToJson(analysis.settings)},
                         {"group", analysis.group},
                         {"view", Json::parse(viewToJson(analysis.view))},
                         {"current_data_set", analysis.currentData},
                         {"current_fit", analysis.currentFit},
                         {"current_comparison", analysis.currentComparison},
                         {"part", Json::object({{"index", analysis.part.index}, {"count", analysis.part.count}})}});
}

Analysis restoreAnalysis(const Json& manifest, std::string_view store) {
    Analysis analysis;
    for (const Json& item : manifest["data_sets"].items()) {
        analysis.dataSets.push_back(restoreDataSet(item, store, analysis));
    }
    for (const Json& item : manifest["fits"].items()) {
        analysis.fits.push_back(restoreNamedFit(item, store, analysis));
    }
    for (const Json& item : manifest["comparisons"].items()) {
        analysis.comparisons.push_back(restoreComparison(item, store, analysis));
    }
    analysis.settings = restoreSettings(manifest["settings"]);
    if (!manifest["settings"].has("law")) { // The next fit is a new one.
        analysis.settings = withChecks(analysis.settings);
    }
    analysis.group = manifest["group"].asText();
    analysis.view = viewFromJson(manifest["view"].text());
    analysis.currentData = manifest["current_data_set"].asInt();
    analysis.currentFit = manifest["current_fit"].asInt();
    analysis.currentComparison = manifest["current_comparison"].asInt();
    analysis.part = {manifest["part"]["index"].asInt(), manifest["part"]["count"].asInt()};
    requireSound(analysis.part.index >= 1 && analysis.part.index <= analysis.part.count, "numbers of the part");
    for (const DataSet& data : analysis.dataSets) {
        analysis.applyLabels(data.id);
    }
    return analysis;
}

} // namespace flingbn
