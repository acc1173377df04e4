#pragma once

#include "core/io/byte_source.h"
#include "core/prepare/checks.h"
#include "tests/support/loading.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"

#include <QTest>
#include <cmath>

// Rows of a data-driven test that whatever a message advises works when it is followed.
namespace flingbn::test {

using Files = std::map<std::string, std::string>;

/// A remedy is one that the message names, and ends it. It replaces a given flag of the same name, or with no value
/// drops it. A file whose name starts with @ is no input, and a flag can name it.
inline void ofFiles(const char* words, const Files& files, const std::vector<Flags>& remedies,
                    const Flags& given = {}) {
    QTest::newRow(words) << files << given << words << remedies;
}

inline void ofTable(const char* words, const QString& text, const std::vector<Flags>& remedies,
                    const Flags& given = {}) {
    ofFiles(words, {{"table.csv", text.toStdString()}}, remedies, given);
}

inline Files ofFixture(const std::string& name) {
    return {{name, ByteSource::ofFile(fixture(name)).readAll()}};
}

/// Between -1 and 1, with no pattern that a reader would find.
inline double noiseAt(int subject, int time, int variable) {
    return std::sin(std::pow(17 + 31 * subject + 7 * time + 113 * variable, 2));
}

inline QString saidOf(const std::string& path, const Flags& flags) {
    QString error = refusal(path, flags);
    if (error != "It was read.") {
        return error;
    }
    LoadedCurves loaded = load(path, flags);
    if (loaded.curves.subjectCount() > 0) {
        for (const Finding& finding : checkCurves(loaded.curves)) {
            loaded.notices.push_back(finding.message);
        }
    }
    return noticesOf(loaded);
}

inline void addAdviceColumns() {
    QTest::addColumn<Files>("files");
    QTest::addColumn<Flags>("given");
    QTest::addColumn<QString>("words");
    QTest::addColumn<std::vector<Flags>>("remedies");
}

inline void followAdvice() {
    QFETCH(const Files, files);
    QFETCH(const Flags, given);
    QFETCH(const QString, words);
    QFETCH(const std::vector<Flags>, remedies);
    const Folder folder;
    const Folder beside;
    std::map<std::string, std::string> others;
    std::string path;
    for (const auto& [name, bytes] : files) {
        (name.starts_with('@') ? others[name] : path) = (name.starts_with('@') ? beside : folder).write(name, bytes);
    }
    path = files.size() - others.size() > 1 ? folder.path() : path;
    const QString message = saidOf(path, given);
    VERIFY_SAYS(message, words);
    for (Flags flags : remedies) {
        VERIFY_SAYS(message, QString::fromStdString("--" + flags.front().first));
        if (others.contains(flags.front().second)) {
            flags.front().second = others[flags.front().second];
        }
        const std::string followed = flags.front().first;
        for (const auto& flag : given) {
            const auto same = std::ranges::find(flags, flag.first, &Flags::value_type::first);
            if (same == flags.end()) {
                flags.push_back(flag);
            } else if (same->second.empty()) {
                flags.erase(same);
            }
        }
        QCOMPARE(refusal(path, flags), "It was read.");
        QVERIFY2(!saidOf(path, flags).contains(words), followed.c_str());
    }
}

} // namespace flingbn::test
