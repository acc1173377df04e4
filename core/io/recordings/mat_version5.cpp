#include "core/io/recordings/mat_file.h"
#include "core/io/text_decoding.h"

#include <QString>
#include <cmath>
#include <matio.h>

namespace flingbn {
namespace {

template <typename T>
double elementOf(const matvar_t& value, std::size_t index) {
    return (index + 1) * sizeof(T) <= value.nbytes ? static_cast<double>(static_cast<const T*>(value.data)[index])
                                                   : NAN;
}

class MatioValue : public MatNode {
public:
    explicit MatioValue(std::shared_ptr<matvar_t> value) : value_(std::move(value)) {
        if (value_->data != nullptr && value_->rank > 0) {
            sizes.assign(value_->dims, value_->dims + value_->rank);
        }
        const auto type = value_->class_type;
        kind = type == MAT_C_CHAR                                                       ? Kind::Text
               : type == MAT_C_STRUCT                                                   ? Kind::Struct
               : type == MAT_C_CELL                                                     ? Kind::Cell
               : type >= MAT_C_DOUBLE && type <= MAT_C_UINT64 && value_->isComplex == 0 ? Kind::Numbers
                                                                                        : Kind::Other;
    }

    std::shared_ptr<const MatNode> field(const std::string& name, std::size_t element) const override {
        return part(Mat_VarGetStructFieldByName(value_.get(), name.c_str(), element));
    }

    std::shared_ptr<const MatNode> cell(std::size_t element) const override {
        return part(Mat_VarGetCell(value_.get(), static_cast<int>(element)));
    }

    std::vector<std::string> fieldNames() const override {
        char* const* const names = Mat_VarGetStructFieldnames(value_.get());
        std::vector<std::string> all;
        for (unsigned i = 0; names != nullptr && i < Mat_VarGetNumberOfFields(value_.get()); ++i) {
            all.emplace_back(names[i] != nullptr ? names[i] : "");
        }
        return all;
    }

    double number(std::size_t element) const override {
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

    std::string text() const override {
        if (value_->data_type == MAT_T_UINT16 || value_->data_type == MAT_T_UTF16) {
            return QString::fromUtf16(static_cast<const char16_t*>(value_->data),
                                      static_cast<qsizetype>(value_->nbytes / 2))
                .toStdString();
        }
        return decodeLabel({static_cast<const char*>(value_->data), value_->nbytes});
    }

private:
    std::shared_ptr<const MatNode> part(matvar_t* found) const {
        return found != nullptr ? std::make_shared<MatioValue>(std::shared_ptr<matvar_t>(value_, found)) : nullptr;
    }

    std::shared_ptr<matvar_t> value_;
};

class MatioFile : public MatNode {
public:
    explicit MatioFile(mat_t* file) : file_(file, Mat_Close) {
        kind = Kind::Struct;
        sizes = {1};
    }

    std::shared_ptr<const MatNode> field(const std::string& name, std::size_t /*element*/) const override {
        matvar_t* const value = Mat_VarRead(file_.get(), name.c_str());
        return value != nullptr ? std::make_shared<MatioValue>(std::shared_ptr<matvar_t>(value, Mat_VarFree)) : nullptr;
    }

    std::vector<std::string> fieldNames() const override {
        std::size_t count = 0;
        const auto* const names = Mat_GetDir(file_.get(), &count);
        std::vector<std::string> all;
        for (std::size_t i = 0; names != nullptr && i < count; ++i) {
            all.emplace_back(names[i] != nullptr ? names[i] : "");
        }
        return all;
    }

    std::shared_ptr<const MatNode> cell(std::size_t /*element*/) const override { return nullptr; }
    double number(std::size_t /*element*/) const override { return NAN; }
    std::string text() const override { return {}; }

private:
    std::shared_ptr<mat_t> file_;
};

} // namespace

std::shared_ptr<const MatNode> openMatVersion5(const std::string& path) {
    Mat_LogInitFunc("flingbn", [](int, auto*) {}); // the message is const in later versions
    mat_t* const file = Mat_Open(path.c_str(), MAT_ACC_RDONLY);
    return file != nullptr ? std::make_shared<MatioFile>(file) : nullptr;
}

} // namespace flingbn
