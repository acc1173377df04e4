#pragma once

#include <QWidget>

namespace flingbn {

class BackgroundWork;

/// The step, a bar and a button that stops the work. It appears once the work has lasted a moment.
class ProgressStrip : public QWidget {
    Q_OBJECT
public:
    /// What the button does: BackgroundWork::cancel() or BackgroundWork::stop().
    enum class Button { Cancel, Stop };

    explicit ProgressStrip(BackgroundWork& work, Button button = Button::Cancel, QWidget* parent = nullptr);
};

} // namespace flingbn
