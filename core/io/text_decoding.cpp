#include "core/io/text_decoding.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <QString>
#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <iconv.h>
#include <memory>
#include <optional>
#include <uchardet.h>

namespace flingbn {
namespace {

using namespace std::string_view_literals;

bool isHigh(char c) {
    return (c & 0x80) != 0;
}

bool isAscii(std::string_view bytes) {
    std::uint64_t all = 0;
    for (; bytes.size() >= sizeof all; bytes.remove_prefix(sizeof all)) {
        std::uint64_t eight = 0;
        std::memcpy(&eight, bytes.data(), sizeof eight);
        all |= eight;
    }
    return (all & 0x8080808080808080) == 0 && std::ranges::none_of(bytes, isHigh);
}

// Nothing if the bytes are not valid in the encoding, or if it is unknown.
std::optional<std::string> convert(std::string_view bytes, const std::string& encoding, const char* to = "UTF-8") {
    iconv_t converter = iconv_open(to, encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> closer(converter, iconv_close);
    std::string text;
    char* in = const_cast<char*>(bytes.data());
    // A last call without input gives up any letter that was held back in case an accent followed.
    for (std::size_t left = bytes.size(), flushed = 0; flushed == 0;) {
        flushed = left == 0 ? 1 : 0;
        std::array<char, 16384> buffer;
        char* out = buffer.data();
        std::size_t room = buffer.size();
        if (iconv(converter, flushed != 0 ? nullptr : &in, &left, &out, &room) == static_cast<std::size_t>(-1) &&
            errno != E2BIG) {
            return std::nullopt;
        }
        text.append(buffer.data(), out);
    }
    return text;
}

bool isUtf8(std::string_view bytes) {
    return isAscii(bytes) || convert(bytes, "UTF-8", "UTF-16LE");
}

// UTF-8 into which a few bytes of a legacy encoding were pasted, mended; or nothing if that is not what this is.
std::optional<std::string> mendedUtf8(std::string_view bytes) {
    std::string text;
    long long balance = 0;
    while (!bytes.empty() && balance > -100) {
        const std::size_t ascii = std::ranges::find_if(bytes, isHigh) - bytes.begin();
        const auto stated = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(bytes.front())));
        const bool sound = ascii > 0 || isUtf8(bytes.substr(0, stated));
        const std::string_view piece = bytes.substr(0, ascii > 0 ? ascii : sound ? stated : 1);
        text += sound ? std::string(piece) : decodeLabel(piece);
        balance += ascii > 0 ? 0 : sound ? 1 : -2;
        bytes.remove_prefix(piece.size());
    }
    return balance >= 0 ? std::optional(std::move(text)) : std::nullopt;
}

// UTF-16 without a mark shows as a zero in every other byte, since digits and separators are ASCII.
std::string wideEncoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
        return bytes.front() != 0 ? "UTF-32LE" : "UTF-32BE";
    }
    std::array<std::size_t, 2> zeros = {};
    const std::size_t sample = std::min<std::size_t>(bytes.size(), 2000);
    for (std::size_t i = 0; i < sample; ++i) {
        zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (bytes.starts_with("\xFF\xFE") || (zeros[1] > sample / 4 && zeros[0] <= sample / 20)) {
        return "UTF-16LE";
    }
    return bytes.starts_with("\xFE\xFF") || (zeros[0] > sample / 4 && zeros[1] <= sample / 20) ? "UTF-16BE" : "";
}

// A few accents among ASCII give a detector too little to go on, and are most often Windows-1252. Other scripts show
// as runs of high bytes, and the detector is given only the words that have some.
std::string legacyEncoding(std::string_view bytes) {
    std::string sample;
    bool runs = false;
    for (const std::string_view word : words(bytes.substr(0, 1 << 20), ",;\t\r\n\"")) {
        if (!isAscii(word)) {
            sample.append(word).append(" ");
            runs = runs || !std::ranges::search_n(word, 3, true, {}, isHigh).empty();
        }
    }
    if (runs || sample.size() > 2000) {
        const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
        uchardet_handle_data(detector.get(), sample.data(), sample.size());
        uchardet_data_end(detector.get());
        if (std::string name = uchardet_get_charset(detector.get()); !name.empty() && name != "UTF-8") {
            // Windows writes a larger set than each of these standards has.
            return name == "SHIFT_JIS" ? "CP932" : name == "EUC-KR" ? "CP949" : name == "GB2312" ? "GB18030" : name;
        }
    }
    return "WINDOWS-1252";
}

} // namespace

DecodedText decodeText(std::string bytes, const std::string& encoding) {
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    DecodedText result;
    std::string known = bytes.starts_with(mark) ? "" : wideEncoding(bytes);
    if (known.empty() && !bytes.starts_with(mark)) {
        known = encoding;
    }
    if (!known.empty()) {
        std::optional<std::string> text = convert(bytes, known);
        if (!text) {
            throw Error("The file cannot be read as " + known + " text. Check the name of the encoding, or save the " +
                        "file as UTF-8.");
        }
        result.text = std::move(*text);
    } else if (isUtf8(bytes)) {
        result.text = std::move(bytes);
    } else if (std::optional<std::string> mended = mendedUtf8(bytes)) {
        result = {std::move(*mended), "UTF-8 with some WINDOWS-1252"};
    } else {
        const std::string_view body = std::string_view(bytes).substr(bytes.starts_with(mark) ? mark.size() : 0);
        result.guessed = legacyEncoding(body);
        std::optional<std::string> text = convert(body, result.guessed);
        result = text ? DecodedText{std::move(*text), result.guessed} : DecodedText{decodeLabel(body), "WINDOWS-1252"};
    }
    if (result.text.starts_with(mark)) {
        result.text.erase(0, mark.size());
    }
    result.text.erase(result.text.find_last_not_of("\0\x1A"sv) + 1);
    if (result.text.find('\0') != std::string::npos) {
        throw Error("The file is not text, nor in any other format that can be read.");
    }
    return result;
}

std::string decodeLabel(std::string_view bytes, const char* otherwise) {
    if (isUtf8(bytes)) {
        return std::string(bytes);
    }
    std::optional<std::string> text = convert(bytes, otherwise);
    return text ? std::move(*text) : convert(bytes, "ISO-8859-1").value_or("");
}

std::string composedText(std::string_view text) {
    return isAscii(text)
               ? std::string(text)
               : QString::fromUtf8(QByteArrayView(text)).normalized(QString::NormalizationForm_C).toStdString();
}

} // namespace flingbn
