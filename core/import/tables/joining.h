#pragma once

#include "core/data/input_settings.h"
#include "core/data/table.h"
#include "core/io/input_files.h"

namespace flingbn {

/// A file's or a sheet's table.
struct Piece {
    Table table;
    InputFile file;
    std::string sheet;   ///< Empty unless several of the file's were read.
    bool joined = false; ///< Whether the user gave it as a table of subjects.
};

/// The column that the settings or its header mark as the subjects' ids, or -1.
int idColumn(const Table& table, const InputSettings& settings);

/// For a table whose headers do not tell: the one column that holds most of these ids, once each. Otherwise throws an
/// Error.
int columnHolding(const Table& details, const std::vector<std::string>& ids);

bool hasOneRowEach(const Table& table, int idColumn);

/// Removes and returns the pieces that describe subjects: they have a row for each, and mostly columns that no other
/// has.
std::vector<Piece> takeSubjectTables(std::vector<Piece>& pieces, const InputSettings& settings);

/// Adds the columns of `details` to each row with the same id. Throws an Error if no id is shared.
void joinById(Table& table, const Table& details, const InputSettings& settings, Journal& journal);

} // namespace flingbn
