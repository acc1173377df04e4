#pragma once

#include <QTimer>
#include <QWidget>

namespace flingbn {

/// A line of news that floats over the foot of its parent for a few seconds.
class Toast : public QWidget {
public:
    explicit Toast(QWidget* parent);

    void showMessage(const QString& text);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QTimer lifetime_;
};

} // namespace flingbn
