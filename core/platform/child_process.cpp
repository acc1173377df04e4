#include "core/platform/child_process.h"

#include "core/base/limits.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <optional>
#include <system_error>
#include <utility>

#ifndef _WIN32
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace flingbn {

constexpr const char* damagedFile = "The file is damaged: the library that reads this format failed on it.";

Packet& Packet::putText(std::string_view text) {
    put(text.size()).bytes_.append(text);
    return *this;
}

std::string_view Packet::next(std::size_t count) {
    if (count > bytes_.size() - at_) {
        throw Error(damagedFile);
    }
    return std::string_view(bytes_).substr(std::exchange(at_, at_ + count), count);
}

#ifdef _WIN32
static std::mutex libraryMutex;

// Windows cannot copy a process, so there the libraries run in this one, and one at a time.
ChildProcess::ChildProcess(long long /*fileBytes*/, std::function<Packet(Packet&)> answer)
    : answer_(std::move(answer)) {}

ChildProcess::~ChildProcess() {
    const std::scoped_lock lock(libraryMutex);
    answer_ = {};
}

Packet ChildProcess::ask(const Packet& question, const Task& /*task*/) {
    const std::scoped_lock lock(libraryMutex);
    Packet own = question;
    return answer_(own);
}
#else
namespace {

enum class Reply : char { Answer, Refusal };

bool sendAll(int socket, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t sent = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) {
            return false;
        }
        bytes.remove_prefix(std::max<ssize_t>(sent, 0));
    }
    return true;
}

bool sendPacket(int socket, Reply kind, const Packet& packet) {
    return sendAll(socket, Packet().put(kind).putText(packet.bytes()).bytes());
}

// Nothing if the other end has closed, or the task was stopped.
std::optional<std::string> receiveBytes(int socket, std::size_t count, const Task& task) {
    std::string bytes(count, '\0');
    for (std::size_t at = 0; at < count;) {
        if (task.stop.stop_requested()) {
            return std::nullopt;
        }
        if (pollfd waiting = {socket, POLLIN, 0}; poll(&waiting, 1, task.stop.stop_possible() ? 100 : -1) <= 0) {
            continue;
        }
        const ssize_t received = recv(socket, &bytes[at], count - at, 0);
        if (received == 0 || (received < 0 && errno != EINTR)) {
            return std::nullopt;
        }
        at += std::max<ssize_t>(received, 0);
    }
    return bytes;
}

std::optional<std::pair<Reply, Packet>> receivePacket(int socket, const Task& task) {
    std::optional<std::string> bytes = receiveBytes(socket, sizeof(Reply) + sizeof(std::size_t), task);
    if (!bytes) {
        return std::nullopt;
    }
    Packet head(std::move(*bytes));
    const auto kind = head.take<Reply>();
    const auto size = head.take<std::size_t>();
    bytes = size <= limits::wholeFileBytes ? receiveBytes(socket, size, task) : std::nullopt;
    return bytes ? std::optional(std::pair(kind, Packet(std::move(*bytes)))) : std::nullopt;
}

// The child keeps nothing of its parent's open, so that it ends when the parent does, and it dies without a word.
void detachChild(int socket, long long fileBytes) {
    const int nowhere = open("/dev/null", O_RDWR);
    for (int file = 0; file < 4096; ++file) {
        if (file != socket && file != nowhere) {
            file <= STDERR_FILENO ? dup2(nowhere, file) : close(file);
        }
    }
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
        static_cast<void>(std::signal(fault, SIG_DFL));
    }
    const auto seconds = static_cast<rlim_t>(10 + fileBytes / 100'000);
    const rlimit patience = {seconds, seconds};
    const rlimit none = {0, 0};
    setrlimit(RLIMIT_CPU, &patience);
    setrlimit(RLIMIT_CORE, &none);
    // A damaged size must not fill the machine's memory. Only Linux says how much the copy starts with.
    if (rlim_t pages = 0; std::ifstream("/proc/self/statm") >> pages) {
        const rlim_t bytes = pages * sysconf(_SC_PAGESIZE) + 500'000'000 + 1000 * fileBytes;
        const rlimit room = {bytes, bytes};
        setrlimit(RLIMIT_AS, &room);
    }
}

[[noreturn]] void serve(int socket, const std::function<Packet(Packet&)>& answer) {
    try {
        while (auto question = receivePacket(socket, {})) {
            try {
                sendPacket(socket, Reply::Answer, answer(question->second));
            } catch (const Error& error) {
                sendPacket(socket, Reply::Refusal, Packet().putText(error.what()).putAll(error.message().hints()));
            }
        }
    } catch (...) {
        _exit(1);
    }
    _exit(0); // the parent's files and buffers are not the child's to clean up
}

} // namespace

ChildProcess::ChildProcess(long long fileBytes, std::function<Packet(Packet&)> answer) : answer_(std::move(answer)) {
    std::array<int, 2> ends = {-1, -1};
    process_ = socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) == 0 ? fork() : -1;
    if (process_ == 0) {
        detachChild(ends[1], fileBytes);
        serve(ends[1], answer_);
    }
    const int cause = errno;
    close(ends[1]);
    socket_ = ends[0];
    if (process_ < 0) {
        close(socket_);
        throw Error("No process could be started to read it: " + std::generic_category().message(cause) + ".");
    }
    fcntl(socket_, F_SETFD, FD_CLOEXEC);
}

ChildProcess::~ChildProcess() {
    end();
}

void ChildProcess::end() {
    if (process_ > 0) {
        close(socket_);
        kill(process_, SIGKILL);
        while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
        }
        process_ = -1;
    }
}

Packet ChildProcess::ask(const Packet& question, const Task& task) {
    const std::scoped_lock lock(mutex_);
    auto reply =
        process_ > 0 && sendPacket(socket_, Reply::Answer, question) ? receivePacket(socket_, task) : std::nullopt;
    if (!reply) {
        end();
        task.check();
        throw Error(damagedFile);
    }
    if (reply->first != Reply::Answer) {
        std::string text = reply->second.takeText();
        throw Error(Message(std::move(text), reply->second.takeAll<Message::Hint>()));
    }
    return std::move(reply->second);
}
#endif

} // namespace flingbn
