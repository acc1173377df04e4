#pragma once

#include "core/data/view.h"
#include "ui/figures/figure.h"

#include <QImage>
#include <QSizeF>
#include <string>
#include <vector>

// Figures on white at a physical size. Everything here needs a QGuiApplication, and may run on any thread.
namespace flingbn {

constexpr double pointsPerMm = 72 / 25.4;

/// What a journal allows.
struct PresetRules {
    std::string name;
    std::vector<double> usualWidths; ///< In millimetres, narrowest first.
    double leastWidth = 30;
    double mostWidth = 600;
    double leastHeight = 20;
    double mostHeight = 900;
    double smallestFont = 4; ///< In points.
    double largestFont = 36;
    double font = 8;
    int leastDpi = 72;
    int mostDpi = 1200;
    ImageFormat format = ImageFormat::Pdf;
    bool onlyThatFormat = false; ///< Of those that can be written.
    double legibleFont = 5;      ///< What the journal advises, where it allows less.
    int advisedDpi = 0;          ///< For lines. Half of it will do for lines over shades.
};

PresetRules rulesOf(JournalPreset preset);

/// The choices changed to a preset's format and font size, and to the nearest size that it allows.
ExportChoices withPreset(ExportChoices choices, JournalPreset preset);

/// Each choice moved to the nearest value that its preset allows.
ExportChoices withinRules(ExportChoices choices);

/// Throws an Error that names any choice which the preset does not allow.
void validate(const ExportChoices& choices);

FigureStyle printStyle(const ExportChoices& choices);
/// The page in points.
QSizeF pageSize(const Figure& figure, const ExportChoices& choices);
/// Paints on a page whose corner is the painter's origin, in points.
void paintPage(QPainter& painter, const Figure& figure, const ExportChoices& choices);

/// The page as an image without alpha, at any resolution.
QImage figureImage(const Figure& figure, const ExportChoices& choices, double dpi);

/// The bytes of the file. Throws an Error for choices that are not allowed.
std::string figureFile(const Figure& figure, const ExportChoices& choices);

/// The format that a file's extension stands for, if any.
std::optional<ImageFormat> formatOfPath(const std::string& path);

} // namespace flingbn
