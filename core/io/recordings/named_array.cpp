#include "core/io/recordings/named_array.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/archive.h"
#include "core/io/recordings/signals.h"
#include "core/io/text_decoding.h"

#include <QString>
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace flingbn {
namespace {

void addArrays(const MatValue& parent, const std::string& prefix, int depth, std::vector<NamedArray>& arrays,
               const Task& task) {
    for (const std::string& name : parent.fieldNames()) {
        task.check();
        const MatValue value = parent.field(name);
        NamedArray array{prefix + name};
        if (value.isStruct() && value.size() == 1 && depth > 0) {
            addArrays(value, prefix + name + ".", depth - 1, arrays, task);
        } else if (value.isNumbers() && value.size() > 0) {
            array.setShape(value.sizes(), true);
            array.number = [value](long long element) { return value.number(element); };
            arrays.push_back(std::move(array));
        } else if (array.texts = value.texts(); !array.texts.empty()) {
            array.setShape({std::ssize(array.texts)}, true);
            arrays.push_back(std::move(array));
        }
    }
}

// The header is a Python dictionary: {'descr': '<f4', 'fortran_order': False, 'shape': (5, 8), }
std::string_view npyEntry(std::string_view header, std::string_view key, std::string_view ends) {
    const std::size_t colon = header.find(':', header.find(key));
    const std::string_view rest = colon == std::string_view::npos ? "" : trimmed(header.substr(colon + 1));
    return rest.empty() ? rest : rest.substr(0, rest.find_first_of(ends, 1));
}

std::string npyText(std::string_view bytes, bool wide, std::endian order) {
    if (!wide) {
        return decodeLabel(bytes.substr(0, bytes.find('\0')));
    }
    std::u32string letters;
    for (std::size_t at = 0; at + 4 <= bytes.size() && decode<char32_t>(&bytes[at], order) != 0; at += 4) {
        letters += decode<char32_t>(&bytes[at], order);
    }
    return QString::fromStdU32String(letters).toStdString();
}

} // namespace

long long NamedArray::count() const {
    return std::accumulate(sizes.begin(), sizes.end(), 1LL, std::multiplies());
}

void NamedArray::setShape(std::vector<long long> all, bool firstFastest) {
    std::erase(all, 1);
    sizes = std::move(all);
    strides.resize(sizes.size());
    long long stride = 1;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        const std::size_t axis = firstFastest ? i : sizes.size() - 1 - i;
        strides[axis] = std::exchange(stride, stride * sizes[axis]);
    }
}

std::vector<NamedArray> arraysOfMat(const MatValue& file, const Task& task) {
    std::vector<NamedArray> arrays;
    addArrays(file, "", 2, arrays, task);
    return arrays;
}

std::optional<NamedArray> readNpy(std::string name, std::string bytes) {
    if (!bytes.starts_with("\x93NUMPY")) {
        throw Error("This is not a NumPy array: it does not start with that format's mark.");
    }
    const auto file = std::make_shared<const ByteFields>(std::move(bytes), std::endian::little);
    const bool early = file->at<std::uint8_t>(6) == 1;
    const std::string_view header =
        early ? file->raw(10, file->at<std::uint16_t>(8)) : file->raw(12, file->at<std::uint32_t>(8));
    const long long start = (early ? 10 : 12) + std::ssize(header);

    using enum SampleType;
    static const std::map<std::string, SampleType, std::less<>> types = {
        {"f4", Float32}, {"f8", Float64}, {"i1", Int8},   {"i2", Int16},  {"i4", Int32}, {"i8", Int64},
        {"u1", UInt8},   {"u2", UInt16},  {"u4", UInt32}, {"u8", UInt64}, {"b1", UInt8}};
    const std::string_view described = npyEntry(header, "descr", "'\"");
    const std::string_view code = described.substr(std::min<std::size_t>(2, described.size()));
    const std::endian order = described.find('>') == 1 ? std::endian::big : std::endian::little;
    const auto type = types.find(code);
    const bool wide = code.starts_with('U');
    const double width = type != types.end()             ? bytesOf(type->second)
                         : wide || code.starts_with('S') ? (wide ? 4 : 1) * parseNumber(code.substr(1)).value_or(0)
                                                         : 0;
    std::vector<long long> sizes;
    double total = width;
    for (const std::string_view size : words(npyEntry(header, "shape", ")"), "(, L")) {
        sizes.push_back(std::llround(std::clamp(parseNumber(size).value_or(0), 0.0, 1e12)));
        total *= sizes.back();
    }
    if (!(width >= 1 && total > 0)) {
        return std::nullopt;
    }
    if (total > file->size() - start) {
        throw Error("The array " + inQuotes(name) + " is shorter than its header says. It was not copied completely.");
    }
    NamedArray array{std::move(name)};
    array.setShape(std::move(sizes), npyEntry(header, "fortran_order", ",}").starts_with("True"));
    const auto size = static_cast<long long>(width);
    if (type != types.end()) {
        array.number = [file, start, size, order, type = type->second](long long element) {
            double value = 0;
            decodeSamples(&file->raw(start + element * size, size).front(), 0, type, order, 1, {&value, 1});
            return value;
        };
        return array;
    }
    limits::require(array.count(), limits::events, "names");
    for (long long i = 0; i < array.count(); ++i) {
        array.texts.push_back(npyText(file->raw(start + i * size, size), wide, order));
    }
    return array;
}

std::vector<NamedArray> readNpz(const std::string& path, const Task& task) {
    std::vector<NamedArray> arrays;
    ArchiveReader archive(path, ArchiveReader::Kind::Archive);
    double bytes = 0;
    while (const std::optional<std::string> name = archive.next()) {
        std::string member = archive.readAll(task);
        limits::require(bytes += member.size(), limits::wholeFileBytes, "bytes in its arrays");
        if (std::optional<NamedArray> array = readNpy(name->substr(0, name->rfind(".npy")), std::move(member))) {
            arrays.push_back(std::move(*array));
        }
    }
    return arrays;
}

} // namespace flingbn
