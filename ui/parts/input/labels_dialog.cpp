#include "ui/parts/input/labels_dialog.h"

#include "core/data/variable_names.h"
#include "ui/document/document.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QDialog>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>
#include <set>

namespace flingbn {
namespace {

void remember(std::vector<NamedValue>& list, const std::string& variable, const std::string& text) {
    std::erase_if(list, [&](const NamedValue& one) { return one.name == variable; });
    if (!text.empty()) {
        list.push_back({variable, text});
    }
}

class LabelsDialog : public QDialog {
public:
    LabelsDialog(Document& document, DataSet data, QWidget* parent)
        : QDialog(parent), document_(document), data_(std::move(data)), problem_(new Banner) {
        setWindowTitle(tr("Names and units"));
        auto* list = new QWidget;
        auto* grid = new QGridLayout(list);
        grid->setColumnStretch(1, 2);
        grid->setColumnStretch(2, 1);
        int column = 0;
        for (const QString& heading : {tr("In the file"), tr("Name to show"), tr("Unit")}) {
            grid->addWidget(headingLabel(heading), 0, column++);
        }
        const std::vector<std::string> shown = shownNames(rows());
        for (const Variable& variable : rows()) {
            const int row = static_cast<int>(names_.size()) + 1;
            QLabel* const original = plainLabel(qs(variable.name));
            original->setMaximumWidth(220);
            grid->addWidget(original, row, 0);
            grid->addWidget(names_.emplace_back(new QLineEdit(qs(shown[row - 1]))), row, 1);
            grid->addWidget(units_.emplace_back(new QLineEdit(qs(measuredUnit(variable)))), row, 2);
            names_.back()->setAccessibleName(tr("Name of %1").arg(qs(variable.name)));
            units_.back()->setAccessibleName(tr("Unit of %1").arg(qs(variable.name)));
        }
        grid->setRowStretch(grid->rowCount(), 1);
        auto* scroll = new QScrollArea;
        scroll->setAccessibleName(windowTitle());
        scroll->setWidgetResizable(true);
        scroll->setWidget(list);
        auto* whole = new QVBoxLayout(this);
        whole->addWidget(noteLabel(tr("These appear in every figure, table and report, with no need to fit again. A "
                                      "unit is only a label: no value is converted.")));
        whole->addWidget(scroll, 1);
        whole->addWidget(problem_);
        whole->addWidget(theme::dialogButtons(*this, theme::primaryButton(tr("Use these names"))));
        resize(600, 480);
    }

private:
    std::vector<Variable> rows() const {
        std::vector<Variable> all = data_.curves->variables();
        all.insert(all.begin(), {timeAxisKey, data_.curves->timeAxis().unit, {}, data_.curves->timeAxis().name});
        return all;
    }

    void accept() override {
        std::vector<Variable> variables = rows();
        const std::vector<std::string> shown = shownNames(variables);
        std::vector<NamedValue> labels = data_.input.labels;
        std::vector<NamedValue> units = data_.input.units;
        for (std::size_t i = 0; i < variables.size(); ++i) {
            if (const std::string name = names_[i]->text().trimmed().toStdString(); name != shown[i]) {
                variables[i].label = name;
                remember(labels, variables[i].name, name);
            }
            if (const std::string unit = units_[i]->text().trimmed().toStdString();
                unit != measuredUnit(variables[i])) {
                if (unit.empty()) {
                    problem_->showMessage(Banner::Tone::Problem, {},
                                          tr("A unit can be changed but not emptied. For none, write a.u."));
                    return;
                }
                remember(units, variables[i].name, unit);
            }
        }
        variables.erase(variables.begin());
        std::set<std::string> taken;
        for (const std::string& name : shownNames(variables)) {
            if (!taken.insert(name).second) {
                problem_->showMessage(Banner::Tone::Problem, {},
                                      tr("Two variables would be called \"%1\".").arg(qs(name)));
                return;
            }
        }
        document_.relabel(data_.id, labels, units);
        QDialog::accept();
    }

    Document& document_;
    DataSet data_;
    Banner* problem_;
    std::vector<QLineEdit*> names_;
    std::vector<QLineEdit*> units_;
};

} // namespace

void openLabelsDialog(QWidget* parent, Document& document, int data) {
    if (const DataSet* const found = document.analysis().dataSet(data)) {
        auto* dialog = new LabelsDialog(document, *found, parent);
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->open();
    }
}

} // namespace flingbn
