#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/io/recordings/mat_file.h"
#include "core/io/recordings/mat_objects.h"

#include <QString>
#include <array>
#include <cmath>
#include <hdf5.h>
#include <map>
#include <numeric>
#include <optional>

namespace flingbn {
namespace {

// matio looks up the name of each element of a struct array by walking the whole file, which takes time quadratic in
// their number. So HDF5 is read directly, and only what is asked for.

/// Any HDF5 identifier, which may be invalid.
class Handle {
public:
    explicit Handle(hid_t id) : id_(id) {}
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() {
        if (id_ >= 0) {
            H5Idec_ref(id_);
        }
    }

    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

std::string matlabClass(hid_t object) {
    if (H5Aexists(object, "MATLAB_class") <= 0) {
        return {};
    }
    const Handle attribute(H5Aopen(object, "MATLAB_class", H5P_DEFAULT));
    const Handle type(H5Aget_type(attribute));
    const Handle space(H5Aget_space(attribute));
    std::array<char, 256> name = {};
    if (H5Tis_variable_str(type) != 0 || H5Tget_size(type) >= name.size() || H5Sget_simple_extent_npoints(space) != 1 ||
        H5Aread(attribute, type, name.data()) < 0) {
        return "unknown";
    }
    return name.data();
}

class Hdf5Value;

/// The value, or the object that it points to if that is a table, a categorical array or a string array.
std::shared_ptr<const MatNode> followed(const std::shared_ptr<const Hdf5Value>& value);

class Hdf5Value : public MatNode {
public:
    static std::shared_ptr<const Hdf5Value> of(hid_t object) {
        return object >= 0 ? std::make_shared<Hdf5Value>(object) : nullptr;
    }

    explicit Hdf5Value(hid_t object) : object_(object), class_(matlabClass(object)) {
        if (H5Iget_type(object) == H5I_GROUP) {
            describeStruct();
        } else if (H5Aexists(object, "MATLAB_empty") <= 0) {
            describeArray();
        }
    }

    std::shared_ptr<const MatNode> field(const std::string& name, std::size_t element) const override {
        const std::shared_ptr<const Hdf5Value> own = member(name);
        if (!own || !own->spansElements()) {
            return followed(own);
        }
        spanning_[name] = own;
        return own->cell(element);
    }

    std::shared_ptr<const MatNode> cell(std::size_t element) const override { return followed(stored(element)); }

    /// A cell as it is in the file.
    std::shared_ptr<const Hdf5Value> stored(std::size_t element) const {
        load(references_, H5T_STD_REF_OBJ);
        return element < references_.size()
                   ? of(H5Rdereference2(object_, H5P_DEFAULT, H5R_OBJECT, &references_[element]))
                   : nullptr;
    }

    std::vector<std::string> fieldNames() const override {
        std::vector<std::string> names;
        std::array<char, 256> name = {};
        while (names.size() < limits::variables &&
               H5Lget_name_by_idx(object_, ".", H5_INDEX_NAME, H5_ITER_INC, names.size(), name.data(), name.size() - 1,
                                  H5P_DEFAULT) >= 0) {
            names.emplace_back(name.data());
        }
        std::erase_if(names, [](const std::string& own) { return own.starts_with('#'); });
        return names;
    }

    double number(std::size_t element) const override {
        if (singles_.empty() && doubles_.empty()) {
            class_ == "single" ? load(singles_, H5T_NATIVE_FLOAT) : load(doubles_, H5T_NATIVE_DOUBLE);
        }
        return singles_.empty() ? doubles_[element] : singles_[element];
    }

    std::string text() const override {
        std::vector<char16_t> units;
        load(units, H5T_NATIVE_UINT16);
        return QString::fromUtf16(units.data(), std::ssize(units)).toStdString();
    }

    /// For one object, the numbers are a mark, the rank of 2, sizes of 1, the object's number and its class's.
    std::optional<long long> objectPointedTo() const {
        constexpr double mark = 0xDD000000;
        const bool whole = class_ == "uint32" ? kind == Kind::Numbers : pointer_;
        return whole && count_ == 6 && number(0) == mark && number(1) == 2 && number(4) >= 1 && number(4) < mark
                   ? std::optional(static_cast<long long>(number(4)))
                   : std::nullopt;
    }

    /// The cells that hold the properties of the file's objects, or null.
    std::shared_ptr<const Hdf5Value> objectCells() const {
        const auto subsystem = Hdf5Value(H5Gopen2(object_, "/", H5P_DEFAULT)).member("#subsystem#");
        const auto cells = subsystem ? subsystem->member("MCOS") : nullptr;
        return cells && cells->kind == Kind::Cell ? cells : nullptr;
    }

    template <typename T>
    ByteFields bytes(hid_t type) const {
        std::vector<T> values;
        load(values, type);
        return {{reinterpret_cast<const char*>(values.data()), sizeof(T) * values.size()}, std::endian::little};
    }

private:
    // Links to other files are no part of the format.
    std::shared_ptr<const Hdf5Value> member(const std::string& name) const {
        if (const auto known = spanning_.find(name); known != spanning_.end()) {
            return known->second;
        }
        H5L_info_t link;
        const bool own = H5Lget_info(object_, name.c_str(), &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
        return own ? of(H5Oopen(object_, name.c_str(), H5P_DEFAULT)) : nullptr;
    }

    // In a struct array, each field is a list of references that has no class of its own.
    bool spansElements() const { return kind == Kind::Cell && class_.empty(); }

    void describeStruct() {
        kind = Kind::Struct;
        sizes = {1};
        const std::vector<std::string> names = class_ == "struct" ? fieldNames() : std::vector<std::string>();
        const Handle first(names.empty() ? H5I_INVALID_HID : H5Dopen2(object_, names.front().c_str(), H5P_DEFAULT));
        if (const auto array = first >= 0 ? member(names.front()) : nullptr; array && array->spansElements()) {
            sizes = array->sizes;
        }
    }

    void describeArray() {
        const Handle space(H5Dget_space(object_));
        const Handle type(H5Dget_type(object_));
        std::vector<hsize_t> extents(std::max(0, H5Sget_simple_extent_ndims(space)));
        H5Sget_simple_extent_dims(space, extents.data(), nullptr);
        count_ = std::accumulate(extents.begin(), extents.end(), 1.0, std::multiplies<double>());
        limits::require(count_, limits::wholeFileBytes / 4, "values in an array");
        sizes.assign(extents.rbegin(), extents.rend());
        const H5T_class_t stored = H5Tget_class(type);
        // An object, such as a table, is stored as numbers that point to its contents.
        pointer_ = stored == H5T_INTEGER && H5Aexists(object_, "MATLAB_object_decode") > 0;
        kind = stored == H5T_REFERENCE                                      ? Kind::Cell
               : pointer_ || (stored != H5T_INTEGER && stored != H5T_FLOAT) ? Kind::Other
               : class_ == "char"                                           ? Kind::Text
                                                                            : Kind::Numbers;
    }

    template <typename T>
    void load(std::vector<T>& values, hid_t type) const {
        if (values.empty() && count_ > 0) {
            std::vector<T> read(static_cast<std::size_t>(count_));
            if (H5Dread(object_, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, read.data()) < 0) {
                throw Error("A variable of the MATLAB file cannot be read. It is damaged.");
            }
            values = std::move(read);
        }
    }

    Handle object_;
    std::string class_;
    double count_ = 0;
    bool pointer_ = false;
    mutable std::map<std::string, std::shared_ptr<const Hdf5Value>> spanning_;
    mutable std::vector<hobj_ref_t> references_;
    mutable std::vector<float> singles_;
    mutable std::vector<double> doubles_;
};

/// A part of an object, which has only what its kind needs.
class ObjectValue : public MatNode {
public:
    /// A struct of the properties.
    ObjectValue(std::shared_ptr<const Hdf5Value> cells, MatObject object)
        : cells_(std::move(cells)), object_(std::move(object)) {
        kind = Kind::Struct;
        sizes = {1};
    }

    /// One string is a text, and several are a cell array of texts.
    explicit ObjectValue(std::vector<std::string> strings) : strings_(std::move(strings)) {
        kind = strings_.size() == 1 ? Kind::Text : Kind::Cell;
        sizes = {kind == Kind::Text ? 1 : std::ssize(strings_), kind == Kind::Text ? std::ssize(strings_.front()) : 1};
    }

    std::shared_ptr<const MatNode> field(const std::string& name, std::size_t /*element*/) const override {
        const auto found = object_.cells.find(name);
        return found == object_.cells.end() ? nullptr : cells_->cell(found->second);
    }

    std::shared_ptr<const MatNode> cell(std::size_t element) const override {
        return std::make_shared<ObjectValue>(std::vector{strings_[element]});
    }

    /// None, so that a search for signals does not look into objects.
    std::vector<std::string> fieldNames() const override { return {}; }
    double number(std::size_t /*element*/) const override { return NAN; }
    std::string text() const override { return strings_.front(); }

private:
    std::shared_ptr<const Hdf5Value> cells_;
    MatObject object_;
    std::vector<std::string> strings_;
};

// An object that cannot be read is of no kind, and the signals beside it still open.
std::shared_ptr<const MatNode> followed(const std::shared_ptr<const Hdf5Value>& value) {
    const std::optional<long long> number = value ? value->objectPointedTo() : std::nullopt;
    if (!number) {
        return value;
    }
    const auto cells = value->objectCells();
    const auto index = cells ? cells->stored(0) : nullptr;
    try {
        MatObject object = index ? matObjectOf(index->bytes<std::uint8_t>(H5T_STD_U8LE), *number) : MatObject();
        if (isOneOf(object.className, {"table", "categorical"})) {
            return std::make_shared<ObjectValue>(cells, std::move(object));
        }
        const auto words = object.className == "string" ? cells->stored(object.cells["any"]) : nullptr;
        return words ? std::make_shared<ObjectValue>(matStringsOf(words->bytes<std::uint64_t>(H5T_STD_U64LE)))
                     : nullptr;
    } catch (const Error&) {
        return nullptr;
    }
}

} // namespace

// The file stays open until its last object is closed.
std::shared_ptr<const MatNode> openMatVersion73(const std::string& path) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_file_locking(access, false, true);
    const Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
    return Hdf5Value::of(file >= 0 ? H5Gopen2(file, "/", H5P_DEFAULT) : H5I_INVALID_HID);
}

} // namespace flingbn
