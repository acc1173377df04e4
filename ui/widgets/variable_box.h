#pragma once

#include "core/data/curve_set.h"

#include <QComboBox>

namespace flingbn {

/// Chooses one variable. In a long list, typing any part of a name finds it.
class VariableBox : public QComboBox {
    Q_OBJECT
public:
    /// With a `none` text, a first item stands for no variable, and the others follow in alphabetical order.
    explicit VariableBox(QString none = {});

    /// Keeps the choice if the new list has it too. It sends no signal.
    void setVariables(const std::vector<Variable>& variables);
    /// An index into those variables, or -1.
    int variable() const;
    void setVariable(int variable);
    /// The name as it was read, or empty.
    std::string variableName() const;

protected:
    void focusInEvent(QFocusEvent* event) override;

private:
    void chooseTyped();
    void showChoice();

    QString none_;
    std::vector<Variable> variables_;
};

} // namespace flingbn
