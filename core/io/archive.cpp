#include "core/io/archive.h"

#include "core/base/limits.h"
#include "core/io/byte_source.h"
#include "core/io/text_decoding.h"
#include "core/platform/system.h"

#include <archive.h>
#include <archive_entry.h>
#include <vector>

namespace flingbn {
namespace {

constexpr std::size_t blockSize = 1 << 16;

} // namespace

ArchiveReader::ArchiveReader(const std::string& path, Kind kind) : archive_(archive_read_new(), archive_read_free) {
    archive_read_support_filter_gzip(archive_.get());
    archive_read_support_filter_bzip2(archive_.get());
    archive_read_support_filter_xz(archive_.get());
    if (kind == Kind::Archive) {
        archive_read_support_format_zip(archive_.get());
        archive_read_support_format_tar(archive_.get());
    } else {
        archive_read_support_format_raw(archive_.get());
        archive_read_support_format_empty(archive_.get());
    }
#ifdef _WIN32
    const int status = archive_read_open_filename_w(archive_.get(), nativePath(path).c_str(), blockSize);
#else
    const int status = archive_read_open_filename(archive_.get(), path.c_str(), blockSize);
#endif
    if (status != ARCHIVE_OK) {
        fail();
    }
}

void ArchiveReader::fail() const {
    const char* const reason = archive_error_string(archive_.get());
    throw Error("The file cannot be unpacked (" + decodeLabel(reason != nullptr ? reason : "it is damaged") + ").");
}

std::optional<std::string> ArchiveReader::next() {
    const Utf8Locale names; // libarchive loses the names that the thread's character set cannot express
    for (archive_entry* entry = nullptr;;) {
        const int status = archive_read_next_header(archive_.get(), &entry);
        if (status == ARCHIVE_EOF) {
            return std::nullopt;
        }
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
            fail();
        }
        const char* const symbolic = archive_entry_symlink(entry);
        const char* const link = symbolic != nullptr ? symbolic : archive_entry_hardlink(entry);
        if (archive_entry_filetype(entry) == AE_IFREG || link != nullptr) {
            link_ = decodeLabel(link != nullptr ? link : "");
            linkIsSymbolic_ = symbolic != nullptr;
            statedSize_ = archive_entry_size(entry);
            const char* const name = archive_entry_pathname(entry);
            const bool zip = (archive_format(archive_.get()) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_ZIP;
            return composedText(decodeLabel(name != nullptr ? name : "", zip ? "CP437" : "WINDOWS-1252"));
        }
    }
}

void ArchiveReader::stream(const std::function<void(std::string_view)>& take, const Task& task) {
    std::vector<char> block(blockSize);
    while (const auto count = archive_read_data(archive_.get(), block.data(), block.size())) {
        if (count < 0) {
            fail();
        }
        task.check();
        take({block.data(), static_cast<std::size_t>(count)});
    }
}

std::string ArchiveReader::readAll(const Task& task) {
    limits::require(statedSize_, limits::wholeFileBytes, "bytes in the unpacked file");
    std::string bytes;
    const auto append = [&](std::string_view piece) {
        limits::require(bytes.size() + piece.size(), limits::wholeFileBytes, "bytes in the unpacked file");
        bytes += piece;
    };
    stream(append, task);
    return bytes;
}

std::string readPlainOrGzipped(const std::string& path, const Task& task) {
    const ByteSource source = ByteSource::ofFile(path);
    if (source.size() < 2 || source.read(0, 2) != "\x1F\x8B") {
        return source.readAll();
    }
    ArchiveReader reader(path, ArchiveReader::Kind::CompressedFile);
    return reader.next() ? reader.readAll(task) : std::string();
}

} // namespace flingbn
