#pragma once

#include "core/base/task.h"
#include "core/io/recordings/mat_file.h"

#include <functional>
#include <optional>

namespace flingbn {

/// An array of numbers or of texts in a MATLAB or NumPy file.
struct NamedArray {
    std::string name;
    std::vector<long long> sizes;            ///< Of the axes that are longer than 1.
    std::vector<long long> strides;          ///< In elements.
    std::function<double(long long)> number; ///< Empty for texts.
    std::vector<std::string> texts;

    long long count() const;
    /// Sets the sizes and strides. `firstFastest` is MATLAB's order.
    void setShape(std::vector<long long> all, bool firstFastest);
};

/// The variables of a MAT file, and the fields of those that are structs.
std::vector<NamedArray> arraysOfMat(const MatValue& file, const Task& task);

/// Reads an .npy file. Nothing for an array of objects, records or complex numbers.
std::optional<NamedArray> readNpy(std::string name, std::string bytes);

std::vector<NamedArray> readNpz(const std::string& path, const Task& task);

} // namespace flingbn
