#include "core/io/tables/compound_file.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/byte_source.h"

#include <cstdint>
#include <set>

namespace flingbn {
namespace {

constexpr std::uint32_t lastSector = 0xFFFF'FFFA; ///< Higher numbers end a chain or mean none.
constexpr long long entryBytes = 128;

/// Sectors of one size, and the table that gives the next of each.
struct Sectors {
    std::string_view bytes;
    std::size_t size = 0;
    std::string next;

    // Some programs leave the last one short.
    std::string_view at(std::uint32_t index) const {
        if (index * size >= bytes.size()) {
            throw Error("The workbook is damaged, or was not copied completely.");
        }
        return bytes.substr(index * size, size);
    }

    std::string chain(std::uint32_t index, std::size_t most = SIZE_MAX) const {
        std::string all;
        while (index <= lastSector && all.size() < most) {
            all.append(at(index));
            if (all.size() > bytes.size() || index >= next.size() / 4) {
                throw Error("The workbook is damaged: its sectors do not follow each other.");
            }
            index = decode<std::uint32_t>(&next[std::size_t(4) * index], std::endian::little);
        }
        all.resize(std::min(all.size(), most));
        return all;
    }
};

// The header lists the table's first 109 sectors. Further lists each end with the place of the next.
std::string allocationTable(const ByteFields& file, const Sectors& sectors) {
    const std::size_t count =
        std::min<std::size_t>(file.at<std::uint32_t>(44), sectors.bytes.size() / sectors.size + 1);
    std::string list(file.raw(76, 436));
    for (auto index = file.at<std::uint32_t>(68); index <= lastSector && list.size() < 4 * count;) {
        const ByteFields more(std::string(sectors.at(index)), std::endian::little);
        index = more.at<std::uint32_t>(static_cast<long long>(sectors.size) - 4);
        list.append(more.raw(0, more.size() - 4));
    }
    std::string table;
    for (std::size_t i = 0; i < std::min(count, list.size() / 4); ++i) {
        if (const auto index = decode<std::uint32_t>(&list[4 * i], std::endian::little); index <= lastSector) {
            table.append(sectors.at(index));
        }
    }
    return table;
}

} // namespace

std::map<std::string, std::string> compoundStreams(std::string bytes, std::initializer_list<std::string_view> wanted) {
    const ByteFields file(std::move(bytes), std::endian::little);
    const long long size = file.at<std::uint16_t>(30) == 12 ? 4096 : 512;
    Sectors large{file.raw(size, file.size() - size), static_cast<std::size_t>(size)};
    large.next = allocationTable(file, large);
    const ByteFields entries(large.chain(file.at<std::uint32_t>(48)), std::endian::little);
    const auto field = [&](std::uint32_t entry, int offset) {
        return entries.at<std::uint32_t>(entryBytes * entry + offset);
    };

    // The root's children are a tree. Those of other storages are embedded objects.
    std::map<std::string, std::string> streams;
    std::set<std::uint32_t> seen;
    for (std::vector open = {field(0, 76)}; !open.empty();) {
        const std::uint32_t entry = open.back();
        open.pop_back();
        if (entry > lastSector || !seen.insert(entry).second) {
            continue;
        }
        open.insert(open.end(), {field(entry, 68), field(entry, 72)});
        std::string name;
        for (int at = 0; at + 2 < std::min<int>(64, entries.at<std::uint16_t>(entryBytes * entry + 64)); at += 2) {
            name += entries.at<char>(entryBytes * entry + at);
        }
        name = lowerCase(name);
        if (const std::size_t length = field(entry, 120); isOneOf(name, wanted) && !streams.contains(name)) {
            const bool small = length < file.at<std::uint32_t>(56);
            const std::string pool = small ? large.chain(field(0, 116), field(0, 120)) : "";
            streams[name] =
                small ? Sectors{pool, 64, large.chain(file.at<std::uint32_t>(60))}.chain(field(entry, 116), length)
                      : large.chain(field(entry, 116), length);
        }
    }
    return streams;
}

} // namespace flingbn
