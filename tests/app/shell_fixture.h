#pragma once

#include "core/analysis/analysis_file.h"
#include "core/io/curves_csv.h"
#include "core/io/json.h"
#include "core/simulation/simulation.h"
#include "tests/support/files.h"
#include "tests/support/paths.h"

#include <QDir>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

namespace flingbn::test {

struct Outcome {
    int status = 0;
    QString errors;
};

#define VERIFY_OUTCOME(command, wanted, words)                                                                         \
    do {                                                                                                               \
        const Outcome outcome = shell(command);                                                                        \
        QVERIFY2(outcome.status == (wanted) && outcome.errors.contains(words),                                         \
                 qPrintable(QString::number(outcome.status) + ": " + outcome.errors));                                 \
    } while (false)

#define VERIFY_DONE(command) VERIFY_OUTCOME(command, 0, "")

inline QByteArray groupedCsv(int subjects, const std::vector<std::string>& groups) {
    CurveSet curves =
        simulate({.subjects = subjects, .variables = 4, .points = 20, .components = 2, .degree = 2.5}).curves;
    for (int subject = 0; subject < subjects; ++subject) {
        curves.subject(subject).group = groups[subject % groups.size()];
    }
    curves.variable(0).name = "it's $HOME";
    return QByteArray::fromStdString(curvesCsv(curves));
}

/// Runs the program from a shell, in a folder that holds two small studies.
class ShellFixture : public QObject {
protected:
    QTemporaryDir folder_;

    void start(QProcess& process, const QString& line) const {
        process.setWorkingDirectory(folder_.path());
        process.start("/bin/sh", {"-c", line});
    }

    Outcome shell(const QString& line) const {
        QProcess process;
        start(process, line);
        process.waitForFinished(-1);
        return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1, process.readAllStandardError()};
    }

    QByteArray file(const QString& name) const { return bytesOf(folder_.filePath(name)); }
    Json summary(const QString& out) const { return Json::parse(file(out + "/summary.json").toStdString()); }
    Analysis analysis(const QString& out) const {
        return readAnalysis(folder_.filePath(out + "/analysis.flingbn").toStdString());
    }

    QMap<QString, QByteArray> files(const QString& out) const {
        QMap<QString, QByteArray> all;
        for (const QString& name : QDir(folder_.filePath(out)).entryList(QDir::Files)) {
            all[name] = file(out + "/" + name);
        }
        return all;
    }

    void begin() const {
        qputenv("PATH", QByteArray::fromStdString(program("")) + ":" + qgetenv("PATH"));
        written(folder_.filePath("two.csv"), groupedCsv(60, {"a", "-b 'c'"}));
        written(folder_.filePath("three.csv"), groupedCsv(60, {"a", "b", "c"}));
    }
};

} // namespace flingbn::test
