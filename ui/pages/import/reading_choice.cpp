#include "ui/pages/import/reading_choice.h"

#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QPainter>
#include <QToolButton>

namespace flingbn {
namespace {

constexpr int mostReadings = 3;
constexpr QSize sketchSize(240, 90);

QPixmap sketchOf(const OfferedReading& reading, double pixelRatio) {
    QList<QPolygonF> lines;
    QPolygonF all;
    for (const auto& curve : reading.curves) {
        QPolygonF& line = lines.emplace_back();
        std::ranges::for_each(curve, [&](const auto& point) { line << QPointF(point[0], -point[1]); });
        all << line;
    }
    const QRectF range = all.boundingRect();
    const auto scale = [](int length, double span) { return span > 0 ? (length - 8) / span : 1; };
    QTransform fit = QTransform::fromTranslate(4, 4);
    fit.scale(scale(sketchSize.width(), range.width()), scale(sketchSize.height(), range.height()));
    fit.translate(-range.left(), -range.top());

    QPixmap sketch(sketchSize * pixelRatio);
    sketch.setDevicePixelRatio(pixelRatio);
    sketch.fill(Qt::transparent);
    QPainter painter(&sketch);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(theme::accent(), 1.2));
    std::ranges::for_each(lines, [&](const QPolygonF& line) { painter.drawPolyline(fit.map(line)); });
    return sketch;
}

} // namespace

ReadingChoice::ReadingChoice(InputForm& form) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    for (std::size_t index = 0; index < mostReadings; ++index) {
        auto* button = new QToolButton;
        button->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
        button->setIconSize(sketchSize);
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        button->setFocusPolicy(Qt::StrongFocus);
        row->addWidget(button);
        form.follow([button, index, &form] {
            const std::vector<OfferedReading>& readings = form.preview().readings;
            button->setVisible(index < readings.size());
            if (index < readings.size()) {
                button->setText(withoutMnemonics(qs(readings[index].description)).replace(": ", "\n"));
                button->setIcon(sketchOf(readings[index], button->devicePixelRatioF()));
            }
        });
        connect(button, &QToolButton::clicked, this, [index, &form] {
            const OfferedReading reading = form.preview().readings.at(index);
            form.edit([&](InputSettings& settings) {
                for (const auto& [part, chosen] :
                     {std::pair(&settings.subject, reading.subject), std::pair(&settings.time, reading.time),
                      std::pair(&settings.nameColumn, reading.nameColumn),
                      std::pair(&settings.valueColumn, reading.valueColumn),
                      std::pair(&settings.group, reading.group)}) {
                    *part = chosen.empty() ? *part : chosen;
                }
            });
        });
    }
    form.follow([this, &form] { setVisible(!form.preview().readings.empty()); });
}

} // namespace flingbn
