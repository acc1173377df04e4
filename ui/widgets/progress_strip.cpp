#include "ui/widgets/progress_strip.h"

#include "ui/widgets/background_work.h"
#include "ui/widgets/text.h"

#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

namespace flingbn {

ProgressStrip::ProgressStrip(BackgroundWork& work, Button button, QWidget* parent) : QWidget(parent) {
    constexpr int steps = 1000;
    QLabel* label = noteLabel();
    label->setMinimumWidth(1);
    auto* bar = new QProgressBar;
    bar->setRange(0, steps);
    bar->setFixedHeight(8);
    bar->setAccessibleName("Progress");
    auto* halt = new QPushButton(button == Button::Cancel ? "Cancel" : "Stop");
    auto* column = new QVBoxLayout;
    column->setSpacing(3);
    column->addWidget(label);
    column->addWidget(bar);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addLayout(column, 1);
    row->addWidget(halt);

    // Quick work should not make the page jump.
    auto* delay = new QTimer(this);
    delay->setSingleShot(true);
    delay->setInterval(250);
    connect(delay, &QTimer::timeout, this, &QWidget::show);
    const auto follow = [=, this](bool busy) {
        label->setText("Working…");
        bar->setValue(0);
        hide();
        busy ? delay->start() : delay->stop();
    };
    connect(&work, &BackgroundWork::busyChanged, this, follow);
    connect(&work, &BackgroundWork::progressed, this, [=](double fraction, const QString& step) {
        label->setText(step);
        bar->setValue(static_cast<int>(steps * fraction));
    });
    connect(halt, &QPushButton::clicked, &work,
            button == Button::Cancel ? &BackgroundWork::cancel : &BackgroundWork::stop);
    follow(work.busy());
}

} // namespace flingbn
