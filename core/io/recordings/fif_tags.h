#pragma once

#include "core/base/task.h"
#include "core/io/byte_source.h"

#include <optional>
#include <vector>

namespace flingbn {

struct FifTag {
    int kind = 0;
    int type = 0;
    int block = 0;        ///< The kind of the innermost block that holds it.
    long long offset = 0; ///< Of its data.
    long long size = 0;
};

/// The tags of a FIF file, whose data stay in the file. Everything in it is big-endian.
class FifTags {
public:
    FifTags(const ByteSource& source, const Task& task);

    const std::vector<FifTag>& all() const { return tags_; }
    std::optional<FifTag> find(int block, int kind) const;
    std::string bytes(const FifTag& tag) const { return source_.read(tag.offset, tag.size); }
    /// These are empty if there is no such tag.
    std::string text(int block, int kind) const;
    std::vector<double> numbers(int block, int kind) const;
    std::vector<double> numbers(const FifTag& tag) const;

private:
    ByteSource source_;
    std::vector<FifTag> tags_;
};

inline int fifInteger(const std::string& bytes, std::size_t offset) {
    return decode<std::int32_t>(bytes.data() + offset, std::endian::big);
}

} // namespace flingbn
