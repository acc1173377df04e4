#pragma once

#include <string>
#include <string_view>

namespace flingbn {

enum class FileFormat {
    Unknown,
    Delimited,
    Workbook,
    Spss,
    Stata,
    Sas,
    RData,
    Matlab,
    NumPy,
    Edf,
    BrainVision,
    Eeglab,
    Fif,
    Uci,
    Gdf,
    Neuroscan,
    EgiBinary,
    Mff,
    Xdf
};

constexpr bool isRecording(FileFormat format) {
    return format >= FileFormat::Matlab;
}

constexpr bool holdsArrays(FileFormat format) {
    return format == FileFormat::Matlab || format == FileFormat::NumPy;
}

std::string_view fileNameOf(std::string_view path);
/// In lower case, without the dot.
std::string extensionOf(std::string_view path);

/// These go by the name alone.
FileFormat formatOf(std::string_view path);
bool isArchive(std::string_view path);

/// For a known format that cannot be read, sentences that name it and say what to convert it to. Otherwise empty.
std::string refusalOf(std::string_view path);

} // namespace flingbn
