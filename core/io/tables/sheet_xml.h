#pragma once

#include "core/base/error.h"

#include <QXmlStreamReader>

namespace flingbn {

/// Reads a workbook's XML as a stream, since a sheet can be large.
class SheetXml : public QXmlStreamReader {
public:
    explicit SheetXml(const std::string& text)
        : QXmlStreamReader(QByteArray::fromRawData(text.data(), std::ssize(text))), empty_(text.empty()) {}

    /// Moves to the next start tag, stopping at the end of the element `within`.
    bool nextStart(QStringView within = {}) {
        while (!empty_ && !atEnd()) {
            if (readNext() == StartElement) {
                return true;
            }
            if (isEndElement() && name() == within) {
                return false;
            }
        }
        if (hasError()) {
            throw flingbn::Error("The workbook is damaged: " + errorString().toStdString());
        }
        return false;
    }

    /// Whatever its namespace, which differs between the strict and transitional formats.
    std::string attribute(QStringView wanted) const {
        for (const QXmlStreamAttribute& entry : attributes()) {
            if (entry.name() == wanted) {
                return entry.value().toString().toStdString();
            }
        }
        return {};
    }

    int integer(QStringView wanted) const { return QByteArray::fromStdString(attribute(wanted)).toInt(); }

    /// The value or the runs of text inside an element, without formulas and phonetic guides.
    std::string textWithin(QStringView element) {
        QString text;
        formula_ = false;
        while (nextStart(element)) {
            if (name() == u"t" || name() == u"v") {
                text += readElementText();
            } else if (name() == u"rPh") {
                skipCurrentElement();
            } else if (name() == u"f") {
                formula_ = true;
            }
        }
        return unescaped(std::move(text)).toStdString();
    }

    /// Whether textWithin() last passed over a formula.
    bool sawFormula() const { return formula_; }

private:
    // A character that XML cannot hold is written as _x000D_, and an underscore that would look like that as _x005F_.
    static QString unescaped(QString text) {
        for (qsizetype at = 0; (at = text.indexOf(u"_x", at)) >= 0 && at + 6 < text.size(); ++at) {
            bool hexadecimal = false;
            const char16_t code = QStringView(text).sliced(at + 2, 4).toUShort(&hexadecimal, 16);
            if (hexadecimal && text[at + 6] == u'_') {
                text.replace(at, 7, QChar(code));
            }
        }
        return text.remove(u'\r').remove(QChar::Null);
    }

    bool empty_;
    bool formula_ = false;
};

} // namespace flingbn
