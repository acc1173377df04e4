#pragma once

#include <string>
#include <vector>

namespace flingbn {

/// Text for the user, which may point to options. The command line shows their flags; the window and the reports,
/// whose readers type none, leave them out.
class Message {
public:
    /// The bytes of the text that only the command line shows.
    struct Hint {
        int start = 0;
        int length = 0;
        bool operator==(const Hint&) const = default;
    };

    Message() = default;
    Message(std::string text) : text_(std::move(text)) {}
    Message(const char* text) : text_(text) {}
    /// The hints must lie within the text, in order, and not overlap.
    Message(std::string text, std::vector<Hint> hints) : text_(std::move(text)), hints_(std::move(hints)) {}

    const std::string& withFlags() const { return text_; }
    std::string plain() const;
    const std::vector<Hint>& hints() const { return hints_; }

    bool operator==(const Message&) const = default;
    friend Message operator+(Message first, const Message& second);

private:
    std::string text_;
    std::vector<Hint> hints_;
};

/// Goes after the words that offer an option: "Give its rate" + flagHint("--rate") + "."
Message flagHint(const std::string& flags);

std::vector<std::string> withFlags(const std::vector<Message>& messages);
std::vector<std::string> plainTexts(const std::vector<Message>& messages);

} // namespace flingbn
