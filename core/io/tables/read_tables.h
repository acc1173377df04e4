#pragma once

#include "core/io/input_files.h"
#include "core/io/tables/book.h"

namespace flingbn {

/// The sheets of a workbook or R file, or one without a name for any other table. The settings must outlive it.
Book openBook(const InputFile& file, const InputSettings& settings, const Task& task);

/// The sheet of that name, or for an empty name the largest visible one.
const Book::Sheet& chosenSheet(const Book& book, const std::string& name);

} // namespace flingbn
