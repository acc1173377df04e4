#include "core/io/byte_source.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/io/text_decoding.h"

#include <cerrno>
#include <fstream>
#include <sstream>

namespace flingbn {

std::filesystem::path nativePath(const std::string& utf8) {
    return std::u8string(utf8.begin(), utf8.end());
}

std::string pathText(const std::filesystem::path& path) {
    const std::u8string text = path.generic_u8string();
    return {text.begin(), text.end()};
}

ByteSource ByteSource::ofFile(const std::string& path) {
    ByteSource source;
    std::error_code failure;
    source.size_ = static_cast<long long>(std::filesystem::file_size(nativePath(path), failure));
    if (!failure) {
        source.stream_ = std::make_shared<std::ifstream>(nativePath(path), std::ios::binary);
        failure.assign(source.stream_->good() ? 0 : errno, std::generic_category());
    }
    if (failure) {
        throw Error("The file cannot be opened: " + failure.message() + ".");
    }
    return source;
}

ByteSource ByteSource::ofMemory(std::string_view bytes) {
    ByteSource source;
    source.stream_ = std::make_shared<std::istringstream>(std::string(bytes));
    source.size_ = std::ssize(bytes);
    return source;
}

std::string ByteSource::read(long long offset, long long count) const {
    if (offset < 0 || count < 0 || offset > size_ || count > size_ - offset) {
        throw Error("The file ends before its contents do. It is damaged, or was not copied completely.");
    }
    std::string bytes(count, '\0');
    if (count > 0 && !stream_->seekg(offset).read(bytes.data(), count)) {
        throw Error("Reading the file failed. Is its disk still connected?");
    }
    return bytes;
}

std::string ByteSource::readAll() const {
    limits::require(size_, limits::wholeFileBytes, "bytes in the file");
    return read(0, size_);
}

std::string_view ByteFields::raw(long long offset, long long count) const {
    if (offset < 0 || count < 0 || offset > size() || count > size() - offset) {
        throw Error("A part of the file ends before its contents do. It is damaged.");
    }
    return std::string_view(bytes_).substr(offset, count);
}

std::string ByteFields::text(long long offset, long long width) const {
    const std::string_view field = raw(offset, width);
    return decodeLabel(trimmed(field.substr(0, field.find('\0'))));
}

} // namespace flingbn
