#include "core/analysis/analysis_file.h"

#include "core/analysis/analysis_manifest.h"
#include "core/io/atomic_file.h"

#include <QFile>
#include <array>
#include <zlib.h>

namespace flingbn {
namespace {

constexpr std::array<char, 8> signature = {'\x89', 'F', 'L', 'I', 'N', 'G', 'B', 'N'};
constexpr std::uint32_t formatVersion = 5;
constexpr std::size_t blockSize = 1 << 20;

struct Header {
    std::array<char, 8> mark = {};
    std::uint32_t version = 0;
    std::uint32_t unused = 0;
    std::uint64_t manifestSize = 0;
    std::uint64_t storeSize = 0;
};
static_assert(sizeof(Header) == 32);

using Checksum = std::uint32_t;

template <typename T>
std::string_view bytesOf(const T& value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

Checksum extended(Checksum sum, std::string_view bytes) {
    return bytes.empty() ? sum : crc32_z(sum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

/// Writes in blocks, summing each while it is still in the cache.
class SummedFile {
public:
    SummedFile(const std::string& path, double size, const Task& task) : file_(path), size_(size), task_(task) {
        block_.reserve(blockSize);
    }

    void write(std::string_view bytes) {
        while (!bytes.empty()) {
            const std::size_t taken = std::min(bytes.size(), blockSize - block_.size());
            block_.append(bytes.substr(0, taken));
            bytes.remove_prefix(taken);
            if (block_.size() == blockSize) {
                flush();
            }
        }
    }

    void commit() {
        flush();
        file_.write(bytesOf(sum_));
        file_.commit();
    }

private:
    void flush() {
        sum_ = extended(sum_, block_);
        file_.write(block_);
        written_ += static_cast<double>(block_.size());
        block_.clear();
        task_.report(written_ / size_, "Saving");
    }

    AtomicFile file_;
    double size_;
    const Task& task_;
    std::string block_;
    Checksum sum_ = 0;
    double written_ = 0;
};

Header headerOf(QFile& file) {
    Header header;
    file.read(reinterpret_cast<char*>(&header), sizeof header);
    return header;
}

std::string checkedBody(QFile& file, const Header& header, const Task& task) {
    const auto size = static_cast<std::uint64_t>(file.size());
    if (header.manifestSize > size || header.storeSize > size ||
        sizeof header + header.manifestSize + header.storeSize + sizeof(Checksum) != size) {
        throw Error("Its length is wrong, as after a copy that was cut short.");
    }
    std::string body(header.manifestSize + header.storeSize, '\0');
    Checksum sum = extended(0, bytesOf(header));
    for (std::size_t done = 0; done < body.size(); done += blockSize) {
        task.report(static_cast<double>(done) / static_cast<double>(body.size()), "Opening the analysis");
        const auto wanted = static_cast<qint64>(std::min(blockSize, body.size() - done));
        if (file.read(body.data() + done, wanted) != wanted) {
            throw Error(file.errorString().toStdString() + ".");
        }
        sum = extended(sum, std::string_view(body).substr(done, wanted));
    }
    if (file.read(sizeof sum).toStdString() != bytesOf(sum)) {
        throw Error("Its contents have changed since it was saved.");
    }
    return body;
}

} // namespace

void writeAnalysis(const std::string& path, const Analysis& analysis, const Task& task) {
    ArrayWriter arrays;
    const std::string manifest = storeAnalysis(analysis, arrays).text(false);
    const Header header{signature, formatVersion, 0, manifest.size(), static_cast<std::uint64_t>(arrays.size())};
    SummedFile file(path, static_cast<double>(sizeof header + header.manifestSize + header.storeSize), task);
    file.write(bytesOf(header));
    file.write(manifest);
    for (const std::string_view piece : arrays.pieces()) {
        file.write(piece);
    }
    file.commit();
}

Analysis readAnalysis(const std::string& path, const Task& task) {
    const std::string named = "\"" + path + "\"";
    QFile file(QString::fromStdString(path));
    if (!file.open(QIODevice::ReadOnly)) {
        throw Error("Cannot open " + named + ": " + file.errorString().toStdString() + ".");
    }
    const Header header = headerOf(file);
    if (header.mark != signature) {
        throw Error(named + (file.size() == 0 ? " is empty." : " is not a FLiNG-BN analysis."));
    }
    if (header.version > formatVersion) {
        throw Error(named + " was saved by a newer FLiNG-BN, in format " + std::to_string(header.version) +
                    "; this one reads format " + std::to_string(formatVersion) + ". Update the program to open it.");
    }
    try {
        const std::string body = checkedBody(file, header, task);
        const std::string_view view = body;
        return restoreAnalysis(Json::parse(view.substr(0, header.manifestSize)), view.substr(header.manifestSize));
    } catch (const Error& error) {
        throw Error(named + " is damaged. " + error.message() + " Use a backup, or copy the file again.");
    }
}

bool isAnalysisFile(const std::string& path) {
    QFile file(QString::fromStdString(path));
    // A pipe has no size, and would lose the bytes that were looked at.
    return file.fileName().endsWith(".flingbn", Qt::CaseInsensitive) ||
           (file.size() > 0 && file.open(QIODevice::ReadOnly) && headerOf(file).mark == signature);
}

} // namespace flingbn
