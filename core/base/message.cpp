#include "core/base/message.h"

#include <algorithm>

namespace flingbn {

std::string Message::plain() const {
    std::string text = text_;
    std::for_each(hints_.rbegin(), hints_.rend(), [&](const Hint& hint) { text.erase(hint.start, hint.length); });
    return text;
}

Message operator+(Message first, const Message& second) {
    for (const Message::Hint& hint : second.hints_) {
        first.hints_.push_back({hint.start + static_cast<int>(first.text_.size()), hint.length});
    }
    first.text_ += second.text_;
    return first;
}

Message flagHint(const std::string& flags) {
    const std::string text = " (" + flags + ")";
    return {text, {{0, static_cast<int>(text.size())}}};
}

std::vector<std::string> withFlags(const std::vector<Message>& messages) {
    std::vector<std::string> texts(messages.size());
    std::ranges::transform(messages, texts.begin(), &Message::withFlags);
    return texts;
}

std::vector<std::string> plainTexts(const std::vector<Message>& messages) {
    std::vector<std::string> texts(messages.size());
    std::ranges::transform(messages, texts.begin(), &Message::plain);
    return texts;
}

} // namespace flingbn
