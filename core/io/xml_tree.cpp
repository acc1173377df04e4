#include "core/io/xml_tree.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

#include <QXmlStreamReader>
#include <algorithm>
#include <cmath>

namespace flingbn {

std::vector<const XmlElement*> XmlElement::all(std::string_view wanted) const {
    std::vector<const XmlElement*> found;
    for (const XmlElement& child : children) {
        const std::vector<const XmlElement*> within = child.name == wanted ? std::vector{&child} : child.all(wanted);
        found.insert(found.end(), within.begin(), within.end());
    }
    return found;
}

std::string XmlElement::textOf(std::string_view child) const {
    const auto found = std::ranges::find(children, child, &XmlElement::name);
    return found == children.end() ? "" : found->text;
}

double XmlElement::numberOf(std::string_view child) const {
    return parseNumber(textOf(child)).value_or(NAN);
}

XmlElement parseXml(std::string_view bytes) {
    constexpr std::size_t deepest = 64;
    QXmlStreamReader xml(QByteArrayView(bytes).toByteArray());
    std::vector<XmlElement> open(1);
    while (!xml.atEnd() && open.size() < deepest) {
        if (xml.readNext() == QXmlStreamReader::StartElement) {
            open.push_back({xml.name().toString().toStdString()});
            for (const QXmlStreamAttribute& attribute : xml.attributes()) {
                open.back().attributes[attribute.name().toString().toStdString()] =
                    attribute.value().toString().toStdString();
            }
        } else if (xml.isCharacters()) {
            open.back().text += xml.text().toString().toStdString();
        } else if (xml.isEndElement()) {
            XmlElement closed = std::move(open.back());
            open.pop_back();
            closed.text = std::string(trimmed(closed.text));
            if (open.size() == 1) {
                return closed;
            }
            open.back().children.push_back(std::move(closed));
        }
    }
    throw Error("A description within it is not well-formed XML. It is damaged.");
}

} // namespace flingbn
