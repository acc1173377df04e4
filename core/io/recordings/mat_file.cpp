#include "core/io/recordings/mat_file.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/byte_source.h"

#include <cmath>
#include <numeric>

namespace flingbn {

MatValue MatValue::ofFile(const std::string& path, const Task& task) {
    constexpr long long hdf5Start = 512;
    const ByteSource source = ByteSource::ofFile(path);
    const bool hdf5 = source.size() > hdf5Start + 4 && source.read(hdf5Start, 4) == "\x89HDF";
    MatValue file(
        openMatInChild(source.size(), [=] { return hdf5 ? openMatVersion73(path) : openMatVersion5(path); }, task));
    if (!file.isStruct()) {
        throw Error("This is not a MATLAB file, or it is damaged.");
    }
    return file;
}

std::size_t MatValue::size() const {
    if (!node_ || node_->sizes.empty()) {
        return 0;
    }
    return std::accumulate(node_->sizes.begin(), node_->sizes.end(), std::size_t(1), std::multiplies<std::size_t>());
}

std::vector<std::string> MatValue::fieldNames() const {
    return isStruct() ? node_->fieldNames() : std::vector<std::string>();
}

MatValue MatValue::field(const std::string& name, std::size_t element) const {
    return MatValue(isStruct() && element < size() ? node_->field(name, element) : nullptr);
}

MatValue MatValue::cell(std::size_t element) const {
    return MatValue(isCell() && element < size() ? node_->cell(element) : nullptr);
}

double MatValue::number(std::size_t element) const {
    return isNumbers() && element < size() ? node_->number(element) : NAN;
}

std::string MatValue::text() const {
    return isText() && size() > 0 ? node_->text() : std::isnan(number()) ? "" : significantText(number(), 15);
}

std::vector<std::string> MatValue::texts() const {
    const std::string letters = isText() ? text() : "";
    const std::size_t count = isCell() ? size() : !letters.empty() && letters.size() == size() ? sizes().front() : 0;
    limits::require(count, limits::events, "names");
    std::vector<std::string> all(count);
    for (std::size_t i = 0; i < letters.size() && count > 0; ++i) {
        all[i % count] += letters[i];
    }
    for (std::size_t i = 0; i < count; ++i) {
        all[i] = std::string(trimmed(isCell() ? cell(i).text() : all[i]));
    }
    return all;
}

} // namespace flingbn
