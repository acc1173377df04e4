#pragma once

#include "core/base/error.h"
#include "core/base/grid.h"
#include "core/io/json.h"

#include <bit>
#include <deque>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

// The binary part of an analysis file. The manifest refers to each array by [offset, length], in bytes.
namespace flingbn {

static_assert(std::endian::native == std::endian::little, "Arrays are stored as they lie in memory.");

/// Throws an Error about `what` unless it holds.
inline void requireSound(bool holds, const char* what) {
    if (!holds) {
        throw Error(std::string("The ") + what + " do not fit together.");
    }
}

/// Gathers arrays without copying them, so they must outlive it.
class ArrayWriter {
public:
    /// Adds to the array that is being built.
    template <typename Values>
    void append(const Values& values) {
        const std::span<const std::byte> bytes = std::as_bytes(std::span(values));
        pieces_.emplace_back(reinterpret_cast<const char*>(bytes.data()), bytes.size());
        size_ += std::ssize(bytes);
    }

    /// Ends that array, and returns the reference to it.
    Json close() {
        const std::int64_t start = std::exchange(start_, size_);
        return std::vector{start, size_ - start};
    }

    template <typename Values>
    Json add(const Values& values) {
        append(values);
        return close();
    }

    /// For an array that nothing else keeps alive.
    Json keep(std::vector<int> values) { return add(kept_.emplace_back(std::move(values))); }

    const std::vector<std::string_view>& pieces() const { return pieces_; }
    std::int64_t size() const { return size_; }

private:
    std::vector<std::string_view> pieces_;
    std::deque<std::vector<int>> kept_;
    std::int64_t start_ = 0;
    std::int64_t size_ = 0;
};

/// Reads one array from front to back, never past its end.
class ArrayReader {
public:
    ArrayReader(std::string_view store, const Json& reference) {
        const std::vector<Json> range = reference.items();
        requireSound(range.size() == 2, "arrays");
        const auto offset = static_cast<std::uint64_t>(range[0].asLong());
        const auto length = static_cast<std::uint64_t>(range[1].asLong());
        requireSound(offset <= store.size() && length <= store.size() - offset, "arrays");
        left_ = store.substr(offset, length);
    }

    /// Checks that so many rows remain, before anything is allocated for them.
    template <typename T>
    void expect(std::int64_t rows, std::int64_t columns = 1) const {
        const auto most = static_cast<std::int64_t>(left_.size() / sizeof(T));
        requireSound(rows >= 0 && columns >= 0 && (columns == 0 || rows <= most / columns), "arrays");
    }

    template <typename T>
    void fill(std::span<T> values) {
        static_assert(std::is_trivially_copyable_v<T>);
        expect<T>(std::ssize(values));
        if (!values.empty()) {
            left_.copy(reinterpret_cast<char*>(values.data()), values.size_bytes());
            left_.remove_prefix(values.size_bytes());
        }
    }

    template <typename T>
    std::vector<T> take(std::int64_t count) {
        expect<T>(count);
        std::vector<T> values(count);
        fill(std::span(values));
        return values;
    }

    template <typename T>
    Grid<T> takeGrid(int rows, int columns) {
        expect<T>(rows, columns);
        Grid<T> grid(rows, columns);
        fill(grid.values());
        return grid;
    }

    template <typename T>
    std::vector<T> rest() {
        return take<T>(left_.size() / sizeof(T));
    }

private:
    std::string_view left_;
};

/// With its dimensions.
template <typename T>
Json storeGrid(const Grid<T>& grid, ArrayWriter& arrays) {
    return Json::object({{"rows", grid.rows()}, {"columns", grid.columns()}, {"values", arrays.add(grid.values())}});
}

template <typename T>
Grid<T> restoreGrid(const Json& json, std::string_view store) {
    return ArrayReader(store, json["values"]).takeGrid<T>(json["rows"].asInt(), json["columns"].asInt());
}

} // namespace flingbn
