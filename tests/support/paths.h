#pragma once

#include <string>

// Tests run from the project's root, as CTest arranges.
namespace flingbn::test {

/// A file under ../shared/data, or an empty string where it is absent: the test should then skip.
std::string sharedData(const std::string& relativePath);

/// A file under tests/fixtures.
std::string fixture(const std::string& relativePath);

/// A program of this build, such as "flingbn-cli". Needs a QCoreApplication.
std::string program(const std::string& name);

} // namespace flingbn::test
