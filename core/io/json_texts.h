#pragma once

#include <QJsonArray>
#include <string>
#include <vector>

namespace flingbn {

inline QJsonArray arrayOf(const std::vector<std::string>& texts) {
    QJsonArray array;
    for (const std::string& text : texts) {
        array.append(QString::fromStdString(text));
    }
    return array;
}

} // namespace flingbn
