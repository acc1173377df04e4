#pragma once

#include <QWidget>

class QLabel;
class QPushButton;

namespace flingbn {

/// A tinted strip with a plain-text message and perhaps one button. It is hidden while it has nothing to say.
class Banner : public QWidget {
    Q_OBJECT
public:
    enum class Tone { Note, Good, Warning, Problem };

    explicit Banner(QWidget* parent = nullptr);

    void showMessage(Tone tone, const QString& headline, const QString& detail = {}, const QString& action = {});
    void clear();
    /// The headline and the detail, a line each.
    QString text() const;
    Tone tone() const { return tone_; }

signals:
    void actionClicked();

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Tone tone_ = Tone::Note;
    QLabel* headline_;
    QLabel* detail_;
    QPushButton* action_;
};

} // namespace flingbn
