#pragma once

#include <stdexcept>
#include <string>

namespace flingbn {

/// Bad input or a failed operation. what() is shown to the user as it stands: it names the cause and, if it can, a
/// remedy.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Unwinds work that the user stopped. It is not an Error, because nothing went wrong.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "Stopped."; }
};

/// Runs `work`, and puts the file's name before any Error that it throws.
template <typename Work>
auto namingFile(const std::string& name, const Work& work) {
    try {
        return work();
    } catch (const Error& error) {
        throw Error(name + ": " + error.what());
    }
}

} // namespace flingbn
