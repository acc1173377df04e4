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

/// A label from a binary header: as it is if it is UTF-8, and otherwise read as Windows-1252.
std::string decodeLabel(std::string_view bytes);

} // namespace flingbn
