#include "ui/pages/network/node_controls.h"

#include "ui/parts/results/result_page.h"
#include "ui/widgets/text.h"

#include <QLineEdit>
#include <QPushButton>
#include <QUndoStack>

namespace flingbn {
namespace {

/// Exchanges one member of the view for another value.
template <typename Value>
class SwapInView : public QUndoCommand {
public:
    SwapInView(Document& document, Value View::* member, Value other, const QString& step)
        : QUndoCommand(step), document_(document), member_(member), other_(std::move(other)) {}

    void redo() override {
        editView(document_, [this](View& view) { std::swap(view.*member_, other_); });
    }
    void undo() override { redo(); }

private:
    Document& document_;
    Value View::* member_;
    Value other_;
};

} // namespace

NodeControls::NodeControls(Document& document, QUndoStack& undo)
    : document_(document), group_(new QLineEdit), hide_(new QPushButton(tr("Hide this variable"))),
      showAll_(new QPushButton) {
    addInlineRow(tr("Its colour group"), group_,
                 tr("Click a node, and name a group. Nodes of one group share a colour."));
    addWidget(hide_);
    addWidget(showAll_);
    connect(group_, &QLineEdit::editingFinished, this, [this, &undo] {
        const View& view = document_.view();
        std::map<std::string, std::string> groups = view.nodeGroups;
        groups[view.focus] = group_->text().trimmed().toStdString();
        std::erase_if(groups, [](const auto& entry) { return entry.first.empty() || entry.second.empty(); });
        if (groups != view.nodeGroups) {
            undo.push(new SwapInView(document_, &View::nodeGroups, groups, tr("colour node")));
        }
    });
    connect(hide_, &QPushButton::clicked, this, [this, &undo] {
        std::set<std::string> hidden = document_.view().hidden;
        hidden.insert(document_.view().focus);
        editView(document_, [](View& view) { view.focus.clear(); });
        undo.push(new SwapInView(document_, &View::hidden, hidden, tr("hide node")));
    });
    connect(showAll_, &QPushButton::clicked, this, [this, &undo] {
        undo.push(new SwapInView(document_, &View::hidden, std::set<std::string>(), tr("show nodes")));
    });
    connect(&document, &Document::viewChanged, this, &NodeControls::follow);
    follow();
}

void NodeControls::follow() {
    const View& view = document_.view();
    const auto own = view.nodeGroups.find(view.focus);
    group_->setText(own == view.nodeGroups.end() ? QString() : qs(own->second));
    group_->setEnabled(!view.focus.empty());
    hide_->setEnabled(!view.focus.empty());
    showAll_->setText(tr("Show the %1 hidden").arg(view.hidden.size()));
    showAll_->setVisible(!view.hidden.empty());
}

} // namespace flingbn
