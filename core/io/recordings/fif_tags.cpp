#include "core/io/recordings/fif_tags.h"

#include "core/io/recordings/signals.h"
#include "core/io/text_decoding.h"

#include <set>

namespace flingbn {
namespace {

constexpr int fileId = 100;
constexpr int blockStart = 104;
constexpr int blockEnd = 105;
constexpr long long tagHeaderBytes = 16;

} // namespace

FifTags::FifTags(const ByteSource& source, const Task& task) : source_(source) {
    if (source.size() < tagHeaderBytes || fifInteger(source.read(0, 4), 0) != fileId) {
        throw Error("This is not a FIF file: it does not start with a file id.");
    }
    std::vector<int> blocks = {0};
    std::set<int> jumps; // a chain may lead backwards, but not in a circle
    for (long long at = 0; at < source.size();) {
        task.check();
        if (std::ssize(tags_) * tagHeaderBytes > source.size()) {
            throw Error("Its tags overlap. The file is damaged.");
        }
        const std::string header = source.read(at, tagHeaderBytes);
        const FifTag tag{fifInteger(header, 0), fifInteger(header, 4), blocks.back(), at + tagHeaderBytes,
                         fifInteger(header, 8)};
        const int next = fifInteger(header, 12); // 0 for the tag that follows, -1 for none
        if (tag.size < 0 || tag.offset + tag.size > source.size() || (next > 0 && !jumps.insert(next).second)) {
            throw Error("A tag promises more than the file holds. The file is damaged, or was not copied completely.");
        }
        if (tag.kind == blockStart) {
            blocks.push_back(fifInteger(source.read(tag.offset, 4), 0));
        } else if (tag.kind == blockEnd && blocks.size() > 1) {
            blocks.pop_back();
        } else {
            tags_.push_back(tag);
        }
        at = next < 0 ? source.size() : next > 0 ? next : tag.offset + tag.size;
    }
}

std::optional<FifTag> FifTags::find(int block, int kind) const {
    const auto found =
        std::ranges::find_if(tags_, [&](const FifTag& tag) { return tag.block == block && tag.kind == kind; });
    return found == tags_.end() ? std::nullopt : std::optional(*found);
}

std::string FifTags::text(int block, int kind) const {
    const std::optional<FifTag> tag = find(block, kind);
    return tag ? decodeLabel(bytes(*tag)) : "";
}

std::vector<double> FifTags::numbers(int block, int kind) const {
    const std::optional<FifTag> tag = find(block, kind);
    return tag ? numbers(*tag) : std::vector<double>();
}

std::vector<double> FifTags::numbers(const FifTag& tag) const {
    const SampleType type = tag.type == 4   ? SampleType::Float32
                            : tag.type == 5 ? SampleType::Float64
                                            : SampleType::Int32;
    std::vector<double> values(tag.size / bytesOf(type));
    decodeSamples(bytes(tag).data(), bytesOf(type), type, std::endian::big, 1, values);
    return values;
}

} // namespace flingbn
