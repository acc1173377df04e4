#include "tests/support/paths.h"

#include <QCoreApplication>
#include <filesystem>

namespace flingbn::test {

std::string sharedData(const std::string& relativePath) {
    const std::filesystem::path path = std::filesystem::absolute("../shared/data/" + relativePath).lexically_normal();
    return std::filesystem::exists(path) ? path.string() : std::string();
}

std::string fixture(const std::string& relativePath) {
    return std::filesystem::absolute("tests/fixtures/" + relativePath).string();
}

std::string program(const std::string& name) {
    return QCoreApplication::applicationDirPath().toStdString() + "/../bin/" + name;
}

} // namespace flingbn::test
