#pragma once

#include "core/data/curve_set.h"
#include "core/data/input_settings.h"

#include <QString>

// What the Import and Data pages share.
namespace flingbn {

class Document;

/// Reads and prepares the inputs in the background, and makes them the document's data.
void loadInto(Document& document, const InputSettings& settings);

/// The first file's name, and how many more there are.
QString inputsName(const InputSettings& settings);

/// A message with the variables that it mentions named as lists name them.
std::string withShownNames(const std::string& message, const std::vector<Variable>& variables);

/// A message of the readers without the command-line flags that it mentions in brackets.
QString withoutFlags(QString message);

} // namespace flingbn
