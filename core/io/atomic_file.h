#pragma once

#include <memory>
#include <string>
#include <string_view>

class QSaveFile;

namespace flingbn {

/// A file that replaces `path` whole, or not at all: until commit() an earlier file of that name is untouched.
/// Every failure is an Error that names the file, the cause and a remedy.
class AtomicFile {
public:
    explicit AtomicFile(const std::string& path);
    ~AtomicFile();
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;

    void write(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail() const;

    std::string path_;
    std::unique_ptr<QSaveFile> file_;
};

void writeFileAtomically(const std::string& path, std::string_view bytes);

/// Creates the folder if need be and proves that it takes files, so that long work does not end in a failed save.
void prepareOutputFolder(const std::string& path);

} // namespace flingbn
