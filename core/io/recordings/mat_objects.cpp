#include "core/io/recordings/mat_objects.h"

#include "core/base/limits.h"
#include "core/base/text.h"

#include <QString>
#include <cstdint>

namespace flingbn {
namespace {

enum class IndexRegion : char { Classes, OwnSavers, Objects, Properties };

void requireKnownLayout(bool known) {
    if (!known) {
        throw Error("An object of the MATLAB file cannot be read. It is damaged, or from a later MATLAB.");
    }
}

} // namespace

MatObject matObjectOf(const ByteFields& index, long long object) {
    constexpr long long namesStart = 40;
    const auto word = [&](long long start, long long k) -> long long { return index.at<std::uint32_t>(start + 4 * k); };
    const auto startOf = [&](IndexRegion region) { return word(8, static_cast<int>(region)); };
    requireKnownLayout(word(0, 0) >= 2 && word(0, 0) <= 4 && startOf(IndexRegion::Classes) >= namesStart);
    const std::vector<std::string_view> names =
        split(index.raw(namesStart, startOf(IndexRegion::Classes) - namesStart), '\0');
    const auto nameAt = [&](long long start, long long k) {
        const long long number = word(start, k);
        requireKnownLayout(number >= 1 && number <= std::ssize(names));
        return std::string(names[number - 1]);
    };
    const long long entry = startOf(IndexRegion::Objects) + 24 * object;
    MatObject found{nameAt(startOf(IndexRegion::Classes), 4 * word(entry, 0) + 1)};

    // Classes that save themselves, as strings do, have a list of their own. Each block is a count and that many
    // triples, padded to 8 bytes.
    const bool savesItself = word(entry, 3) != 0;
    long long block = startOf(savesItself ? IndexRegion::OwnSavers : IndexRegion::Properties);
    for (long long skipped = word(entry, savesItself ? 3 : 4); skipped > 0; --skipped) {
        block += (3 * word(block, 0) + 2) / 2 * 8;
    }
    for (long long k = 0; k < word(block, 0); ++k) {
        if (const bool inCell = word(block, 3 * k + 2) == 1; inCell) {
            found.cells[nameAt(block, 3 * k + 1)] = 2 + word(block, 3 * k + 3);
        }
    }
    return found;
}

// In 64-bit words: a version, the rank, the sizes, each element's length, and then all letters in UTF-16.
std::vector<std::string> matStringsOf(const ByteFields& words) {
    const auto word = [&](long long k) {
        const auto value = words.at<std::int64_t>(8 * k);
        requireKnownLayout(value <= words.size());
        return std::max<long long>(0, value);
    };
    requireKnownLayout(word(0) == 1);
    const long long lengths = 2 + word(1);
    double count = 1;
    for (long long k = 2; k < lengths; ++k) {
        count *= word(k);
    }
    limits::require(count, limits::events, "texts in an array");
    std::vector<std::string> strings;
    long long letter = 8 * (lengths + static_cast<long long>(count));
    while (std::ssize(strings) < count) {
        QString text;
        for (long long left = word(lengths + std::ssize(strings)); left > 0; --left, letter += 2) {
            text += QChar(words.at<char16_t>(letter));
        }
        strings.push_back(text.toStdString());
    }
    return strings;
}

} // namespace flingbn
