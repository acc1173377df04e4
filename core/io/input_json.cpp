#include "core/io/input_json.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/io/input_fields.h"
#include "core/io/json_texts.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <algorithm>

namespace flingbn {
namespace {

using Kind = InputField::Kind;
using Texts = std::vector<std::string>;

QString keyOf(const InputField& field) {
    return QString::fromStdString(field.name).replace('-', '_');
}

QJsonValue toJson(Kind kind, const Texts& texts) {
    const std::string& first = texts.front();
    switch (kind) {
    case Kind::Text:
        return QString::fromStdString(first);
    case Kind::Number:
        return parseNumber(first).value();
    case Kind::Range: {
        const std::size_t colon = first.find(':');
        return QJsonArray{parseNumber(first.substr(0, colon)).value(), parseNumber(first.substr(colon + 1)).value()};
    }
    case Kind::Switch:
        return true;
    case Kind::List:
        return arrayOf(texts);
    case Kind::Pairs:
        break;
    }
    QJsonArray pairs;
    for (std::size_t i = 0; i < texts.size(); i += 2) {
        pairs.append(arrayOf({texts[i], texts[i + 1]}));
    }
    return pairs;
}

std::string textOf(const QJsonValue& value) {
    if (!value.isString() && !value.isDouble()) {
        throw Error("has a value that is neither text nor a number.");
    }
    return value.isString() ? value.toString().toStdString() : numberText(value.toDouble());
}

QJsonArray itemsOf(const QJsonValue& value) {
    if (!value.isArray()) {
        throw Error("takes a list in square brackets.");
    }
    return value.toArray();
}

Texts textsOf(const QJsonValue& value) {
    Texts texts;
    for (const auto& item : itemsOf(value)) {
        texts.push_back(textOf(item));
    }
    return texts;
}

Texts twoOf(const QJsonValue& value) {
    Texts texts = textsOf(value);
    if (texts.size() != 2) {
        throw Error("needs two values in each pair of square brackets.");
    }
    return texts;
}

void apply(InputSettings& settings, const InputField& field, const QJsonValue& value) {
    if (field.kind == Kind::Switch) {
        if (!value.isBool()) {
            throw Error("takes true or false.");
        }
        if (value.toBool()) {
            field.set(settings, {});
        }
    } else if (field.kind == Kind::Pairs) {
        for (const auto& pair : itemsOf(value)) {
            field.set(settings, twoOf(pair));
        }
    } else if (field.kind == Kind::List) {
        field.set(settings, textsOf(value));
    } else if (field.kind == Kind::Range && value.isArray()) {
        const Texts ends = twoOf(value);
        field.set(settings, {ends[0] + ":" + ends[1]});
    } else {
        field.set(settings, {textOf(value)});
    }
}

} // namespace

std::string inputSettingsToJson(const InputSettings& settings) {
    QJsonObject object;
    if (!settings.paths.empty()) {
        object["paths"] = arrayOf(settings.paths);
    }
    for (const InputField& field : inputFields()) {
        if (const Texts texts = field.get(settings); !texts.empty()) {
            object[keyOf(field)] = toJson(field.kind, texts);
        }
    }
    return QJsonDocument(object).toJson(QJsonDocument::Compact).toStdString();
}

InputSettings inputSettingsFromJson(const std::string& json) {
    const QJsonDocument document = QJsonDocument::fromJson(QByteArray::fromStdString(json));
    if (!document.isObject()) {
        throw Error("The input settings are not a JSON object.");
    }
    InputSettings settings;
    const QJsonObject object = document.object();
    for (auto entry = object.begin(); entry != object.end(); ++entry) {
        try {
            const auto field = std::ranges::find(inputFields(), entry.key(), keyOf);
            if (entry.key() == "paths") {
                settings.paths = textsOf(entry.value());
            } else if (field == inputFields().end()) {
                throw Error("is not known.");
            } else if (!entry.value().isNull()) {
                apply(settings, *field, entry.value());
            }
        } catch (const Error& error) {
            throw Error("The input setting \"" + entry.key().toStdString() + "\" " + error.message());
        }
    }
    return settings;
}

} // namespace flingbn
