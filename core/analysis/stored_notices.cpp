#include "core/analysis/stored_notices.h"

#include "core/analysis/array_store.h"
#include "core/data/view_names.h"

#include <algorithm>

namespace flingbn {
namespace {

constexpr auto kindKeys = std::to_array<std::string_view>({"other", "transforms", "spikes", "basis", "subjects"});

Json detailsOf(const Message& message) {
    std::vector<std::vector<int>> flags;
    for (const Message::Hint& hint : message.hints()) {
        flags.push_back({hint.start, hint.length});
    }
    return Json::object({{"flags", flags}});
}

Message withDetails(const std::string& text, const Json& details) {
    std::vector<Message::Hint> hints;
    int end = 0;
    for (const Json& flag : details["flags"].items()) {
        const std::vector<Json> pair = flag.items();
        requireSound(pair.size() == 2, "notices");
        const Message::Hint hint{pair[0].asInt(), pair[1].asInt()};
        requireSound(hint.start >= end && hint.length > 0 && hint.length <= std::ssize(text) - hint.start, "notices");
        end = hint.start + hint.length;
        hints.push_back(hint);
    }
    return {text, hints};
}

Message fromReleasedWording(const std::string& text) {
    std::vector<Message::Hint> hints;
    for (std::size_t start = text.find(" (--"); start != std::string::npos;) {
        const std::size_t end = text.find(')', start);
        if (end == std::string::npos) {
            break;
        }
        hints.push_back({static_cast<int>(start), static_cast<int>(end + 1 - start)});
        start = text.find(" (--", end);
    }
    return {text, hints};
}

FitNotice::Kind releasedKind(const std::string& text) {
    return text.starts_with("Isolated spikes were replaced") ? FitNotice::Kind::Spikes
           : text.ends_with("(--no-transform).")             ? FitNotice::Kind::Transforms
                                                             : FitNotice::Kind::Other;
}

std::vector<Message> restoreMessages(const Json& owner, const std::string& textsKey, const std::string& detailsKey) {
    const std::vector<std::string> texts = owner[textsKey].asTexts();
    std::vector<Message> messages(texts.size());
    if (owner.has(detailsKey)) {
        const std::vector<Json> details = owner[detailsKey].items();
        requireSound(details.size() == texts.size(), "notices");
        std::ranges::transform(texts, details, messages.begin(), withDetails);
    } else {
        std::ranges::transform(texts, messages.begin(), fromReleasedWording);
    }
    return messages;
}

} // namespace

Json storeDetails(const std::vector<Message>& messages) {
    std::vector<Json> details(messages.size());
    std::ranges::transform(messages, details.begin(), detailsOf);
    return details;
}

Json storeDetails(const std::vector<FitNotice>& notices) {
    std::vector<Json> details;
    for (const FitNotice& notice : notices) {
        details.push_back(detailsOf(notice.message));
        details.back().set("kind", nameOf(kindKeys, notice.kind));
    }
    return details;
}

std::vector<Message> restoreDataNotices(const Json& dataSet) {
    return restoreMessages(dataSet, "notices", "notice_details");
}

std::vector<FitNotice> restoreFitNotices(const Json& fit) {
    const std::vector<Json> details = fit.has("warning_details") ? fit["warning_details"].items() : std::vector<Json>();
    std::vector<FitNotice> notices;
    for (const Message& message : restoreMessages(fit, "warnings", "warning_details")) {
        const auto kind = details.empty() ? releasedKind(message.withFlags())
                                          : static_cast<FitNotice::Kind>(details[notices.size()]["kind"].asChoice(
                                                {kindKeys.begin(), kindKeys.end()}));
        notices.push_back({message, kind});
    }
    return notices;
}

} // namespace flingbn
