#pragma once

#include <functional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace flingbn::cli {

enum ExitStatus { Done = 0, Failed = 1, BadUsage = 2, Interrupted = 130 };

/// A flag or its value is wrong, whatever the files hold.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Declares one command's arguments. It keeps CLI11, which is slow to compile, within one source file.
/// The targets of its options must outlive the parse: hold them in a shared_ptr that the action captures.
class Verb {
public:
    /// What the command does once parsed. The token is stopped by Ctrl-C or a termination signal.
    using Action = std::function<ExitStatus(const std::stop_token&)>;

    Verb(CLI::App& command, Action& action) : command_(command), action_(action) {}

    /// One or more required positional arguments.
    void arguments(const std::string& name, std::vector<std::string>& target, const std::string& help);
    /// One required positional argument.
    void argument(const std::string& name, std::string& target, const std::string& help);
    void required(const std::string& flag, const std::string& valueName, std::string& target, const std::string& help);
    /// `take` is called for each use of the flag, and may throw a UsageError.
    void option(const std::string& flag, const std::string& valueName, std::function<void(const std::string&)> take,
                const std::string& help);
    void number(const std::string& flag, const std::string& valueName, std::function<void(double)> take,
                const std::string& help);
    void integer(const std::string& flag, const std::string& valueName, std::function<void(int)> take,
                 const std::string& help);
    void flag(const std::string& flag, std::function<void()> take, const std::string& help);
    void action(Action action) { action_ = std::move(action); }

private:
    CLI::App& command_;
    Action& action_;
};

struct VerbEntry {
    std::string name;
    std::string help;
    void (*declare)(Verb&);
};

/// Parses the command line, runs the chosen verb, prints any error and returns the exit status.
int dispatch(int argc, char** argv, const std::vector<VerbEntry>& verbs);

} // namespace flingbn::cli
