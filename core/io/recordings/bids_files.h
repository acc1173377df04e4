#pragma once

#include <filesystem>
#include <string>
#include <vector>

class QJsonObject;

// Which files of a BIDS data set describe a given one, by the standard's inheritance principle.
namespace flingbn {

/// The files ending in `suffix`, in the folder of `path` or above it, whose names have no entity that its own lacks:
/// one for each folder, the nearest first. Electrodes may be in any space.
std::vector<std::filesystem::path> bidsSidecars(const std::string& path, std::string_view suffix);

/// What those files say together, if they are JSON. For each key the nearest decides.
QJsonObject bidsMetadata(const std::string& path, std::string_view suffix);

} // namespace flingbn
