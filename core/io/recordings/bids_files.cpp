#include "core/io/recordings/bids_files.h"

#include "core/base/text.h"
#include "core/io/byte_source.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <algorithm>

namespace flingbn {

namespace fs = std::filesystem;

std::vector<fs::path> bidsSidecars(const std::string& path, std::string_view suffix) {
    const std::string stem = pathText(nativePath(path).stem());
    const std::vector<std::string_view> entities = split(stem, '_');
    const bool anySpace = suffix == "electrodes.tsv";
    const auto shared = [&](std::string_view entity) {
        return (anySpace && entity.starts_with("space-")) || std::ranges::find(entities, entity) != entities.end();
    };
    const auto rank = [](const fs::path& sidecar) { return std::pair(sidecar.native().size(), sidecar); };
    std::vector<fs::path> found;
    std::error_code ignored;
    fs::path folder = fs::absolute(nativePath(path), ignored).parent_path();
    bool top = false;
    for (int level = 0; level < 4 && !top; ++level, folder = folder.parent_path()) {
        top = fs::exists(folder / "dataset_description.json", ignored);
        fs::path best;
        for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
            const std::string name = pathText(entry.path().filename());
            const std::vector<std::string_view> own = split(name, '_');
            // A name without entities could be anything, unless it is known to be in the data set.
            const bool known = own.size() > 1 || top || (level == 0 && entities.size() == 1);
            if (known && own.back() == suffix && std::all_of(own.begin(), own.end() - 1, shared) &&
                rank(entry.path()) > rank(best)) {
                best = entry.path();
            }
        }
        if (!best.empty()) {
            found.push_back(best);
        }
    }
    return found;
}

QJsonObject bidsMetadata(const std::string& path, std::string_view suffix) {
    QJsonObject all;
    for (const fs::path& sidecar : bidsSidecars(path, suffix)) {
        if (std::error_code ignored; !fs::is_regular_file(sidecar, ignored)) {
            continue;
        }
        const std::string bytes = ByteSource::ofFile(pathText(sidecar)).readAll();
        const QJsonObject own = QJsonDocument::fromJson(QByteArray::fromStdString(bytes)).object();
        for (const QString& key : own.keys()) {
            if (!all.contains(key)) {
                all.insert(key, own.value(key));
            }
        }
    }
    return all;
}

} // namespace flingbn
