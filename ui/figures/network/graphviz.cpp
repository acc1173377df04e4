#include "ui/figures/network/graphviz.h"

#include "core/base/number_text.h"

#include <QCoreApplication>
#include <QDeadlineTimer>
#include <QProcess>
#include <QStandardPaths>

namespace flingbn {
namespace {

constexpr double fontsPerInch = 6;

// Nodes go by their numbers, so that no name can be read as part of the language.
std::string description(std::span<const QSizeF> sizes, std::span<const Edge> edges) {
    std::string text = "digraph { graph [nodesep=0.35, ranksep=0.45, overlap=false, sep=\"+14\", splines=none, start=1,"
                       " nslimit=8]; node [shape=box, fixedsize=true, label=\"\"]; edge [len=1.3];\n";
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        text += std::to_string(i) + " [width=" + fixedText(sizes[i].width() / fontsPerInch, 3) +
                ", height=" + fixedText(sizes[i].height() / fontsPerInch, 3) + "];\n";
    }
    for (const Edge edge : edges) {
        text += std::to_string(edge.from) + " -> " + std::to_string(edge.to) + ";\n";
    }
    return text + "}\n";
}

// A program started from the desktop may not have the path of the user's shell.
QString dotProgram() {
    const QString onPath = QStandardPaths::findExecutable("dot");
    return !onPath.isEmpty()
               ? onPath
               : QStandardPaths::findExecutable("dot", {QCoreApplication::applicationDirPath(), "/opt/homebrew/bin",
                                                        "/opt/local/bin", "/usr/local/bin",
                                                        qEnvironmentVariable("ProgramFiles") + "/Graphviz/bin"});
}

QByteArray runGraphviz(const std::string& input, bool layered, const Task& task, std::chrono::milliseconds limit) {
    QProcess process;
    process.start(dotProgram(), {layered ? "-Kdot" : "-Kneato", "-Tplain"});
    if (!process.waitForStarted()) {
        throw Error("Graphviz, which arranges this layout, could not be started. Install it, so that its program "
                    "\"dot\" is on the path.");
    }
    process.write(input.data(), std::ssize(input));
    process.closeWriteChannel();
    const QDeadlineTimer deadline(limit);
    while (process.state() != QProcess::NotRunning && !process.waitForFinished(20)) {
        if (task.stop.stop_requested() || deadline.hasExpired()) {
            process.kill();
            process.waitForFinished();
            task.check();
            throw Error("Graphviz did not finish arranging the network in time.");
        }
    }
    if (process.exitStatus() != QProcess::NormalExit || process.exitCode() != 0) {
        throw Error("Graphviz failed to arrange the network. " +
                    process.readAllStandardError().simplified().left(200).toStdString());
    }
    return process.readAllStandardOutput();
}

} // namespace

std::vector<QPointF> graphvizLayout(std::span<const QSizeF> sizes, std::span<const Edge> edges, bool layered,
                                    const Task& task, std::chrono::milliseconds limit) {
    std::vector<QPointF> centres;
    // The plain format has a line "node NAME X Y ..." for each node in the order declared, in inches with y upwards.
    for (const QByteArray& line : runGraphviz(description(sizes, edges), layered, task, limit).split('\n')) {
        const QList<QByteArray> words = line.split(' ');
        if (words.size() >= 4 && words[0] == "node" && words[1].toInt() == std::ssize(centres)) {
            const std::optional<double> x = parseNumber(words[2].toStdString());
            const std::optional<double> y = parseNumber(words[3].toStdString());
            if (x && y) {
                centres.emplace_back(*x * fontsPerInch, -*y * fontsPerInch);
            }
        }
    }
    if (centres.size() != sizes.size()) {
        throw Error("Graphviz did not place every variable.");
    }
    return centres;
}

} // namespace flingbn
