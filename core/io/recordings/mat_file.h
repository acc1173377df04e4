#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

struct matvar_t;
struct _mat_t;

namespace flingbn {

/// A variable of a MATLAB file, or a part of one. One that is absent acts as an empty array.
class MatValue {
public:
    MatValue() = default;
    explicit MatValue(std::shared_ptr<matvar_t> value) : value_(std::move(value)) {}

    /// The number of elements.
    std::size_t size() const;
    bool isText() const;
    bool isStruct() const;
    MatValue field(const char* name, std::size_t element = 0) const;
    /// An element of a numeric array, counted down the columns; NaN if there is none.
    double number(std::size_t element = 0) const;
    /// Characters as they are, and a number as its digits.
    std::string text() const;

private:
    std::shared_ptr<matvar_t> value_;
};

/// A MAT file of version 5 to 7.3.
class MatFile {
public:
    explicit MatFile(const std::string& path);

    MatValue variable(const char* name) const;

private:
    std::shared_ptr<_mat_t> file_;
};

} // namespace flingbn
