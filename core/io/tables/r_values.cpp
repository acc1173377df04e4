#include "core/io/tables/r_values.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/io/byte_source.h"
#include "core/io/text_decoding.h"

#include <cmath>
#include <cstdint>
#include <utility>

namespace flingbn {
namespace {

enum class RType {
    Symbol = 1,
    Pair = 2,
    Closure = 3,
    Environment = 4,
    Promise = 5,
    Call = 6,
    Special = 7,
    Builtin = 8,
    Letters = 9,
    Logical = 10,
    Integer = 13,
    Real = 14,
    Complex = 15,
    Strings = 16,
    Dots = 17,
    List = 19,
    Expression = 20,
    ByteCode = 21,
    Pointer = 22,
    WeakReference = 23,
    Raw = 24,
    Object = 25,
    Compact = 238,
    AttributedPair = 239,
    AttributedCall = 240,
    SharedUse = 243,
    SharedCode = 244,
    Persistent = 247,
    Package = 248,
    Namespace = 249,
    Reference = 255
};

[[noreturn]] void refuseRFile() {
    throw Error("The R file is damaged, or was not copied completely.");
}

class RReader {
public:
    RReader(std::string bytes, std::endian order, long long at, const Task& task)
        : file_(std::move(bytes), order), at_(at), task_(task) {}

    RValue read() {
        const int version = integer();
        bytes(8); // the versions of R that wrote it and that can read it
        if (version == 3) {
            bytes(integer()); // the writer's encoding
        } else if (version != 2) {
            refuseRFile();
        }
        return item(0);
    }

private:
    std::string_view bytes(long long count) {
        if (count < 0 || count > file_.size() - at_) {
            refuseRFile();
        }
        return file_.raw(std::exchange(at_, at_ + count), count);
    }

    template <typename T>
    T next() {
        bytes(sizeof(T));
        return file_.at<T>(at_ - static_cast<long long>(sizeof(T)));
    }

    int integer() { return next<std::int32_t>(); }

    // Longer vectors than an int can count are far beyond any table.
    int length(int bytesEach) {
        const int count = integer();
        if (count < 0 || 1LL * count * bytesEach > file_.size() - at_) {
            refuseRFile();
        }
        return count;
    }

    static RType typeOf(int flags) { return static_cast<RType>(flags & 0xFF); }
    static bool hasAttributes(int flags) { return (flags & 0x200) != 0; }

    static bool isPair(RType type) {
        using enum RType;
        return type == Pair || type == Closure || type == Promise || type == Call || type == Dots;
    }

    void descend(int depth) const {
        task_.check();
        limits::require(depth, 400, "levels within one R value");
    }

    void skip(int count, int depth) {
        for (int i = 0; i < count; ++i) {
            item(depth + 1);
        }
    }

    RValue item(int depth) { return item(integer(), depth); }

    RValue item(int flags, int depth) {
        using enum RType;
        descend(depth);
        const RType type = typeOf(flags);
        if (isPair(type)) {
            return pairs(flags, depth);
        }
        switch (type) {
        case Reference: {
            const std::size_t index = (flags >> 8 != 0 ? flags >> 8 : integer()) - std::size_t(1);
            return index < symbols_.size() ? RValue{symbols_[index]} : (refuseRFile(), RValue());
        }
        case Symbol:
            symbols_.push_back(letters().substr(0, 256));
            return {symbols_.back()};
        case Persistent:
        case Package:
        case Namespace:
            integer();
            skip(length(4), depth);
            symbols_.emplace_back();
            return {};
        case Environment:
            integer();
            symbols_.emplace_back();
            skip(4, depth);
            return {};
        case Compact:
            return compact(depth);
        default:
            break;
        }
        if (type > AttributedCall) { // NULL, the global environment and other constants
            return {};
        }
        RValue value = contents(type, depth);
        if (hasAttributes(flags)) {
            value.attributes = item(depth + 1).items;
        }
        return value;
    }

    // The end of the chain is NULL, or else one more item.
    RValue pairs(int flags, int depth) {
        RValue chain;
        for (; isPair(typeOf(flags)); flags = integer()) {
            skip(hasAttributes(flags) ? 1 : 0, depth);
            std::string tag = (flags & 0x400) != 0 ? item(depth + 1).name : "";
            chain.items.push_back(item(depth + 1));
            chain.items.back().name = tag.empty() ? chain.items.back().name : std::move(tag);
        }
        item(flags, depth + 1);
        return chain;
    }

    std::string letters() {
        if (typeOf(integer()) != RType::Letters) {
            refuseRFile();
        }
        return characters();
    }

    std::string characters() {
        const int count = integer();
        return count == -1 ? "" : composedText(decodeLabel(bytes(count)));
    }

    RValue contents(RType type, int depth) {
        using enum RType;
        RValue value;
        if (type == Logical || type == Integer) {
            value.numbers.resize(length(4));
            std::ranges::generate(value.numbers, [&] {
                const int number = integer();
                return number == INT32_MIN ? NAN : 1.0 * number;
            });
        } else if (type == Real) {
            value.numbers.resize(length(8));
            std::ranges::generate(value.numbers, [&] { return next<double>(); });
        } else if (type == Strings) {
            value.texts.resize(length(8));
            std::ranges::generate(value.texts, [&] { return letters(); });
        } else if (type == List || type == Expression) {
            for (int count = length(4); count > 0; --count) {
                value.items.push_back(item(depth + 1));
            }
        } else if (type == Letters) {
            characters();
        } else if (type == Complex || type == Raw || type == Special || type == Builtin) {
            bytes((type == Complex ? 16LL : 1LL) * length(1));
        } else if (type == Pointer || type == WeakReference) {
            symbols_.emplace_back();
            skip(type == Pointer ? 2 : 0, depth);
        } else if (type == ByteCode) {
            integer();
            skipByteCode(depth + 1);
        } else if (type != Object) {
            refuseRFile();
        }
        return value;
    }

    // 1:n, a sorted vector and numbers turned into text each have a form of their own.
    RValue compact(int depth) {
        const RValue about = item(depth + 1);
        RValue state = item(depth + 1);
        const std::string form = about.items.empty() ? "" : about.items.front().name;
        RValue value;
        if (form.starts_with("compact_") && state.numbers.size() == 3 && state.numbers[0] >= 0) {
            // A loop's index in a saved workspace may be longer than any column that the file has room for.
            const double count =
                state.numbers[0] <= std::min(file_.size(), limits::values - expanded_) ? state.numbers[0] : 0;
            value.numbers.resize(static_cast<std::size_t>(count));
            expanded_ += std::ssize(value.numbers);
            std::ranges::generate(value.numbers,
                                  [&, step = 0.0]() mutable { return state.numbers[1] + state.numbers[2] * step++; });
        } else if (form.starts_with("wrap_") && !state.items.empty()) {
            value = std::move(state.items.front());
        } else if (form == "deferred_string" && !state.items.empty()) {
            for (const double number : state.items.front().numbers) {
                const bool whole = number == std::floor(number) && std::abs(number) < 1e15;
                value.texts.push_back(!std::isfinite(number) ? ""
                                      : whole                ? fixedText(number, 0)
                                                             : significantText(number, 15));
            }
        }
        value.attributes = item(depth + 1).items;
        return value;
    }

    // A workspace may hold compiled functions beside its tables.
    void skipByteCode(int depth) {
        skip(1, depth);
        for (int count = length(4); count > 0; --count) {
            const auto type = static_cast<RType>(integer());
            type == RType::ByteCode ? skipByteCode(depth + 1) : skipCodePart(type, depth + 1);
        }
    }

    void skipCodePart(RType type, int depth) {
        using enum RType;
        for (descend(depth);; type = static_cast<RType>(integer())) {
            if (type == SharedUse) {
                integer();
                return;
            }
            if (type == SharedCode) {
                integer();
                type = static_cast<RType>(integer());
            } else if (type != Call && type != Pair && type != AttributedCall && type != AttributedPair) {
                skip(1, depth);
                return;
            }
            skip(type == AttributedCall || type == AttributedPair ? 2 : 1, depth);
            skipCodePart(static_cast<RType>(integer()), depth + 1);
        }
    }

    ByteFields file_;
    long long at_;
    const Task& task_;
    std::vector<std::string> symbols_; ///< Whatever can be referred to again; empty for all but symbols.
    long long expanded_ = 0;
};

} // namespace

const RValue& RValue::attribute(std::string_view wanted) const {
    static const RValue none;
    const auto found = std::ranges::find(attributes, wanted, &RValue::name);
    return found == attributes.end() ? none : *found;
}

bool RValue::inherits(std::string_view rClass) const {
    return std::ranges::count(attribute("class").texts, rClass) > 0;
}

RValue readRValue(std::string bytes, const Task& task) {
    const std::size_t start = bytes.starts_with("RD") && bytes.size() > 5 ? 5 : 0;
    const std::string form = bytes.substr(start, 2);
    if (form != "X\n" && form != "B\n") {
        throw Error(form.starts_with('A') ? "This R file was saved as text. Save it again without ascii = TRUE."
                                          : "This is not a file of R's, or it is damaged.");
    }
    return RReader(std::move(bytes), form == "X\n" ? std::endian::big : std::endian::little,
                   static_cast<long long>(start) + 2, task)
        .read();
}

} // namespace flingbn
