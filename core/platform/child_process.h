#pragma once

#include "core/base/task.h"

#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace flingbn {

/// Values on their way between two processes, taken out in the order in which they were put in.
class Packet {
public:
    Packet() = default;
    explicit Packet(std::string bytes) : bytes_(std::move(bytes)) {}

    const std::string& bytes() const { return bytes_; }

    template <typename T>
    Packet& put(T value) {
        static_assert(std::is_arithmetic_v<T> || std::is_enum_v<T>);
        bytes_.append(reinterpret_cast<const char*>(&value), sizeof(T));
        return *this;
    }
    Packet& putText(std::string_view text);
    template <typename T>
    Packet& putAll(const std::vector<T>& values) {
        return putText({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
    }

    /// Each throws an Error if the packet ends too soon.
    template <typename T>
    T take() {
        T value = {};
        next(sizeof(T)).copy(reinterpret_cast<char*>(&value), sizeof(T));
        return value;
    }
    std::string takeText() { return std::string(next(take<std::size_t>())); }
    template <typename T>
    std::vector<T> takeAll() {
        const std::string_view raw = next(take<std::size_t>());
        std::vector<T> values(raw.size() / sizeof(T));
        raw.copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(T));
        return values;
    }

private:
    std::string_view next(std::size_t count);

    std::string bytes_;
    std::size_t at_ = 0;
};

/// A copy of this process that answers questions about one file, so that a library which crashes, hangs or corrupts
/// memory on a damaged file takes only the copy with it. The copy has one thread, and ends with this object.
class ChildProcess {
public:
    /// `answer` runs only in the child. Its memory and its time on the processor are limited by the size of the file.
    ChildProcess(long long fileBytes, std::function<Packet(Packet&)> answer);
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;
    ~ChildProcess();

    /// Passes on an Error from `answer`, and throws one that calls the file damaged if the child has died.
    Packet ask(const Packet& question, const Task& task = {});

private:
    void end();

    std::function<Packet(Packet&)> answer_;
    std::mutex mutex_;
    int process_ = -1;
    int socket_ = -1;
};

} // namespace flingbn
