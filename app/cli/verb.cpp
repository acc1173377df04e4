#include "app/cli/verb.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/version.h"
#include "core/platform/system.h"

#include <CLI/CLI.hpp>
#include <atomic>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <csignal>
#include <iostream>
#include <thread>

namespace flingbn::cli {
namespace {

std::atomic<bool> interrupted = false;

/// Set a second after the first signal. Until then a further one is taken for its echo, as `timeout` sends.
std::atomic<bool> mayEnd = false;

// The first signal asks for a tidy stop; a later one ends the program.
void onSignal(int number) {
    interrupted = true;
    if (mayEnd) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

// A signal handler may not request a stop itself, so a thread passes it on.
ExitStatus runInterruptibly(const Verb::Action& action) {
    std::signal(SIGINT, onSignal);
    std::signal(SIGTERM, onSignal);
    onHangUp([](int) { interrupted = true; }); // A closing terminal does so twice.
    std::stop_source source;
    const std::jthread relay([&source](const std::stop_token& done) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        while (!done.stop_requested()) {
            if (std::condition_variable_any().wait_for(lock, done, std::chrono::milliseconds(50),
                                                       [] { return interrupted.load(); })) {
                source.request_stop();
                std::condition_variable_any().wait_for(lock, done, std::chrono::seconds(1), [] { return false; });
                mayEnd = !done.stop_requested();
                return;
            }
        }
    });
    return action(source.get_token());
}

int fail(const std::string& message, ExitStatus status) {
    std::cerr << "flingbn-cli: " << message << '\n';
    return status;
}

} // namespace

void Verb::arguments(const std::string& name, std::vector<std::string>& target, const std::string& help) {
    command_.add_option(name, target, help)->required()->type_name("");
}

void Verb::argument(const std::string& name, std::string& target, const std::string& help) {
    command_.add_option(name, target, help)->required()->type_name("");
}

void Verb::required(const std::string& flag, const std::string& valueName, std::string& target,
                    const std::string& help) {
    command_.add_option(flag, target, help)->required()->type_name(valueName);
}

void Verb::option(const std::string& flag, const std::string& valueName, std::function<void(const std::string&)> take,
                  const std::string& help) {
    const auto takeEach = [take = std::move(take)](const CLI::results_t& values) {
        std::ranges::for_each(values, take);
        return true;
    };
    command_.add_option(flag, takeEach, help)->type_name(valueName)->take_all();
}

void Verb::number(const std::string& flag, const std::string& valueName, std::function<void(double)> take,
                  const std::string& help) {
    const auto parse = [flag, take = std::move(take)](const std::string& text) {
        const std::optional<double> value = parseNumber(text);
        if (!value) {
            throw UsageError(flag + " takes a number, not \"" + text + "\".");
        }
        take(*value);
    };
    option(flag, valueName, parse, help);
}

void Verb::integer(const std::string& flag, const std::string& valueName, std::function<void(int)> take,
                   const std::string& help) {
    const auto narrow = [flag, take = std::move(take)](double value) {
        if (value != std::floor(value) || std::abs(value) > std::numeric_limits<int>::max()) {
            throw UsageError(flag + " takes a whole number up to 2147483647, not " + numberText(value) + ".");
        }
        take(static_cast<int>(value));
    };
    number(flag, valueName, narrow, help);
}

void Verb::flag(const std::string& flag, std::function<void()> take, const std::string& help) {
    command_.add_flag_callback(flag, std::move(take), help);
}

int dispatch(int argc, char** argv, const std::vector<VerbEntry>& verbs) {
    CLI::App app("Finds causal networks among curves, such as EEG channels or repeated clinical measurements.",
                 "flingbn-cli");
    std::vector<Verb::Action> actions(verbs.size());
    keepFreedMemory();
    try {
        app.set_version_flag("--version", "FLiNG-BN " + version());
        app.require_subcommand(1);
        for (std::size_t i = 0; i < verbs.size(); ++i) {
            Verb verb(*app.add_subcommand(verbs[i].name, verbs[i].help), actions[i]);
            verbs[i].declare(verb);
        }
        app.parse(argc, argv);
        const auto chosen = std::ranges::find(verbs, app.get_subcommands().front()->get_name(), &VerbEntry::name);
        return runInterruptibly(actions[chosen - verbs.begin()]);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? Done : BadUsage;
    } catch (const UsageError& error) {
        return fail(error.what(), BadUsage);
    } catch (const Cancelled& stop) {
        return fail(stop.what(), Interrupted);
    } catch (const std::bad_alloc&) {
        return fail("There is not enough memory for these data.", Failed);
    } catch (const std::exception& error) {
        return fail(error.what(), Failed);
    }
}

} // namespace flingbn::cli
