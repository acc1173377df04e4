#include "core/base/limits.h"
#include "core/io/recordings/mat_file.h"
#include "core/platform/child_process.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

namespace flingbn {
namespace {

enum class MatQuestion : char { Open, Parts, Names, Numbers };

constexpr std::size_t numbersInPage = 1 << 18;
constexpr std::size_t partsInBatch = 256;
constexpr std::size_t fewNumbers = 64;

/// The child's side, which holds the values that the parent still refers to.
class MatServer {
public:
    explicit MatServer(std::function<std::shared_ptr<const MatNode>()> open) : open_(std::move(open)) {}

    Packet operator()(Packet& question) {
        std::ranges::for_each(question.takeAll<long long>(), [&](long long handle) { held_.erase(handle); });
        const auto asked = question.take<MatQuestion>();
        const MatValue value = held_[question.take<long long>()];
        const auto first = question.take<std::size_t>();
        const std::string name = question.takeText();
        Packet reply;
        if (asked == MatQuestion::Open) {
            describe(MatValue(open_()), reply);
        } else if (asked == MatQuestion::Numbers) {
            putNumbers(value, first, reply);
        } else if (asked == MatQuestion::Names) {
            const std::vector<std::string> names = value.fieldNames();
            reply.put(names.size());
            std::ranges::for_each(names, [&](const std::string& own) { reply.putText(own); });
        } else {
            for (std::size_t i = first; i < std::min(value.size(), first + partsInBatch); ++i) {
                describe(value.isCell() ? value.cell(i) : value.field(name, i), reply);
            }
        }
        return reply;
    }

private:
    // Texts and a few numbers go along at once, so that a list of events takes few questions.
    void describe(const MatValue& value, Packet& reply) {
        using enum MatNode::Kind;
        const MatNode::Kind kind = value.isNumbers()  ? Numbers
                                   : value.isText()   ? Text
                                   : value.isStruct() ? Struct
                                   : value.isCell()   ? Cell
                                                      : Other;
        const bool held = kind == Struct || kind == Cell || (kind == Numbers && value.size() > fewNumbers);
        reply.put(kind).putAll(value.sizes()).put(held ? ++lastHandle_ : 0).putText(kind == Text ? value.text() : "");
        if (held) {
            held_[lastHandle_] = value;
        } else if (kind == Numbers) {
            putNumbers(value, 0, reply);
        }
    }

    // As singles if that loses nothing.
    static void putNumbers(const MatValue& value, std::size_t first, Packet& reply) {
        std::vector<double> doubles(std::min(value.size() - first, numbersInPage));
        std::ranges::generate(doubles, [&] { return value.number(first++); });
        const bool narrow = std::ranges::all_of(doubles, [](double number) {
            return !std::isfinite(number) ||
                   (std::abs(number) <= std::numeric_limits<float>::max() && static_cast<float>(number) == number);
        });
        const std::vector<float> singles(doubles.begin(), narrow ? doubles.end() : doubles.begin());
        reply.putAll(singles).putAll(narrow ? std::vector<double>() : doubles);
    }

    std::function<std::shared_ptr<const MatNode>()> open_;
    std::map<long long, MatValue> held_;
    long long lastHandle_ = 0;
};

struct MatLink {
    MatLink(long long bytes, MatServer server, std::stop_token token)
        : child(bytes, std::move(server)), stop(std::move(token)) {}

    // Numbers are fetched long after the task that opened the file has ended, so that task cannot stop them.
    Packet ask(MatQuestion asked, long long handle, std::size_t first, const std::string& name = {}) {
        Packet question;
        question.putAll(std::exchange(released, {})).put(asked).put(handle).put(first).putText(name);
        return child.ask(question, {asked == MatQuestion::Numbers ? std::stop_token() : stop});
    }

    ChildProcess child;
    std::stop_token stop;
    std::vector<long long> released;
};

class RemoteValue : public MatNode {
public:
    RemoteValue(std::shared_ptr<MatLink> link, Packet& description) : link_(std::move(link)) {
        kind = description.take<Kind>();
        sizes = description.takeAll<long long>();
        handle_ = description.take<long long>();
        text_ = description.takeText();
        double count = sizes.empty() ? 0 : 1;
        std::ranges::for_each(sizes, [&](long long size) { count *= size < 0 ? HUGE_VAL : 1.0 * size; });
        limits::require(count, limits::wholeFileBytes, "values in an array");
        count_ = static_cast<std::size_t>(count);
        if (kind == Kind::Numbers) {
            pages_.resize(1 + count_ / numbersInPage);
        }
        if (kind == Kind::Numbers && handle_ == 0) {
            pages_.front().take(description);
        }
    }
    RemoteValue(const RemoteValue&) = delete;
    RemoteValue& operator=(const RemoteValue&) = delete;
    ~RemoteValue() override { link_->released.insert(link_->released.end(), handle_ == 0 ? 0 : 1, handle_); }

    std::shared_ptr<const MatNode> field(const std::string& name, std::size_t element) const override {
        Batch& batch = batches_[name];
        if (element < batch.first || element >= batch.first + batch.parts.size()) {
            Packet reply = link_->ask(MatQuestion::Parts, handle_, element, name);
            batch = {element};
            while (batch.parts.size() < std::min(count_ - element, partsInBatch)) {
                batch.parts.push_back(std::make_shared<RemoteValue>(link_, reply));
            }
        }
        return batch.parts[element - batch.first];
    }

    std::shared_ptr<const MatNode> cell(std::size_t element) const override { return field({}, element); }

    std::vector<std::string> fieldNames() const override {
        Packet reply = link_->ask(MatQuestion::Names, handle_, 0);
        std::vector<std::string> names;
        for (auto count = reply.take<std::size_t>(); count > 0; --count) {
            names.push_back(reply.takeText());
        }
        return names;
    }

    double number(std::size_t element) const override {
        Page& page = pages_[element / numbersInPage];
        const std::size_t within = element % numbersInPage;
        if (page.singles.empty() && page.doubles.empty()) {
            Packet reply = link_->ask(MatQuestion::Numbers, handle_, element - within);
            page.take(reply);
        }
        return within < page.singles.size()   ? page.singles[within]
               : within < page.doubles.size() ? page.doubles[within]
                                              : NAN;
    }

    std::string text() const override { return text_; }

private:
    struct Page {
        std::vector<float> singles;
        std::vector<double> doubles;

        void take(Packet& packet) {
            singles = packet.takeAll<float>();
            doubles = packet.takeAll<double>();
        }
    };

    struct Batch {
        std::size_t first = 0;
        std::vector<std::shared_ptr<const MatNode>> parts;
    };

    std::shared_ptr<MatLink> link_;
    long long handle_ = 0;
    std::size_t count_ = 0;
    std::string text_;
    mutable std::vector<Page> pages_;
    mutable std::map<std::string, Batch> batches_;
};

} // namespace

std::shared_ptr<const MatNode> openMatInChild(long long fileBytes, std::function<std::shared_ptr<const MatNode>()> open,
                                              const Task& task) {
    const auto link = std::make_shared<MatLink>(fileBytes, MatServer(std::move(open)), task.stop);
    Packet reply = link->ask(MatQuestion::Open, 0, 0);
    return std::make_shared<RemoteValue>(link, reply);
}

} // namespace flingbn
