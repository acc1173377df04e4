#pragma once

#include <string>
#include <string_view>

namespace flingbn {

struct DecodedText {
    std::string text;    ///< UTF-8, without a byte-order mark.
    std::string guessed; ///< The legacy encoding that was assumed, if one had to be.
};

/// Decodes a text file by its byte-order mark, else by `encoding`, else by what it looks like. Throws an Error if it
/// is not text.
DecodedText decodeText(std::string bytes, const std::string& encoding = {});

/// A label from a binary header: as it is if it is UTF-8, and otherwise read in a legacy encoding.
std::string decodeLabel(std::string_view bytes, const char* otherwise = "WINDOWS-1252");

/// With each letter and its accent as one character, so that texts which look the same are the same.
std::string composedText(std::string_view text);

} // namespace flingbn
