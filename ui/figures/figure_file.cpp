#include "ui/figures/figure_file.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/version.h"
#include "core/data/view_names.h"

#include <QBuffer>
#include <QFileInfo>
#include <QImageWriter>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr double pageMargin = 1.5;
constexpr double mostPixels = 2.5e8;

void requireWithin(const std::string& what, double value, double least, double most, const std::string& unit,
                   const PresetRules& rules, JournalPreset preset) {
    if (value >= least && value <= most) {
        return;
    }
    const std::string allowed =
        least == most ? numberText(least) : "from " + numberText(least) + " to " + numberText(most);
    throw Error("The figure's " + what + " is " + significantText(value, 6) + " " + unit + ", but it must be " +
                allowed + " " + unit + (preset == JournalPreset::Custom ? "." : " for " + rules.name + "."));
}

// A number in exactly as many characters as Qt's spelling of a whole number of points, so that no offset moves.
QByteArray respelled(double exact, const QByteArray& rounded) {
    return QByteArray::number(exact, 'f', 8).left(rounded.size());
}

// Qt rounds the page to whole points. So the page is rounded up, painted from its lower left corner, where PDF has
// its origin, and then given its exact size.
QByteArray pdfBytes(const Figure& figure, const ExportChoices& choices) {
    const QSizeF exact = pageSize(figure, choices);
    const QSizeF whole(std::ceil(exact.width()), std::ceil(exact.height()));
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    {
        QPdfWriter writer(&buffer);
        writer.setCreator(QString::fromStdString("FLiNG-BN " + version()));
        writer.setPageSize(QPageSize(whole, QPageSize::Point, {}, QPageSize::ExactMatch));
        writer.setPageMargins({0, 0, 0, 0});
        writer.setResolution(72);
        QPainter painter(&writer);
        painter.translate(0, whole.height() - exact.height());
        paintPage(painter, figure, choices);
    }
    const QByteArray width = QByteArray::number(whole.width(), 'f');
    const QByteArray height = QByteArray::number(whole.height(), 'f');
    return buffer.buffer().replace("Box [0 0 " + width + " " + height + "]",
                                   "Box [0 0 " + respelled(exact.width(), width) + " " +
                                       respelled(exact.height(), height) + "]");
}

// Qt's header rounds the size, has stock words for a title, and names one font that other computers may lack.
QByteArray svgBytes(const Figure& figure, const ExportChoices& choices) {
    const QSizeF size = pageSize(figure, choices);
    QBuffer buffer;
    {
        QSvgGenerator generator;
        generator.setOutputDevice(&buffer);
        generator.setResolution(72);
        generator.setSize(size.toSize());
        QPainter painter(&generator);
        paintPage(painter, figure, choices);
    }
    const QByteArray& written = buffer.data();
    const std::string header = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" "
                               "version=\"1.1\" width=\"" +
                               significantText(size.width() / pointsPerMm, 7) + "mm\" height=\"" +
                               significantText(size.height() / pointsPerMm, 7) + "mm\" viewBox=\"0 0 " +
                               significantText(size.width(), 7) + " " + significantText(size.height(), 7) + "\">\n";
    QByteArray body = written.mid(written.indexOf("<g "));
    body.replace("font-family=\"Arial\"", "font-family=\"Arial, Liberation Sans, Helvetica, sans-serif\"");
    return QByteArray::fromStdString(header) + body;
}

QByteArray imageBytes(const Figure& figure, const ExportChoices& choices) {
    const bool tiff = choices.format == ImageFormat::Tiff;
    QBuffer buffer;
    QImageWriter writer(&buffer, tiff ? "tiff" : "png");
    if (tiff) {
        constexpr int lzw = 1;
        writer.setCompression(lzw);
    }
    if (!writer.write(figureImage(figure, choices, choices.dpi))) {
        throw Error("The image could not be made: " + writer.errorString().toStdString() +
                    (tiff ? ". TIFF needs Qt's image format plugins (qt6-image-formats-plugins on Debian)." : "."));
    }
    return buffer.data();
}

} // namespace

PresetRules rulesOf(JournalPreset preset) {
    switch (preset) {
    case JournalPreset::Nature:
        return {.name = "Nature",
                .usualWidths = {89, 183},
                .leastWidth = 89,
                .mostWidth = 183,
                .mostHeight = 170,
                .smallestFont = 5,
                .largestFont = 7,
                .font = 7,
                .leastDpi = 300};
    case JournalPreset::Plos:
        return {.name = "PLOS",
                .usualWidths = {132, 190},
                .leastWidth = 67,
                .mostWidth = 190,
                .mostHeight = 222,
                .smallestFont = 8,
                .largestFont = 12,
                .font = 9,
                .leastDpi = 300,
                .mostDpi = 600,
                .format = ImageFormat::Tiff,
                .onlyThatFormat = true,
                .legibleFont = 8};
    case JournalPreset::Elsevier:
        return {.name = "Elsevier",
                .usualWidths = {90, 190},
                .leastWidth = 90,
                .mostWidth = 190,
                .mostHeight = 240,
                .smallestFont = 5,
                .largestFont = 12,
                .font = 7,
                .leastDpi = 300,
                .legibleFont = 7,
                .advisedDpi = 1000};
    case JournalPreset::Custom:
        break;
    }
    return {.name = "Custom", .usualWidths = {89, 183}};
}

ExportChoices withPreset(ExportChoices choices, JournalPreset preset) {
    choices.preset = preset;
    if (preset == JournalPreset::Custom) {
        return choices;
    }
    const PresetRules rules = rulesOf(preset);
    choices.format = rules.format;
    choices.fontPoints = rules.font;
    choices.widthMm =
        std::ranges::min(rules.usualWidths, {}, [&](double width) { return std::abs(width - choices.widthMm); });
    choices.heightMm.reset();
    return withinRules(choices);
}

ExportChoices withinRules(ExportChoices choices) {
    const PresetRules rules = rulesOf(choices.preset);
    choices.widthMm = std::clamp(choices.widthMm, rules.leastWidth, rules.mostWidth);
    if (choices.heightMm) {
        choices.heightMm = std::clamp(*choices.heightMm, rules.leastHeight, rules.mostHeight);
    }
    choices.fontPoints = std::clamp(choices.fontPoints, rules.smallestFont, rules.largestFont);
    choices.dpi = std::clamp(choices.dpi, rules.leastDpi, rules.mostDpi);
    return choices;
}

void validate(const ExportChoices& choices) {
    const PresetRules rules = rulesOf(choices.preset);
    requireWithin("width", choices.widthMm, rules.leastWidth, rules.mostWidth, "mm", rules, choices.preset);
    requireWithin("height", choices.heightMm.value_or(rules.leastHeight), rules.leastHeight, rules.mostHeight, "mm",
                  rules, choices.preset);
    requireWithin("text size", choices.fontPoints, rules.smallestFont, rules.largestFont, "pt", rules, choices.preset);
    requireWithin("resolution", choices.dpi, rules.leastDpi, rules.mostDpi, "dpi", rules, choices.preset);
}

FigureStyle printStyle(const ExportChoices& choices) {
    const double smallest = rulesOf(choices.preset).legibleFont;
    return {.fontSize = choices.fontPoints, .smallestFont = std::min(smallest, choices.fontPoints)};
}

QSizeF pageSize(const Figure& figure, const ExportChoices& choices) {
    const double width = choices.widthMm * pointsPerMm;
    if (choices.heightMm) {
        return {width, *choices.heightMm * pointsPerMm};
    }
    const PresetRules rules = rulesOf(choices.preset);
    const double suited = figure.heightFor(width - 2 * pageMargin, printStyle(choices)) + 2 * pageMargin;
    return {width, std::clamp(std::ceil(suited / pointsPerMm), rules.leastHeight, rules.mostHeight) * pointsPerMm};
}

void paintPage(QPainter& painter, const Figure& figure, const ExportChoices& choices) {
    const QRectF page({0, 0}, pageSize(figure, choices));
    const FigureStyle style = printStyle(choices);
    painter.fillRect(page, style.paper);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    figure.paint(painter, page.adjusted(pageMargin, pageMargin, -pageMargin, -pageMargin), style);
}

QImage figureImage(const Figure& figure, const ExportChoices& choices, double dpi) {
    const QSizeF pixels = pageSize(figure, choices) * dpi / 72;
    QImage image;
    if (pixels.width() * pixels.height() <= mostPixels) {
        image = QImage(pixels.toSize(), QImage::Format_RGB32);
    }
    if (image.isNull()) {
        throw Error("An image of " + fixedText(pixels.width(), 0) + " by " + fixedText(pixels.height(), 0) +
                    " pixels is too large. Lower the resolution or the size, or export as PDF.");
    }
    image.fill(Qt::white);
    {
        QPainter painter(&image);
        painter.scale(dpi / 72, dpi / 72);
        paintPage(painter, figure, choices);
    }
    image.setDotsPerMeterX(static_cast<int>(std::lround(dpi / 0.0254)));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    return image;
}

std::string figureFile(const Figure& figure, const ExportChoices& choices) {
    validate(choices);
    if (choices.format == ImageFormat::Pdf) {
        return pdfBytes(figure, choices).toStdString();
    }
    return (choices.format == ImageFormat::Svg ? svgBytes(figure, choices) : imageBytes(figure, choices)).toStdString();
}

std::optional<ImageFormat> formatOfPath(const std::string& path) {
    const std::string extension = QFileInfo(QString::fromStdString(path)).suffix().toLower().toStdString();
    return choiceNamed<ImageFormat>(formatNames, extension == "tif" ? "tiff" : extension);
}

} // namespace flingbn
