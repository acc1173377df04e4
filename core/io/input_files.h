#pragma once

#include "core/base/journal.h"
#include "core/base/task.h"
#include "core/io/file_formats.h"

#include <memory>
#include <string>
#include <vector>

class QTemporaryDir;

namespace flingbn {

struct InputFile {
    std::string path;   ///< Where it can be opened, which is a temporary folder if it came from an archive.
    std::string name;   ///< For the user: its name, after as many folders as tell the inputs apart.
    std::string folder; ///< The first folder of `name`, or else the one that holds the file.
    FileFormat format = FileFormat::Unknown;
    bool named = false; ///< Whether the user gave this very file, and not a folder or archive that holds it.

    /// The file's own name without its extensions.
    std::string stem() const;
};

/// The data files among some files, folders and archives: all recordings, or else all tables. What was unpacked is
/// deleted with this object.
class InputFiles {
public:
    InputFiles(const std::vector<std::string>& paths, Journal& journal, const Task& task);
    ~InputFiles();

    const std::vector<InputFile>& files() const { return files_; }

private:
    void add(const std::string& path, const std::string& shown, bool named, int depth, const Task& task);
    void addFolder(const std::string& path, const std::string& shown, int depth, const Task& task);
    void addOther(const std::string& path, const std::string& shown, bool named);
    std::string unpack(const std::string& path, bool oneFile, const Task& task);
    void keepOneKind(Journal& journal);
    void shortenNames();

    std::vector<InputFile> files_;
    std::vector<InputFile>
        maybeText_; ///< With an extension that could be anything, and read only if nothing else is there.
    std::vector<std::string> skipped_;
    std::vector<std::string> brokenLinks_;
    std::vector<std::string> outputs_;
    std::string firstRefusal_;
    std::unique_ptr<QTemporaryDir> scratch_;
    long long unpackedBytes_ = 0;
    long long unpackedFiles_ = 0;
};

/// Collects what readers say about files, so that what holds for 200 of them is said once.
class FileNotices {
public:
    void add(const std::string& file, const std::vector<Message>& notices);
    void flush(Journal& journal) const;

private:
    std::vector<std::pair<Message, std::vector<std::string>>> filesByNotice_;
};

} // namespace flingbn
