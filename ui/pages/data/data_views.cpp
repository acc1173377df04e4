#include "ui/pages/data/data_views.h"

#include "core/data/roles.h"
#include "core/data/variable_names.h"
#include "ui/pages/data/data_figures.h"
#include "ui/pages/data/recording_view.h"
#include "ui/pages/data/sample_view.h"
#include "ui/parts/input/input_form.h"
#include "ui/parts/input/note_list.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"
#include "ui/widgets/variable_box.h"

#include <QMenu>

namespace flingbn {

DataViews::DataViews(InputForm& form)
    : variable_(new VariableBox), recordings_(new RecordingView(form)), sample_(new SampleView(form)),
      notes_(new NoteList(tr("Notes on the data"))), work_(new BackgroundWork(this)) {
    const std::array names = {tr("Curves"), tr("Visits"), tr("Variance explained"), tr("Non-Gaussianity")};
    for (std::size_t tab = 0; tab < figures_.size(); ++tab) {
        figures_[tab] = new FigureWidget(names[tab]);
        addTab(figures_[tab], names[tab]);
    }
    addTab(recordings_, tr("Recordings"));
    form.follow([this, &form] { setTabVisible(Recordings, !form.preview().recordings.empty() && !data_.simulated); });
    figures_[Curves]->setHint([](const Pointed& part) { return qs(part.name); });
    connect(figures_[Curves], &FigureWidget::partClicked, this, [this, &form](const Pointed& part) {
        auto* menu = new QMenu(this);
        menu->setAttribute(Qt::WA_DeleteOnClose);
        menu->addAction(tr("Leave out %1").arg(withoutMnemonics(qs(part.name))), this,
                        [&form, name = part.name] { form.edit([&](InputSettings& s) { s.excluded.push_back(name); }); })
            ->setEnabled(!data_.simulated && form.settings().paths == data_.input.paths);
        menu->popup(QCursor::pos());
    });
    addTab(sample_, tr("Sample"));
    connect(sample_, &SampleView::recordingRequested, this,
            [this, &form](const std::string& person, const std::string& group) {
                const std::vector<RecordingPreview>& all = form.preview().recordings;
                const auto likeness = [&](const RecordingPreview& own) {
                    return std::pair(own.person == person, own.group == group);
                };
                recordings_->choose(std::ranges::max(all, {}, likeness).name);
                setCurrentIndex(Recordings);
            });
    addTab(notes_, tr("Notes"));
    notes_->document()->setDocumentMargin(theme::gap);
    notes_->setPlaceholderText(tr("There is nothing to note about these data."));
    setTabToolTip(Normality,
                  plainToolTip(tr("The directions of edges can be learned only where the data are not Gaussian.")));
    setDocumentMode(true);
    setAccessibleName(tr("Views of the data"));
    variable_->setAccessibleName(tr("Variable shown"));
    variable_->setToolTip(tr("Variable shown"));
    variable_->setMinimumContentsLength(12);
    setCornerWidget(variable_);
    connect(this, &QTabWidget::currentChanged, this, &DataViews::draw);
    connect(variable_, &QComboBox::currentIndexChanged, this, &DataViews::draw);
    connect(work_, &BackgroundWork::failed, this, [this](const QString& message) {
        if (FigureWidget* const figure = currentFigure()) {
            figure->setFigure(nullptr);
            figure->setPlaceholder(message);
        }
    });
}

void DataViews::setData(const DataSet& data, const std::string& group, const FitSettings& settings) {
    data_ = data;
    group_ = group;
    settings_ = settings;
    for (FigureWidget* const figure : figures_) {
        if (figure != currentFigure()) {
            figure->setFigure(nullptr);
        }
    }
    variable_->setVariables(data.curves->variables());
    setTabVisible(Visits, !curvesShareOneGrid(*data.curves));
    setTabVisible(Sample, data.ledger != nullptr);
    setFindings({});
    draw();
}

void DataViews::setBefore(std::shared_ptr<const CurveSet> before) {
    if (std::exchange(before_, std::move(before)) != before_ && currentIndex() == Curves) {
        draw();
    }
}

void DataViews::setFindings(const std::vector<Finding>& findings) {
    std::vector<std::string> messages(findings.size());
    std::ranges::transform(findings, messages.begin(), [this](const Finding& finding) {
        return withShownNames(finding.message.plain(), data_.curves->variables());
    });
    notes_->clear();
    int count = notes_->addSection(tr("Before you fit"), messages);
    count += notes_->addSection(tr("Dropped, repaired or assumed"), plainTexts(data_.notices));
    count += notes_->addSection(tr("Preparation"), data_.steps);
    setTabText(Notes, count == 0 ? tr("Notes") : tr("Notes (%1)").arg(count));
}

FigureWidget* DataViews::currentFigure() const {
    return currentIndex() == Recordings ? recordings_->figure()
           : currentIndex() == Sample   ? sample_->figure()
                                        : qobject_cast<FigureWidget*>(currentWidget());
}

void DataViews::draw() {
    const int tab = currentIndex();
    variable_->setVisible(tab == Curves || tab == Visits || tab == Sample);
    if (tab == Sample && data_.ledger) {
        sample_->setData(data_, variable_->variableName());
    }
    if (!data_.curves || tab >= Recordings) {
        work_->cancel();
        return;
    }
    figures_[tab]->setPlaceholder(tr("Working…"));
    const auto make = [tab, data = data_, before = before_, group = group_, settings = settings_,
                       variable = variable_->variableName()](const Task& task) {
        switch (tab) {
        case Curves:
            return curvesFigure(*data.curves, before.get(), variable);
        case Visits:
            return visitsFigure(*data.curves, variable);
        case Components:
            return componentsFigure(*curvesOfGroup(data, group), settings, task);
        default:
            return normalityFigure(*curvesOfGroup(data, group), task);
        }
    };
    work_->start(make, [this, tab](FigurePointer figure) { figures_[tab]->setFigure(std::move(figure)); });
}

} // namespace flingbn
