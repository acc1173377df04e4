#pragma once

#include "core/base/message.h"

#include <memory>
#include <stdexcept>
#include <string>

namespace flingbn {

/// Bad input or a failed operation. Its message is shown to the user: it names the cause and, if it can, a remedy.
/// what() is the command line's form of it.
class Error : public std::runtime_error {
public:
    explicit Error(Message message);
    const Message& message() const { return *message_; }

private:
    std::shared_ptr<const Message> message_; ///< Shared, since copying an exception must not throw.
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
        throw Error(name + ": " + error.message());
    }
}

} // namespace flingbn
