#include "core/analysis/stored_ledger.h"

#include "core/analysis/array_store.h"
#include "core/data/view_names.h"

namespace flingbn {
namespace {

constexpr auto columnKindKeys = std::to_array<std::string_view>({"measure", "trait", "first_value"});

} // namespace

Json storeLedger(const Ledger* ledger) {
    if (ledger == nullptr) {
        return {};
    }
    std::vector<Json> members;
    members.reserve(ledger->members.size());
    for (const auto& [person, group, removal] : ledger->members) {
        members.push_back(Json::object({{"person", person}, {"group", group}, {"removal", removal}}));
    }
    std::vector<Json> removals;
    removals.reserve(ledger->removals.size());
    for (const auto& [unit, reason, count, among] : ledger->removals) {
        removals.push_back(Json::object({{"unit", unit},
                                         {"reason", reason},
                                         {"count", static_cast<std::int64_t>(count)},
                                         {"among", static_cast<std::int64_t>(among)}}));
    }
    std::vector<Json> columns;
    columns.reserve(ledger->columns.size());
    for (const auto& [name, kind, values] : ledger->columns) {
        columns.push_back(Json::object({{"name", name}, {"kind", nameOf(columnKindKeys, kind)}, {"values", values}}));
    }
    return Json::object({{"members", members}, {"removals", removals}, {"columns", columns}});
}

std::shared_ptr<const Ledger> restoreLedger(const Json& json) {
    if (json.isNull()) {
        return nullptr;
    }
    const auto ledger = std::make_shared<Ledger>();
    for (const Json& item : json["removals"].items()) {
        const Ledger::Removal removal{item["unit"].asText(), item["reason"].asText(), item["count"].asLong(),
                                      item["among"].asLong()};
        requireSound(removal.count >= 0 && removal.count <= removal.among, "counts of the sample");
        ledger->removals.push_back(removal);
    }
    for (const Json& item : json["members"].items()) {
        const int removal = item["removal"].asInt();
        requireSound(removal >= -1 && removal < std::ssize(ledger->removals), "counts of the sample");
        ledger->members[ledger->enrol(item["person"].asText(), item["group"].asText())].removal = removal;
    }
    for (const Json& item : json["columns"].items()) {
        const int kind = item["kind"].asChoice({columnKindKeys.begin(), columnKindKeys.end()});
        ledger->columns.push_back({item["name"].asText(), static_cast<Ledger::Kind>(kind), item["values"].asTexts()});
        requireSound(ledger->columns.back().values.size() == ledger->members.size(), "columns of the sample");
    }
    return ledger;
}

} // namespace flingbn
