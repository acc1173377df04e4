#include "ui/pages/import/preview_table.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "ui/figures/figure_style.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QMenu>
#include <QTimer>

namespace flingbn {
namespace {

constexpr int groupColumn = 2;
constexpr int mostColumns = 300;
constexpr int mostRecordings = 2000;

QString roleText(ColumnRole role) {
    static const std::array names = {QObject::tr("Not used"),       QObject::tr("Variable"), QObject::tr("Subject"),
                                     QObject::tr("Time"),           QObject::tr("Group"),    QObject::tr("Covariate"),
                                     QObject::tr("Variable names"), QObject::tr("Values"),   QObject::tr("Units"),
                                     QObject::tr("Fixed trait"),    QObject::tr("Input"),    QObject::tr("Outcome")};
    return names.at(static_cast<std::size_t>(role));
}

// Of a time and a status, the status has the fewer values. A third column takes the place of the one that it is like.
void addToOutcome(std::vector<std::string>& outcome, const InputPreview& preview, const std::string& name) {
    const auto valueCount = [&](const std::string& column) {
        const auto found = std::ranges::find(preview.attributes, column, &OfferedAttribute::name);
        return found == preview.attributes.end() || found->values.empty() ? SIZE_MAX : found->values.size();
    };
    constexpr std::size_t mostStatuses = 5;
    if (outcome.size() == 2) {
        outcome[valueCount(name) <= mostStatuses ? 1 : 0] = name;
        return;
    }
    outcome.push_back(name);
    std::ranges::stable_sort(outcome, std::greater(), valueCount);
}

// Fixed traits and outcomes have one value for each subject.
bool canHaveRole(const ColumnPreview& column, ColumnRole role, const InputPreview& preview) {
    using enum ColumnRole;
    // The subject and the time are changed by giving their roles to other columns.
    if (column.name == preview.subject || column.name == preview.time) {
        return role == Subject || role == Time;
    }
    return role == Fixed || role == Outcome ? column.perSubject
                                            : role != Input || findName(namesOf(preview.variables), column.name) >= 0;
}

void giveRole(InputSettings& settings, const InputPreview& preview, const ColumnPreview& column, ColumnRole role) {
    using enum ColumnRole;
    const std::string& name = column.name;
    for (std::string* part : {&settings.subject, &settings.time, &settings.valueColumn, &settings.unitColumn}) {
        *part = *part == name ? "" : *part;
    }
    // One of several columns that share a part leaves it to the others.
    for (const auto& [part, used] :
         {std::pair(&settings.subject, preview.subject), std::pair(&settings.time, preview.time)}) {
        if (QStringList all = qs(used).split('+'); all.size() > 1 && all.removeOne(qs(name))) {
            *part = all.join('+').toStdString();
        }
    }
    if (column.role == Unit) {
        settings.unitColumn = "none";
    }
    for (auto* list :
         {&settings.covariates, &settings.fixed, &settings.inputs, &settings.responsive, &settings.outcome}) {
        std::erase(*list, name);
    }
    if (column.role == Group) {
        settings.group = "none";
    }
    if (column.role == VariableName || column.role == Value || role == VariableName || role == Value) {
        settings.nameColumn = role != VariableName && role != Value ? "none"
                              : settings.nameColumn == "none"       ? ""
                                                                    : settings.nameColumn;
        settings.valueColumn = settings.nameColumn == "none" ? "" : settings.valueColumn;
        chooseOnly(settings, {});
    } else if (role == Variable || ((column.role == Variable || column.role == Input) && role != Input &&
                                    (role == Ignored || !settings.variables.empty()))) {
        const auto isOfColumn = [&](const OfferedVariable& variable) {
            return isOneOf(variable.name, {name, name + " (upper)", name + " (lower)"});
        };
        std::vector<std::string> chosen;
        for (const OfferedVariable& variable : preview.variables) {
            if (variable.chosen && !isOfColumn(variable)) {
                chosen.push_back(variable.name);
            }
        }
        const std::size_t others = chosen.size();
        for (const OfferedVariable& variable : preview.variables) {
            chosen.insert(chosen.end(), role == Variable && isOfColumn(variable) ? 1 : 0, variable.name);
        }
        chosen.insert(chosen.end(), role == Variable && chosen.size() == others ? 1 : 0, name);
        chooseOnly(settings, chosen);
    }
    if (role == Covariate || role == Fixed || role == Input) {
        (role == Covariate ? settings.covariates : role == Fixed ? settings.fixed : settings.inputs).push_back(name);
    } else if (role == Outcome) {
        addToOutcome(settings.outcome, preview, name);
    } else if (role != Ignored && role != Variable) {
        (role == Subject ? settings.subject
         : role == Time  ? settings.time
         : role == Group ? settings.group
         : role == Value ? settings.valueColumn
         : role == Unit  ? settings.unitColumn
                         : settings.nameColumn) = name;
    }
}

} // namespace

PreviewTable::PreviewTable(InputForm& form) : form_(form) {
    setAccessibleName(tr("Preview"));
    setTabKeyNavigation(false);
    setWordWrap(false);
    setHorizontalScrollMode(ScrollPerPixel);
    setEditTriggers(DoubleClicked | SelectedClicked | EditKeyPressed | AnyKeyPressed);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + theme::gap);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    horizontalHeader()->setMaximumSectionSize(240);
    horizontalHeader()->setTextElideMode(Qt::ElideRight);
    form.follow([this] { showPreview(); });
    connect(this, &QTableWidget::cellClicked, this, [this](int row, int column) {
        if (row == 0) {
            offerRoles(column);
        }
    });
    connect(horizontalHeader(), &QHeaderView::sectionClicked, this, &PreviewTable::offerRoles);
    connect(this, &QTableWidget::itemChanged, this, [this](const QTableWidgetItem* edited) { assignGroup(*edited); });
}

void PreviewTable::showPreview() {
    const QSignalBlocker blocker(this);
    if (form_.preview().recordings.empty()) {
        showColumns();
    } else {
        showRecordings();
    }
    for (int c = 0; c < columnCount(); ++c) {
        setColumnWidth(c, std::max(sizeHintForColumn(c), horizontalHeader()->sectionSizeHint(c)) + theme::gap);
    }
    horizontalHeader()->setStretchLastSection(!form_.preview().recordings.empty());
    setFrameShape(columnCount() > 0 ? StyledPanel : NoFrame);
    setFocusPolicy(columnCount() > 0 ? Qt::StrongFocus : Qt::NoFocus);
}

// Items are reused, which keeps the selection and an open editor in place.
QTableWidgetItem& PreviewTable::put(int row, int column, const QString& text) {
    if (item(row, column) == nullptr) {
        setItem(row, column, new QTableWidgetItem);
    }
    QTableWidgetItem& cell = *item(row, column);
    cell.setText(text);
    cell.setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable);
    for (const int role : {Qt::ForegroundRole, Qt::BackgroundRole, Qt::ToolTipRole, Qt::AccessibleTextRole}) {
        cell.setData(role, {});
    }
    return cell;
}

void PreviewTable::showColumns() {
    const std::vector<ColumnPreview>& columns = form_.preview().columns;
    setSelectionMode(SingleSelection);
    setColumnCount(std::min(mostColumns, static_cast<int>(columns.size())));
    setRowCount(columns.empty() ? 0 : static_cast<int>(columns.front().firstCells.size()) + 1);
    QStringList headers;
    for (int c = 0; c < columnCount(); ++c) {
        const ColumnPreview& column = columns[c];
        const bool used = column.role != ColumnRole::Ignored;
        headers << qs(column.name);
        const QString hint = used                                      ? QString()
                             : column.suggested == ColumnRole::Fixed   ? tr(" (trait?)")
                             : column.suggested == ColumnRole::Outcome ? tr(" (outcome?)")
                                                                       : QString();
        QTableWidgetItem& role = put(0, c, roleText(column.role) + hint + " ▾");
        role.setForeground(used ? theme::text() : theme::mutedText());
        role.setBackground(blend(theme::surface(), used ? theme::accent() : theme::mutedText(),
                                 used && column.role != ColumnRole::Variable ? 0.32 : 0.12));
        role.setToolTip(plainToolTip(tr("Click, or press Enter, to change what %1 is used for.").arg(qs(column.name))));
        role.setData(Qt::AccessibleTextRole, tr("Role of %1: %2").arg(qs(column.name), roleText(column.role)));
        for (int row = 1; row < rowCount(); ++row) {
            const std::string& text = column.firstCells[row - 1];
            const std::optional<double> number =
                text.size() > 10 && text.find('.') != std::string::npos ? parseNumber(text) : std::nullopt;
            put(row, c, qs(number ? significantText(*number, 8) : text))
                .setForeground(used ? theme::text() : theme::mutedText());
        }
    }
    setHorizontalHeaderLabels(headers);
}

void PreviewTable::showRecordings() {
    const std::vector<RecordingPreview>& recordings = form_.preview().recordings;
    setSelectionMode(ExtendedSelection);
    setColumnCount(5);
    setHorizontalHeaderLabels({tr("File"), tr("Person"), tr("Group (type to assign)"), tr("Rate"), tr("Length")});
    setRowCount(std::min(mostRecordings, static_cast<int>(recordings.size())));
    for (int row = 0; row < rowCount(); ++row) {
        const RecordingPreview& recording = recordings[row];
        const auto assigned = std::ranges::find(form_.settings().assignedGroups, recording.name, &NamedValue::name);
        const QString seconds = locale().toString(recording.samples / recording.rate, 'g', 5) + " s";
        put(row, 0, qs(recording.name)).setToolTip(plainToolTip(qs(recording.name)));
        put(row, 1, qs(recording.person));
        QTableWidgetItem& group =
            put(row, groupColumn,
                qs(assigned == form_.settings().assignedGroups.end() ? recording.group : assigned->value));
        group.setFlags(group.flags() | Qt::ItemIsEditable);
        group.setToolTip(plainToolTip(tr("Type a group's name. It goes to every selected file.")));
        put(row, 3, locale().toString(recording.rate, 'g', 6) + " Hz");
        put(row, 4,
            recording.epochs > 0 ? tr("%1 of %2").arg(qs(countText(recording.epochs, "epoch")), seconds) : seconds);
    }
}

void PreviewTable::offerRoles(int column) {
    if (column < 0 || column >= std::ssize(form_.preview().columns)) {
        return;
    }
    const ColumnPreview chosen = form_.preview().columns[column];
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    using enum ColumnRole;
    for (const ColumnRole role :
         {Variable, Subject, Time, Group, Covariate, Fixed, Input, Outcome, VariableName, Value, Unit, Ignored}) {
        const bool suggested = chosen.role == Ignored && role != Ignored && role == chosen.suggested;
        QAction* const action = menu->addAction(suggested ? tr("%1 (suggested)").arg(roleText(role)) : roleText(role));
        action->setCheckable(true);
        action->setChecked(role == chosen.role);
        action->setEnabled(role == chosen.role || canHaveRole(chosen, role, form_.preview()));
        connect(action, &QAction::triggered, this, [this, chosen, role] {
            if (role != chosen.role) {
                form_.edit([&](InputSettings& settings) { giveRole(settings, form_.preview(), chosen, role); });
            }
        });
    }
    menu->addSeparator();
    const InputPreview& preview = form_.preview();
    for (const auto& [role, used, member] :
         {std::tuple(Subject, preview.subject, &InputSettings::subject),
          std::tuple(Time, preview.time, &InputSettings::time),
          std::tuple(VariableName, preview.nameColumn, &InputSettings::nameColumn)}) {
        if (!used.empty() && chosen.role != Subject && chosen.role != Time && chosen.role != role &&
            !(role == Time && preview.timesInHeader)) {
            menu->addAction(tr("%1, together with %2").arg(roleText(role), withoutMnemonics(qs(used))), this,
                            [this, joined = used + "+" + chosen.name, part = member] {
                                form_.edit([&](InputSettings& s) { s.*part = joined; });
                            });
        }
    }
    menu->popup(viewport()->mapToGlobal(QPoint(std::max(0, columnViewportPosition(column)), rowHeight(0))));
}

void PreviewTable::assignGroup(const QTableWidgetItem& edited) {
    const std::string group = edited.text().trimmed().toStdString();
    std::set<int> rows = {edited.row()};
    std::ranges::for_each(selectedIndexes(), [&](const QModelIndex& index) { rows.insert(index.row()); });
    form_.edit([&](InputSettings& settings) {
        for (const int row : rows) {
            const std::string& file = form_.preview().recordings.at(row).name;
            std::erase_if(settings.assignedGroups, [&](const NamedValue& old) { return old.name == file; });
            settings.assignedGroups.insert(settings.assignedGroups.end(), group.empty() ? 0 : 1, {file, group});
        }
    });
}

void PreviewTable::keyPressEvent(QKeyEvent* event) {
    if (!form_.preview().columns.empty() &&
        (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter || event->key() == Qt::Key_Space)) {
        offerRoles(currentColumn());
    } else {
        QTableWidget::keyPressEvent(event);
    }
}

void PreviewTable::contextMenuEvent(QContextMenuEvent* /*event*/) {
    offerRoles(currentColumn());
}

void PreviewTable::changeEvent(QEvent* event) {
    QTableWidget::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) {
        QTimer::singleShot(0, this, &PreviewTable::showPreview);
    }
}

} // namespace flingbn
