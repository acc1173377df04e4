#pragma once

#include "core/data/curve_set.h"
#include "core/model/fit_settings.h"

#include <QDialog>

class QBoxLayout;
class QListWidget;
class QTableWidget;

namespace flingbn {

class Banner;
class VariableBox;

/// Edits forbidden and required edges and tiers. It cannot be accepted while they contradict each other.
class KnowledgeDialog : public QDialog {
    Q_OBJECT
public:
    KnowledgeDialog(FitSettings settings, std::vector<Variable> variables, QWidget* parent = nullptr);

    const Knowledge& knowledge() const { return settings_.knowledge; }

private:
    QBoxLayout* buildEdges();
    QBoxLayout* buildTiers();
    QString shownName(const std::string& name) const;
    void addEdge(std::vector<NamedEdge>& list, std::vector<NamedEdge>& opposite);
    void removeChosenEdges();
    void readTiers();
    void refresh();

    FitSettings settings_;
    std::vector<Variable> variables_;
    std::vector<std::string> shownNames_;
    VariableBox* from_;
    VariableBox* to_;
    QListWidget* edges_;
    QTableWidget* tiers_;
    Banner* problem_;
    QPushButton* accept_;
};

} // namespace flingbn
