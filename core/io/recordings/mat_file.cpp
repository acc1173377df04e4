#include "core/io/recordings/mat_file.h"

#include "core/data/error.h"
#include "core/data/number_text.h"
#include "core/io/text_decoding.h"

#include <QString>
#include <cmath>
#include <matio.h>
#include <mutex>

namespace flingbn {
namespace {

// Neither matio nor the HDF5 library under it may be called from two threads at once.
std::mutex libraryMutex;

template <typename T>
double elementOf(const matvar_t& value, std::size_t index) {
    return (index + 1) * sizeof(T) <= value.nbytes ? static_cast<double>(static_cast<const T*>(value.data)[index])
                                                   : NAN;
}

} // namespace

std::size_t MatValue::size() const {
    std::size_t count = value_ && value_->data != nullptr && value_->rank > 0 ? 1 : 0;
    for (int d = 0; count > 0 && d < value_->rank; ++d) {
        count *= value_->dims[d];
    }
    return count;
}

bool MatValue::isText() const {
    return value_ && value_->class_type == MAT_C_CHAR;
}

bool MatValue::isStruct() const {
    return value_ && value_->class_type == MAT_C_STRUCT;
}

MatValue MatValue::field(const char* name, std::size_t element) const {
    if (!isStruct() || element >= size()) {
        return {};
    }
    matvar_t* const found = Mat_VarGetStructFieldByName(value_.get(), name, element);
    return MatValue(found != nullptr ? std::shared_ptr<matvar_t>(value_, found) : nullptr);
}

double MatValue::number(std::size_t element) const {
    if (size() == 0 || value_->isComplex != 0) {
        return NAN;
    }
    switch (value_->class_type) {
    case MAT_C_DOUBLE:
        return elementOf<double>(*value_, element);
    case MAT_C_SINGLE:
        return elementOf<float>(*value_, element);
    case MAT_C_INT8:
        return elementOf<std::int8_t>(*value_, element);
    case MAT_C_UINT8:
        return elementOf<std::uint8_t>(*value_, element);
    case MAT_C_INT16:
        return elementOf<std::int16_t>(*value_, element);
    case MAT_C_UINT16:
        return elementOf<std::uint16_t>(*value_, element);
    case MAT_C_INT32:
        return elementOf<std::int32_t>(*value_, element);
    case MAT_C_UINT32:
        return elementOf<std::uint32_t>(*value_, element);
    case MAT_C_INT64:
        return elementOf<std::int64_t>(*value_, element);
    case MAT_C_UINT64:
        return elementOf<std::uint64_t>(*value_, element);
    default:
        return NAN;
    }
}

std::string MatValue::text() const {
    if (!isText() || size() == 0) {
        return std::isnan(number()) ? "" : significantText(number(), 15);
    }
    if (value_->data_type == MAT_T_UINT16 || value_->data_type == MAT_T_UTF16) {
        return QString::fromUtf16(static_cast<const char16_t*>(value_->data),
                                  static_cast<qsizetype>(value_->nbytes / 2))
            .toStdString();
    }
    return decodeLabel({static_cast<const char*>(value_->data), value_->nbytes});
}

MatFile::MatFile(const std::string& path) {
    const std::lock_guard lock(libraryMutex);
    Mat_LogInitFunc("flingbn", [](int, char*) {});
    mat_t* const file = Mat_Open(path.c_str(), MAT_ACC_RDONLY);
    if (file == nullptr) {
        throw Error("This is not a MATLAB file, as an EEGLAB data set must be, or it is damaged.");
    }
    file_.reset(file, [](mat_t* open) {
        const std::lock_guard closing(libraryMutex);
        Mat_Close(open);
    });
}

MatValue MatFile::variable(const char* name) const {
    const std::lock_guard lock(libraryMutex);
    matvar_t* const value = Mat_VarRead(file_.get(), name);
    if (value == nullptr) {
        return {};
    }
    return MatValue({value, [](matvar_t* read) {
                         const std::lock_guard freeing(libraryMutex);
                         Mat_VarFree(read);
                     }});
}

} // namespace flingbn
