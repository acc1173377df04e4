#include "ui/parts/input/group_choice.h"

#include "core/data/sample_words.h"
#include "ui/document/document.h"
#include "ui/figures/groups.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QComboBox>

namespace flingbn {

void addGroupChoice(SettingsPanel& panel, Document& document) {
    auto* box = new QComboBox;
    QWidget* const row = panel.addRow(
        QObject::tr("Group to fit"), box,
        QObject::tr(
            "Groups that may differ in their network should be fitted apart. The Compare page sets two side by side."));
    const auto relist = [box, row, &document] {
        box->clear();
        if (const DataSet* const data = document.currentData()) {
            const CurveSet& curves = *data->curves;
            const auto add = [&](const std::string& text, const std::string& group) {
                box->addItem(qs(text + " (" + std::to_string(curves.subjectsOf(group).size()) + ")"), qs(group));
            };
            add(wholeSampleName(*data, sampleNoun(curves)), {});
            for (const std::string& group : orderedGroups(curves)) {
                add(group, group);
            }
        }
        box->setCurrentIndex(std::max(0, box->findData(qs(document.analysis().group))));
        row->setVisible(box->count() > 1);
    };
    relist();
    QObject::connect(&document, &Document::settingsChanged, box, relist);
    QObject::connect(box, &QComboBox::activated, box,
                     [box, &document](int index) { document.setGroup(box->itemData(index).toString().toStdString()); });
}

} // namespace flingbn
