#include "app/cli/figure_verb.h"

#include "app/cli/figure_request.h"
#include "core/data/view_names.h"

#include <QGuiApplication>
#include <QLoggingCategory>
#include <array>

namespace flingbn::cli {
namespace {

template <typename Choice, std::size_t Count>
void choiceOption(Verb& verb, const std::string& flag, const std::array<std::string_view, Count>& names,
                  std::optional<Choice>& target, const std::string& help) {
    std::string all;
    for (const std::string_view name : names) {
        all += (all.empty() ? "" : ", ") + std::string(name);
    }
    const auto take = [=, &target](const std::string& word) {
        target = choiceNamed<Choice>(names, word);
        if (!target) {
            throw UsageError(flag + " takes one of " + all + "; not \"" + word + "\".");
        }
    };
    verb.option(flag, "NAME", take, help + ": " + all);
}

void shareOption(Verb& verb, const std::string& flag, std::optional<double>& target, const std::string& help) {
    const auto take = [flag, &target](double value) {
        if (value < 0 || value > 1) {
            throw UsageError(flag + " takes a number from 0 to 1.");
        }
        target = value;
    };
    verb.number(flag, "P", take, help);
}

} // namespace

void withFonts(const std::function<void()>& draw) {
    // Fonts need a QGuiApplication, and this platform gives one without a display.
    std::array<std::string, 3> words = {"flingbn-cli", "-platform", "offscreen"};
    std::array<char*, 4> arguments = {words[0].data(), words[1].data(), words[2].data(), nullptr};
    int count = words.size();
    // Qt warns of things that a desktop has and a server lacks, none of which a figure needs.
    QLoggingCategory::setFilterRules("*.warning=false");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    const QGuiApplication application(count, arguments.data());
    draw();
}

void declareFigure(Verb& verb) {
    const auto request = std::make_shared<FigureRequest>();
    FigureRequest& asked = *request;
    verb.argument("ANALYSIS", asked.analysis, "A .flingbn file or an output folder. Its saved view gives the defaults");
    verb.required("--out", "FILE", asked.out,
                  "Ends in .pdf, .svg, .png or .tiff; in .csv for the numbers; or for a network in .dot or .graphml");
    choiceOption(verb, "--kind", figureKindNames, asked.kind, "What to draw");
    verb.option(
        "--fit", "NAME", [&asked](const std::string& name) { asked.fit = name; }, "A fit's or its group's name");
    shareOption(verb, "--threshold", asked.threshold, "Draw the edges with at least this value");
    shareOption(verb, "--false-rate", asked.falseRate, "Set the threshold by expected false discovery rate");
    choiceOption(verb, "--measure", measureNames, asked.measure, "What the threshold applies to");
    choiceOption(verb, "--network", networkNames, asked.network, "Which network of a fit with effects in time");
    const auto takeBand = [&asked](const std::string& text) {
        if (asked.band = parseBand(text); !asked.band) {
            throw UsageError("--in-band takes LOW:HIGH in Hz or a band's name, not \"" + text + "\".");
        }
    };
    verb.option("--in-band", "LOW:HIGH", takeBand,
                "Show a network from trials for these frequencies, or for a named band");
    verb.number(
        "--at", "SECONDS", [&asked](double value) { asked.moment = value; },
        "Show it for the window of time around this, against the baseline");
    verb.number(
        "--after", "TIME", [&asked](double value) { asked.interval = value; },
        "Give effects in time this long after a push, in the data's unit");
    choiceOption(verb, "--layout", layoutNames, asked.layout, "Where the nodes stand");
    choiceOption(verb, "--node-size", sizingNames, asked.sizing, "What a node's size shows");
    verb.flag("--regions", [&asked] { asked.colourRegions = true; }, "Colour the nodes by scalp region");
    verb.flag(
        "--no-uncertain-links", [&asked] { asked.hideUncertain = true; }, "Leave out links of uncertain direction");
    verb.flag("--plain-edges", [&asked] { asked.plainEdges = true; }, "Do not show size by width and sign by colour");
    verb.flag("--caption", [&asked] { asked.caption = true; }, "Print a caption, with any warnings, under the figure");
    verb.flag(
        "--model-alone", [&asked] { asked.modelAlone = true; },
        "Show the model's own probabilities, without the checks of direction");
    verb.flag(
        "--no-hidden-marks", [&asked] { asked.hideHidden = true; },
        "Leave the variables that hidden causes drive unmarked");
    verb.flag("--with-ids", [&asked] { asked.withIds = true; }, "Let a report name and list the subjects");
    verb.flag("--paper-colours", [&asked] { asked.paperColours = true; }, "Compare in black, red and green");
    verb.option(
        "--edge", "FROM,TO", [&asked](const std::string& edge) { asked.edge = edge; },
        "For --kind effect, lags, difference, summary or planning");
    verb.option(
        "--variable", "NAME", [&asked](const std::string& name) { asked.variable = name; }, "For --kind fitted");
    verb.option(
        "--of", "SUBJECT", [&asked](const std::string& name) { asked.subject = name; },
        "For --kind fitted; by default a typical one and the worst");
    choiceOption(verb, "--preset", presetNames, asked.preset, "A journal's rules");
    verb.number("--width-mm", "MM", [&asked](double value) { asked.widthMm = value; }, "The figure's width");
    verb.number("--height-mm", "MM", [&asked](double value) { asked.heightMm = value; }, "By default, what suits it");
    verb.number("--font-pt", "PT", [&asked](double value) { asked.fontPoints = value; }, "The size of its text");
    verb.integer("--dpi", "N", [&asked](int value) { asked.dpi = value; }, "The resolution of PNG and TIFF");
    verb.action([request](const std::stop_token& stop) {
        withFonts([&] { writeFigure(*request, Task{stop}); });
        return Done;
    });
}

} // namespace flingbn::cli
