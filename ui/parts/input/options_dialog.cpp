#include "ui/parts/input/options_dialog.h"

#include "core/base/error.h"
#include "core/io/input_fields.h"
#include "ui/parts/input/input_form.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QCheckBox>
#include <QDialog>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>

namespace flingbn {
namespace {

QString titleOf(const InputField& field) {
    QString title = qs(field.name).replace('-', ' ');
    return title.replace(0, 1, title.front().toUpper());
}

/// Each use of the field's flag, with semicolons between them.
QString typedValue(const InputField& field, const InputSettings& settings) {
    InputSettings alone;
    if (const std::vector<std::string> value = field.get(settings); !value.empty()) {
        field.set(alone, value);
    }
    const std::string flag = "--" + field.name;
    QStringList uses;
    for (const std::string& argument : inputArguments(alone)) {
        if (argument != flag) {
            uses << qs(argument.substr(argument.starts_with(flag + "=") ? flag.size() + 1 : 0));
        }
    }
    return uses.join("; ");
}

class OptionsDialog : public QDialog {
public:
    OptionsDialog(InputForm& form, QWidget* parent) : QDialog(parent), form_(form), problem_(new Banner) {
        setWindowTitle(QObject::tr("All options"));
        auto* list = new QWidget;
        auto* grid = new QGridLayout(list);
        grid->setColumnStretch(1, 2);
        grid->setColumnStretch(2, 3);
        for (const InputField& field : inputFields()) {
            const int row = static_cast<int>(controls_.size());
            QLabel* const help = noteLabel(qs(field.help).replace("may be repeated", "several with ; between"));
            grid->addWidget(plainLabel(titleOf(field)), row, 0);
            grid->addWidget(controls_.emplace_back(controlFor(field)), row, 1);
            grid->addWidget(help, row, 2);
            controls_.back()->setAccessibleName(titleOf(field));
        }
        auto* scroll = new QScrollArea;
        scroll->setAccessibleName(windowTitle());
        scroll->setWidgetResizable(true);
        scroll->setWidget(list);
        auto* column = new QVBoxLayout(this);
        column->addWidget(noteLabel(QObject::tr(
            "An empty box leaves the choice to the program. The page has simpler controls for the usual options.")));
        column->addWidget(scroll, 1);
        column->addWidget(problem_);
        column->addWidget(theme::dialogButtons(*this, theme::primaryButton(tr("Use these options"))));
        resize(860, 600);
    }

private:
    QWidget* controlFor(const InputField& field) const {
        if (field.kind == InputField::Kind::Switch) {
            auto* box = new QCheckBox;
            box->setChecked(!field.get(form_.settings()).empty());
            return box;
        }
        auto* line = new QLineEdit(typedValue(field, form_.settings()));
        line->setPlaceholderText(qs(field.valueName).toLower());
        return line;
    }

    void read(const InputField& field, const QWidget* control, InputSettings& settings) const {
        if (const auto* box = qobject_cast<const QCheckBox*>(control)) {
            box->isChecked() ? applyArgument(settings, field, "") : void();
            return;
        }
        const QString text = static_cast<const QLineEdit*>(control)->text();
        if (const std::vector<std::string> old = field.get(form_.settings());
            !old.empty() && text == typedValue(field, form_.settings())) {
            field.set(settings, old);
            return;
        }
        const bool repeats = field.kind == InputField::Kind::List || field.kind == InputField::Kind::Pairs;
        for (const QString& use : repeats ? text.split(';') : QStringList{text}) {
            if (!use.trimmed().isEmpty()) {
                applyArgument(settings, field, use.trimmed().toStdString());
            }
        }
    }

    void accept() override {
        InputSettings settings{.paths = form_.settings().paths};
        for (std::size_t i = 0; i < controls_.size(); ++i) {
            const InputField& field = inputFields()[i];
            try {
                read(field, controls_[i], settings);
            } catch (const Error& error) {
                problem_->showMessage(Banner::Tone::Problem, {}, titleOf(field) + " " + qs(error.message().plain()));
                controls_[i]->setFocus();
                return;
            }
        }
        form_.setSettings(settings);
        emit form_.edited();
        QDialog::accept();
    }

    InputForm& form_;
    Banner* problem_;
    std::vector<QWidget*> controls_; ///< One for each of inputFields().
};

} // namespace

QPushButton* optionsButton(InputForm& form) {
    auto* button = new QPushButton(QObject::tr("All options…"));
    QObject::connect(button, &QPushButton::clicked, button, [&form, button] {
        auto* dialog = new OptionsDialog(form, button->window());
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->open();
    });
    return button;
}

} // namespace flingbn
