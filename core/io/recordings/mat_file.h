#pragma once

#include "core/base/task.h"

#include <memory>
#include <string>
#include <vector>

namespace flingbn {

/// A value as one version of the MAT format stores it.
class MatNode {
public:
    enum class Kind { Other, Numbers, Text, Struct, Cell };

    Kind kind = Kind::Other;
    std::vector<long long> sizes;

    virtual ~MatNode() = default;
    /// The caller sees to it that the kind is right and the element exists. Each is null if it cannot be read.
    virtual std::shared_ptr<const MatNode> field(const std::string& name, std::size_t element) const = 0;
    virtual std::shared_ptr<const MatNode> cell(std::size_t element) const = 0;
    virtual std::vector<std::string> fieldNames() const = 0;
    virtual double number(std::size_t element) const = 0;
    virtual std::string text() const = 0;
};

/// Each gives a file as a struct whose fields are its variables.
std::shared_ptr<const MatNode> openMatVersion5(const std::string& path);
std::shared_ptr<const MatNode> openMatVersion73(const std::string& path);
/// Calls one of those in a child process, since matio and HDF5 crash on some damaged files, and fetches values from
/// there as they are asked for. They all belong to one thread at a time.
std::shared_ptr<const MatNode> openMatInChild(long long fileBytes, std::function<std::shared_ptr<const MatNode>()> open,
                                              const Task& task);

/// A variable of a MATLAB file, or a part of one. One that is absent acts as an empty array. Elements are counted down
/// the columns.
class MatValue {
public:
    MatValue() = default;
    explicit MatValue(std::shared_ptr<const MatNode> node) : node_(std::move(node)) {}

    /// A MAT file of version 5 to 7.3, as a struct of its variables.
    static MatValue ofFile(const std::string& path, const Task& task = {});

    /// The number of elements.
    std::size_t size() const;
    std::vector<long long> sizes() const { return node_ ? node_->sizes : std::vector<long long>(); }
    bool isNumbers() const { return is(MatNode::Kind::Numbers); }
    bool isText() const { return is(MatNode::Kind::Text); }
    bool isStruct() const { return is(MatNode::Kind::Struct); }
    bool isCell() const { return is(MatNode::Kind::Cell); }

    std::vector<std::string> fieldNames() const;
    MatValue field(const std::string& name, std::size_t element = 0) const;
    MatValue cell(std::size_t element) const;
    /// NaN if there is none.
    double number(std::size_t element = 0) const;
    /// Characters as they are, and a number as its digits.
    std::string text() const;
    /// The text of each cell, or each row of a matrix of characters.
    std::vector<std::string> texts() const;

private:
    bool is(MatNode::Kind kind) const { return node_ && node_->kind == kind; }

    std::shared_ptr<const MatNode> node_;
};

} // namespace flingbn
