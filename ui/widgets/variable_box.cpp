#include "ui/widgets/variable_box.h"

#include "core/base/text.h"
#include "core/data/variable_names.h"
#include "ui/widgets/text.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QFocusEvent>
#include <QLineEdit>

namespace flingbn {
namespace {

constexpr int mostUnsearched = 12;
constexpr int widestList = 440;

} // namespace

VariableBox::VariableBox(QString none) : none_(std::move(none)) {
    setMaxVisibleItems(20);
    setInsertPolicy(NoInsert);
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    connect(this, &QComboBox::currentIndexChanged, this, &VariableBox::showChoice);
}

void VariableBox::setVariables(const std::vector<Variable>& variables) {
    if (variables == variables_) {
        return;
    }
    const QSignalBlocker blocker(this);
    const std::string chosen = variableName();
    variables_ = variables;
    clear();
    int widest = 0;
    for (const std::string& name : shownNames(variables)) {
        addItem(qs(name), count());
        widest = std::max(widest, fontMetrics().horizontalAdvance(qs(name)));
    }
    if (!none_.isEmpty()) {
        model()->sort(0);
        insertItem(0, none_, -1);
    }
    const int listWidth = std::min(widestList, widest + 40);
    view()->setMinimumWidth(listWidth);
    if (const bool searched = std::ssize(variables) > mostUnsearched; searched != isEditable()) {
        setEditable(searched);
        if (searched) {
            completer()->setCompletionMode(QCompleter::PopupCompletion);
            completer()->setFilterMode(Qt::MatchContains);
            lineEdit()->setPlaceholderText(tr("Search"));
            connect(lineEdit(), &QLineEdit::editingFinished, this, &VariableBox::chooseTyped);
        }
    }
    if (isEditable()) {
        completer()->popup()->setMinimumWidth(listWidth);
    }
    setVariable(findName(namesOf(variables), chosen));
}

int VariableBox::variable() const {
    return currentIndex() < 0 ? -1 : currentData().toInt();
}

void VariableBox::setVariable(int variable) {
    setCurrentIndex(std::max(0, findData(variable)));
    showChoice();
}

std::string VariableBox::variableName() const {
    return variable() < 0 ? std::string() : variables_[variable()].name;
}

// Typing then replaces the name. It waits for the click that brought the focus, which would undo the selection.
void VariableBox::focusInEvent(QFocusEvent* event) {
    QComboBox::focusInEvent(event);
    if (isEditable() && event->reason() == Qt::MouseFocusReason) {
        QMetaObject::invokeMethod(lineEdit(), &QLineEdit::selectAll, Qt::QueuedConnection);
    }
}

void VariableBox::chooseTyped() {
    const QString typed = lineEdit()->text().trimmed();
    if (!typed.isEmpty() && typed != itemText(currentIndex())) {
        for (const Qt::MatchFlag match : {Qt::MatchFixedString, Qt::MatchContains}) {
            if (const int found = findText(typed, match); found >= 0) {
                setCurrentIndex(found);
                break;
            }
        }
    }
    showChoice();
}

// A long name shows its beginning.
void VariableBox::showChoice() {
    if (isEditable()) {
        const QString name = itemText(currentIndex());
        lineEdit()->setText(name);
        lineEdit()->setCursorPosition(0);
        if (hasFocus()) {
            lineEdit()->setSelection(static_cast<int>(name.size()), -static_cast<int>(name.size()));
        }
    }
}

} // namespace flingbn
