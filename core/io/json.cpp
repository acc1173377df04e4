#include "core/io/json.h"

#include "core/base/error.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

std::string quotedList(const std::vector<std::string>& names) {
    std::string list;
    for (const std::string& name : names) {
        list += (list.empty() ? "\"" : ", \"") + name + "\"";
    }
    return list;
}

} // namespace

Json::Json(const QJsonValue& value, std::string place)
    : value_(std::make_shared<const QJsonValue>(value)), place_(std::move(place)) {}

Json::Json() : Json(QJsonValue(), {}) {}
Json::Json(bool value) : Json(QJsonValue(value), {}) {}
Json::Json(int value) : Json(QJsonValue(value), {}) {}
Json::Json(std::int64_t value) : Json(QJsonValue(static_cast<qint64>(value)), {}) {}
Json::Json(double value) : Json(std::isfinite(value) ? QJsonValue(value) : QJsonValue(), {}) {}
Json::Json(const char* value) : Json(std::string(value)) {}
Json::Json(const std::string& value) : Json(QJsonValue(QString::fromStdString(value)), {}) {}

Json::Json(const std::vector<Json>& items) {
    QJsonArray array;
    for (const Json& item : items) {
        array.append(*item.value_);
    }
    value_ = std::make_shared<const QJsonValue>(array);
}

Json Json::object(const std::vector<std::pair<std::string, Json>>& members) {
    QJsonObject object;
    for (const auto& [key, value] : members) {
        object.insert(QString::fromStdString(key), *value.value_);
    }
    return {QJsonValue(object), {}};
}

Json Json::parse(std::string_view text) {
    QJsonParseError problem;
    const QJsonDocument document =
        QJsonDocument::fromJson(QByteArray(text.data(), static_cast<qsizetype>(text.size())), &problem);
    if (problem.error != QJsonParseError::NoError) {
        const auto line = 1 + std::ranges::count(text.substr(0, problem.offset), '\n');
        throw Error("This is not valid JSON: " + problem.errorString().toStdString() + " near line " +
                    std::to_string(line) + ".");
    }
    if (!document.isObject()) {
        throw Error("The JSON must be an object, in braces.");
    }
    return {QJsonValue(document.object()), {}};
}

void Json::set(const std::string& key, const Json& value) {
    QJsonObject object = value_->toObject();
    object.insert(QString::fromStdString(key), *value.value_);
    value_ = std::make_shared<const QJsonValue>(object);
}

std::string Json::text(bool indented) const {
    return QJsonDocument(value_->toObject())
        .toJson(indented ? QJsonDocument::Indented : QJsonDocument::Compact)
        .toStdString();
}

bool Json::isNull() const {
    return value_->isNull();
}

bool Json::has(const std::string& key) const {
    if (!value_->isObject()) {
        refuse("an object, in braces");
    }
    return value_->toObject().contains(QString::fromStdString(key));
}

std::vector<std::string> Json::keys() const {
    if (!value_->isObject()) {
        refuse("an object, in braces");
    }
    std::vector<std::string> names;
    for (const QString& key : value_->toObject().keys()) {
        names.push_back(key.toStdString());
    }
    return names;
}

void Json::allowOnly(const std::vector<std::string>& known) const {
    for (const std::string& key : keys()) {
        if (std::ranges::find(known, key) == known.end()) {
            throw Error("The key \"" + placeOf(key) + "\" is unknown. The keys there are " + quotedList(known) + ".");
        }
    }
}

Json Json::operator[](const std::string& key) const {
    if (!has(key)) {
        throw Error("The key \"" + placeOf(key) + "\" is missing.");
    }
    return {(*value_)[QString::fromStdString(key)], placeOf(key)};
}

std::vector<Json> Json::items() const {
    if (!value_->isArray()) {
        refuse("a list, in square brackets");
    }
    std::vector<Json> all;
    for (const auto item : value_->toArray()) {
        all.push_back({QJsonValue(item), place_ + "[" + std::to_string(all.size()) + "]"});
    }
    return all;
}

bool Json::asBool() const {
    if (!value_->isBool()) {
        refuse("true or false");
    }
    return value_->toBool();
}

// Qt gives the default for anything that is not such a number, so two defaults tell.
int Json::asInt() const {
    if (value_->toInt(0) != value_->toInt(1)) {
        refuse("a whole number up to 2147483647");
    }
    return value_->toInt();
}

std::int64_t Json::asLong() const {
    if (value_->toInteger(0) != value_->toInteger(1)) {
        refuse("a whole number");
    }
    return value_->toInteger();
}

double Json::asNumber() const {
    if (!value_->isDouble()) {
        refuse("a number");
    }
    return value_->toDouble();
}

std::string Json::asText() const {
    if (!value_->isString()) {
        refuse("text, in double quotes");
    }
    return value_->toString().toStdString();
}

std::vector<std::string> Json::asTexts() const {
    std::vector<std::string> texts;
    std::ranges::transform(items(), std::back_inserter(texts), &Json::asText);
    return texts;
}

std::vector<double> Json::asNumbers() const {
    std::vector<double> numbers;
    std::ranges::transform(items(), std::back_inserter(numbers), &Json::asNumber);
    return numbers;
}

int Json::asChoice(const std::vector<std::string>& names) const {
    const auto found = std::ranges::find(names, value_->toString().toStdString());
    if (found == names.end()) {
        refuse("one of " + quotedList(names));
    }
    return static_cast<int>(found - names.begin());
}

void Json::refuse(const std::string& expected) const {
    const QByteArray listed = QJsonDocument(QJsonArray{*value_}).toJson(QJsonDocument::Compact);
    const QString given = QString::fromUtf8(listed.mid(1, listed.size() - 2));
    throw Error("\"" + place_ + "\" must be " + expected + ", not " +
                (given.size() > 60 ? given.left(60) + "..." : given).toStdString() + ".");
}

bool Json::operator==(const Json& other) const {
    return *value_ == *other.value_;
}

std::string Json::placeOf(const std::string& key) const {
    return place_.empty() ? key : place_ + "." + key;
}

} // namespace flingbn
