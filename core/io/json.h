#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

class QJsonValue;

namespace flingbn {

/// A JSON value that knows its place in its document, so that reading it wrongly gives an Error that names the key.
class Json {
public:
    Json(); ///< null
    Json(bool value);
    Json(int value);
    Json(std::int64_t value);
    Json(double value); ///< null unless finite
    Json(const char* value);
    Json(const std::string& value);
    Json(const std::vector<Json>& items);
    template <typename T>
    Json(const std::vector<T>& items) : Json(std::vector<Json>(items.begin(), items.end())) {}
    template <typename T>
    Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}

    static Json object(const std::vector<std::pair<std::string, Json>>& members = {});
    /// The text must hold an object.
    static Json parse(std::string_view text);

    void set(const std::string& key, const Json& value);
    /// Of an object: indented, or all on one line.
    std::string text(bool indented = true) const;

    bool isNull() const;
    bool has(const std::string& key) const;
    std::vector<std::string> keys() const;
    /// Refuses any other key.
    void allowOnly(const std::vector<std::string>& known) const;
    Json operator[](const std::string& key) const;
    std::vector<Json> items() const;

    bool asBool() const;
    int asInt() const;
    std::int64_t asLong() const;
    double asNumber() const;
    std::string asText() const;
    std::vector<std::string> asTexts() const;
    std::vector<double> asNumbers() const;
    /// The place of this text among `names`.
    int asChoice(const std::vector<std::string>& names) const;

    /// Throws an Error: this value must be `expected`.
    [[noreturn]] void refuse(const std::string& expected) const;

    bool operator==(const Json& other) const;

private:
    Json(const QJsonValue& value, std::string place);
    std::string placeOf(const std::string& key) const;

    std::shared_ptr<const QJsonValue> value_;
    std::string place_;
};

} // namespace flingbn
