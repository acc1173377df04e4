#pragma once

#include <map>
#include <string>
#include <vector>

namespace flingbn {

/// An element of a small XML document, without its namespace.
struct XmlElement {
    std::string name;
    std::string text; ///< Trimmed.
    std::map<std::string, std::string> attributes;
    std::vector<XmlElement> children;

    /// Every element of that name within this one, at any depth.
    std::vector<const XmlElement*> all(std::string_view wanted) const;
    /// The text of the first child of that name, or nothing.
    std::string textOf(std::string_view child) const;
    /// The same as a number, or NaN.
    double numberOf(std::string_view child) const;
};

/// The root element. Throws an Error if the document is not well formed.
XmlElement parseXml(std::string_view bytes);

} // namespace flingbn
