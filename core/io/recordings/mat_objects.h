#pragma once

#include "core/io/byte_source.h"

#include <map>
#include <string>
#include <vector>

// MATLAB keeps the objects of a file, such as its tables, in one cell array. The first cell says which of the others
// holds each property. MathWorks does not document this; the layout is the one that the mat-io project describes.
namespace flingbn {

struct MatObject {
    std::string className;
    std::map<std::string, std::size_t> cells; ///< For each property.
};

/// `index` is the first cell, and objects count from 1. Throws an Error if it is damaged or of an unknown version.
MatObject matObjectOf(const ByteFields& index, long long object);

/// The elements of a string array, from the bytes of its property. A missing one is empty.
std::vector<std::string> matStringsOf(const ByteFields& words);

} // namespace flingbn
