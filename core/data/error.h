#pragma once

#include <stdexcept>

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

} // namespace flingbn
