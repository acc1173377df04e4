#pragma once

#include "core/model/fit_settings.h"

#include <QDialog>

class QBoxLayout;
class QComboBox;
class QListWidget;
class QTableWidget;

namespace flingbn {

class Banner;

/// Edits forbidden and required edges and tiers. It cannot be accepted while they contradict each other.
class KnowledgeDialog : public QDialog {
    Q_OBJECT
public:
    KnowledgeDialog(FitSettings settings, std::vector<std::string> variables, QWidget* parent = nullptr);

    const Knowledge& knowledge() const { return settings_.knowledge; }

private:
    QBoxLayout* buildEdges();
    QBoxLayout* buildTiers();
    void addEdge(std::vector<NamedEdge>& list, std::vector<NamedEdge>& opposite);
    void removeChosenEdges();
    void readTiers();
    void refresh();

    FitSettings settings_;
    std::vector<std::string> variables_;
    QComboBox* from_;
    QComboBox* to_;
    QListWidget* edges_;
    QTableWidget* tiers_;
    Banner* problem_;
    QPushButton* accept_;
};

} // namespace flingbn
