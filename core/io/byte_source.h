#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <filesystem>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>

namespace flingbn {

/// Conversions that keep paths UTF-8 on Windows too.
std::filesystem::path nativePath(const std::string& utf8);
std::string pathText(const std::filesystem::path& path);

/// Bytes read at any offset, never past their end. Copies share the file, so they belong to one thread.
class ByteSource {
public:
    static ByteSource ofFile(const std::string& path);
    static ByteSource ofMemory(std::string_view bytes);

    long long size() const { return size_; }
    /// Throws an Error, before allocating anything, if the bytes are not all there.
    std::string read(long long offset, long long count) const;
    std::string readAll() const;

private:
    std::shared_ptr<std::istream> stream_;
    long long size_ = 0;
};

/// The number stored at `bytes` in the given byte order.
template <typename T>
T decode(const char* bytes, std::endian order) {
    std::array<char, sizeof(T)> raw;
    std::copy_n(bytes, sizeof(T), raw.begin());
    if (order != std::endian::native) {
        std::reverse(raw.begin(), raw.end());
    }
    return std::bit_cast<T>(raw);
}

/// Fixed-size fields of a binary header. Reading past its end throws an Error.
class ByteFields {
public:
    ByteFields(std::string bytes, std::endian order) : bytes_(std::move(bytes)), order_(order) {}

    template <typename T>
    T at(long long offset) const {
        return decode<T>(&raw(offset, sizeof(T)).front(), order_);
    }
    /// Up to the first zero byte.
    std::string text(long long offset, long long width) const;
    std::string_view raw(long long offset, long long count) const;
    long long size() const { return std::ssize(bytes_); }

private:
    std::string bytes_;
    std::endian order_;
};

} // namespace flingbn
