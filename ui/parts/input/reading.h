#pragma once

#include "core/data/input_settings.h"

#include <QString>

// What the Import and Data pages share.
namespace flingbn {

class Document;
struct DataSet;
struct Task;

DataSet readDataSet(const InputSettings& settings, const Task& task);

/// Reads and prepares the inputs in the background, and makes them the document's data.
void loadInto(Document& document, const InputSettings& settings);

/// The first file's name, and how many more there are.
QString inputsName(const InputSettings& settings);

} // namespace flingbn
