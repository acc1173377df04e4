#include "core/io/input_files.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/archive.h"
#include "core/io/byte_source.h"
#include "core/io/own_outputs.h"

#include <QTemporaryDir>
#include <fstream>
#include <map>
#include <set>

namespace flingbn {
namespace {

namespace fs = std::filesystem;

constexpr int deepestArchive = 4;

// Hidden files, an office program's lock files, and the parts of a BIDS data set that are not its raw data.
bool isClutter(const fs::path& path) {
    const std::string name = pathText(path.filename());
    std::error_code ignored;
    return name.starts_with('.') || name.starts_with("~$") || name == "__MACOSX" ||
           (isOneOf(name, {"derivatives", "sourcedata", "code", "stimuli"}) &&
            fs::exists(path.parent_path() / "dataset_description.json", ignored));
}

bool isProse(std::string_view path) {
    const std::string name = lowerCase(fileNameOf(path));
    return name.starts_with("readme") || name.starts_with("licen") || name.starts_with("sha256sums");
}

// A compressed file is judged by the name inside, so that an MRI scan is not unpacked only to be skipped.
bool mayHoldData(std::string_view path) {
    const bool compressed = isOneOf(extensionOf(path), {"gz", "bz2", "xz"});
    return !isProse(path) &&
           (isArchive(path) || formatOf(compressed ? path.substr(0, path.rfind('.')) : path) != FileFormat::Unknown);
}

// The header that goes with a file of samples or markers, or the path itself.
std::string headerFor(const std::string& path) {
    const std::string extension = extensionOf(path);
    if (const std::string folder = pathText(nativePath(path).parent_path()); formatOf(folder) == FileFormat::Mff) {
        return folder;
    }
    if (isOneOf(extension, {"eeg", "vmrk", "dat", "seg", "avg", "fdt"})) {
        const fs::path header = nativePath(path).replace_extension(extension == "fdt" ? ".set" : ".vhdr");
        if (std::error_code ignored; fs::exists(header, ignored)) {
            return pathText(header);
        }
        if (extension != "dat") {
            throw Error(path + " cannot be read without its header, " + pathText(header.filename()) + "." +
                        (isOneOf(extension, {"eeg", "avg"})
                             ? " If it is not from BrainVision but from Nihon Kohden or Neuroscan, export it as EDF."
                             : ""));
        }
    }
    return path;
}

// A member's name may not lead out of the folder that it is unpacked in.
fs::path safeRelativePath(const std::string& name) {
    fs::path path;
    for (const std::string_view part : words(name, "/\\:")) {
        if (part != "." && part != "..") {
            path /= nativePath(std::string(part));
        }
    }
    return path.empty() ? "unnamed" : path;
}

} // namespace

std::string InputFile::stem() const {
    const std::string_view own = fileNameOf(name);
    return std::string(own.substr(0, format == FileFormat::Uci ? own.find('.') : own.rfind('.')));
}

InputFiles::InputFiles(const std::vector<std::string>& paths, Journal& journal, const Task& task) {
    std::set<std::string> seen;
    for (const std::string& given : paths) {
        std::error_code failure;
        if (!fs::exists(nativePath(given), failure)) {
            throw Error(given + (failure ? " cannot be opened: " + failure.message() + "." : " does not exist."));
        }
        const bool folder = fs::is_directory(nativePath(given), failure);
        const std::string path =
            pathText(fs::absolute(nativePath(folder ? given : headerFor(given))).lexically_normal());
        const std::string bare = path.size() > 1 && path.ends_with('/') ? path.substr(0, path.size() - 1) : path;
        add(bare, bare, true, 0, task);
    }
    std::erase_if(files_, [&](const InputFile& file) { return !seen.insert(file.name).second; });
    if (files_.empty()) {
        files_ = firstRefusal_.empty() ? maybeText_ : files_;
        std::erase_if(skipped_, [](const std::string& name) { return extensionOf(name) == "asc"; });
    }
    if (files_.empty()) {
        throw Error(paths.empty()            ? "No file was given."
                    : !firstRefusal_.empty() ? firstRefusal_
                                             : "There is no table or recording in " + listText(paths, 3) + ".");
    }
    if (!brokenLinks_.empty()) {
        journal.notice("Skipped as links to files that are not in the archive: " + fullList(brokenLinks_) + ".");
    }
    if (!outputs_.empty()) {
        journal.notice("Skipped as this program's own outputs: " + fullList(outputs_) + ".");
    }
    keepOneKind(journal);
    shortenNames();
}

InputFiles::~InputFiles() = default;

void InputFiles::add(const std::string& path, const std::string& shown, bool named, int depth, const Task& task) {
    task.report(0, "Looking through the files");
    limits::require(files_.size(), limits::files, "files");
    const FileFormat format = formatOf(path);
    const std::string extension = extensionOf(path);
    const bool compressed = format != FileFormat::Uci && isOneOf(extension, {"gz", "bz2", "xz"});
    std::error_code ignored;
    const bool folder = fs::is_directory(nativePath(path), ignored);
    if (!named && !folder && namingFile(shown, [&] { return isOwnOutput(path); })) {
        outputs_.emplace_back(fileNameOf(shown));
    } else if (!refusalOf(path).empty() || (!folder && !named && !mayHoldData(path))) {
        addOther(path, shown, named);
    } else if (!fs::exists(nativePath(path), ignored)) {
        throw Error(shown +
                    " is a link to a file that is not there. If the data set came through DataLad or git-annex, "
                    "fetch its contents first.");
    } else if (folder && format != FileFormat::Mff) {
        addFolder(path, shown, depth, task);
    } else if (isArchive(path) || compressed) {
        if (depth == deepestArchive) {
            throw Error(shown + " is nested too deeply in other archives. Unpack it first.");
        }
        const std::string unpacked = namingFile(shown, [&] { return unpack(path, !isArchive(path), task); });
        const std::string bare = shown.substr(0, shown.size() - extension.size() - 1);
        add(unpacked, bare.ends_with(".tar") ? bare.substr(0, bare.size() - 4) : bare, named, depth + 1, task);
    } else {
        files_.push_back({path, shown, {}, format == FileFormat::Unknown ? FileFormat::Delimited : format, named});
    }
}

void InputFiles::addOther(const std::string& path, const std::string& shown, bool named) {
    const std::string refusal = refusalOf(path);
    if (named) {
        throw Error(shown + ": " + refusal);
    }
    if (!refusal.empty() && firstRefusal_.empty()) {
        firstRefusal_ = shown + ": " + refusal;
    }
    if (std::error_code ignored;
        isOneOf(extensionOf(path), {"dat", "asc"}) && fs::is_regular_file(nativePath(path), ignored)) {
        maybeText_.push_back({path, shown, {}, FileFormat::Delimited});
    }
    if (!isProse(path) && !isOneOf(extensionOf(path), {"eeg", "vmrk", "dat", "seg", "avg", "fdt", "json", "md"})) {
        skipped_.emplace_back(fileNameOf(shown));
    }
}

void InputFiles::addFolder(const std::string& path, const std::string& shown, int depth, const Task& task) {
    std::vector<std::string> names;
    std::error_code failure;
    for (const fs::directory_entry& entry : fs::directory_iterator(nativePath(path), failure)) {
        // A link to a folder above this one would never end.
        std::error_code ignored;
        const bool loops = entry.is_symlink(ignored) && entry.is_directory(ignored) &&
                           (pathText(fs::canonical(nativePath(path), ignored)) + "/")
                               .starts_with(pathText(fs::canonical(entry.path(), ignored) / ""));
        if (!loops && !isClutter(entry.path())) {
            names.push_back(pathText(entry.path().filename()));
        }
    }
    if (failure) {
        throw Error(shown + " cannot be opened: " + failure.message() + ".");
    }
    std::ranges::sort(names, naturalLess);
    for (const std::string& name : names) {
        add(pathText(nativePath(path) / nativePath(name)), std::string(shown).append("/").append(name), false, depth,
            task);
    }
}

std::string InputFiles::unpack(const std::string& path, bool oneFile, const Task& task) {
    if (!scratch_) {
        scratch_ = std::make_unique<QTemporaryDir>();
    }
    if (!scratch_->isValid()) {
        throw Error("There is no temporary folder to unpack it in.");
    }
    const fs::path folder = nativePath(scratch_->path().toStdString()) / std::to_string(++unpackedFiles_);
    const fs::path single = folder / nativePath(path).stem();
    fs::create_directories(folder);
    std::map<fs::path, fs::path> links;
    ArchiveReader reader(path, oneFile ? ArchiveReader::Kind::CompressedFile : ArchiveReader::Kind::Archive);
    while (const std::optional<std::string> name = reader.next()) {
        task.report(0, "Unpacking " + std::string(fileNameOf(path)));
        limits::require(++unpackedFiles_, limits::files, "files");
        limits::require(1.0 * unpackedBytes_ + reader.statedSize(), limits::unpackedBytes, "unpacked bytes");
        const fs::path target = oneFile ? single : folder / safeRelativePath(*name);
        std::error_code ignored;
        fs::create_directories(target.parent_path(), ignored);
        if (!reader.link().empty()) {
            const fs::path from = reader.linkIsSymbolic() ? safeRelativePath(*name).parent_path() : fs::path();
            links[target] = folder / safeRelativePath(pathText((from / nativePath(reader.link())).lexically_normal()));
            continue;
        }
        std::ofstream out(target, std::ios::binary);
        if (!oneFile && extensionOf(*name) == "gz" && !mayHoldData(*name)) {
            continue; // only its name is needed
        }
        const auto write = [&](std::string_view piece) {
            limits::require(unpackedBytes_ += std::ssize(piece), limits::unpackedBytes, "unpacked bytes");
            if (!(out << piece).flush()) {
                throw Error("Unpacking " + inQuotes(*name) + " failed. Is the disk with the temporary folder full?");
            }
        };
        reader.stream(write, task);
    }
    // A link becomes another name for its file, so none can lead out of the folder.
    const auto resolve = [](const auto& link) {
        std::error_code failure;
        fs::create_hard_link(link.second, link.first, failure);
        return !failure;
    };
    while (std::erase_if(links, resolve) > 0) {
        task.check();
    }
    for (const auto& [link, target] : links) {
        brokenLinks_.push_back(pathText(link.filename()));
    }
    return pathText(oneFile ? single : folder);
}

void InputFiles::keepOneKind(Journal& journal) {
    // Arrays that lie in a folder beside other data are usually someone's working files.
    if (!std::ranges::all_of(files_, holdsArrays, &InputFile::format)) {
        std::erase_if(files_, [&](const InputFile& file) {
            const bool aside = holdsArrays(file.format) && !file.named;
            skipped_.insert(skipped_.end(), aside ? 1 : 0, std::string(fileNameOf(file.name)));
            return aside;
        });
    }
    if (std::ranges::any_of(files_, isRecording, &InputFile::format)) {
        std::erase_if(files_, [&](const InputFile& file) {
            // BIDS tables are read with the recordings that they describe.
            if (!isRecording(file.format) && extensionOf(file.name) != "tsv") {
                skipped_.emplace_back(fileNameOf(file.name));
            }
            return !isRecording(file.format);
        });
    }
    if (!skipped_.empty()) {
        journal.notice("Skipped " + countText(std::ssize(skipped_), "file") +
                       " of another kind: " + fullList(skipped_) + ".");
    }
}

void InputFiles::shortenNames() {
    std::string common = files_.front().name;
    for (const InputFile& file : files_) {
        common.erase(std::ranges::mismatch(common, file.name).in1, common.end());
    }
    common.erase(common.rfind('/') + 1);
    const std::vector<std::string_view> above = words(common, "/");
    for (InputFile& file : files_) {
        file.name.erase(0, common.size());
        const std::size_t slash = file.name.find('/');
        file.folder =
            slash != std::string::npos ? file.name.substr(0, slash) : std::string(above.empty() ? "" : above.back());
    }
}

void FileNotices::add(const std::string& file, const std::vector<Message>& notices) {
    for (const Message& notice : notices) {
        const auto same = [&](const auto& entry) { return entry.first == notice; };
        if (const auto entry = std::ranges::find_if(filesByNotice_, same); entry != filesByNotice_.end()) {
            entry->second.push_back(file);
        } else {
            filesByNotice_.push_back({notice, {file}});
        }
    }
}

void FileNotices::flush(Journal& journal) const {
    for (const auto& [notice, files] : filesByNotice_) {
        journal.notice(listText(files, 3) + ": " + notice);
    }
}

} // namespace flingbn
