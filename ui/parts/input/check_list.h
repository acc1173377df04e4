#pragma once

#include <QWidget>
#include <string>
#include <vector>

class QLabel;
class QLineEdit;
class QListWidget;

namespace flingbn {

/// A titled list of names to tick, with buttons for all and none. A list that scrolls has a search field, and the
/// buttons then act on what was found.
class CheckList : public QWidget {
    Q_OBJECT
public:
    struct Item {
        std::string name;
        bool ticked = false;
        std::string remark;
        std::string shownAs; ///< Empty if that is the name.
    };

    CheckList(const QString& title, int mostRows);

    /// Keeps the place in the list if the names are the same.
    void setItems(const std::vector<Item>& items);
    std::vector<std::string> ticked() const;
    int count() const;

signals:
    /// The user ticked or unticked something.
    void edited();

private:
    void tickAll(bool ticked);
    void narrow();
    void updateTitle();

    QString title_;
    int mostRows_;
    QLabel* label_;
    QLineEdit* search_;
    QListWidget* list_;
    Qt::CheckState stateWhenPressed_ = Qt::PartiallyChecked;
};

} // namespace flingbn
