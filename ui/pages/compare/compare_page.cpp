#include "ui/pages/compare/compare_page.h"

#include "core/base/number_text.h"
#include "core/posterior/diagnostics.h"
#include "ui/document/jobs.h"
#include "ui/figures/comparison_figures.h"
#include "ui/figures/joint_figures.h"
#include "ui/pages/compare/joint_view.h"
#include "ui/pages/compare/pair_chooser.h"
#include "ui/parts/results/number_table_view.h"
#include "ui/parts/results/result_exports.h"
#include "ui/parts/results/threshold_control.h"
#include "ui/parts/results/view_controls.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/exporting.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QSpinBox>
#include <QTabBar>
#include <QTabWidget>
#include <algorithm>

namespace flingbn {
namespace {

std::vector<ColumnLook> differenceColumns(const ComparisonResult& result) {
    const QString a = qs(result.nameA);
    const QString b = qs(result.nameB);
    const std::vector<ColumnLook> measures = {
        {"drawn_as",
         "Found in",
         "An edge is one network's own only if it is clearly weaker in the other.",
         0,
         {{"common", "both"}, {"only_a", a + " only"}, {"only_b", b + " only"}, {"borderline", "no clear difference"}}},
        {"probability_a", a, "The edge's probability in " + a + "."},
        {"probability_b", b, "The edge's probability in " + b + "."},
        {"stability_a", "Stability, " + a},
        {"stability_b", "Stability, " + b},
        {"sensitivity_a", "Sensitivity, " + a},
        {"sensitivity_b", "Sensitivity, " + b},
    };
    std::vector<ColumnLook> columns = edgeEndColumns(result.a.variables);
    columns.insert(columns.end(), measures.begin(), measures.end());
    if (result.test) {
        columns.push_back({"p_value", "p", "The permutation p-value of this edge's difference, taken alone.", 3});
        columns.push_back({"q_value", "Adjusted p", "The p-value adjusted for testing every edge.", 3});
    }
    return columns;
}

} // namespace

struct ComparePage::Summary {
    std::shared_ptr<const ComparisonResult> result;
    Placement placement;
    PairColours colours;
    FigurePointer bases;
    std::array<bool, 2> tooFewChains;
    std::shared_ptr<const JointResult> joint;
    Placement jointPlacement;
};

ComparePage::ComparePage(Document& document)
    : ResultPage(tr("Compare"), document), tabs_(new QTabWidget), joint_(new JointView),
      networks_(new FigureWidget(tr("Two networks"))), differences_(new FigureWidget(tr("Common and differing edges"))),
      bases_(new FigureWidget(tr("Both bases"))), test_(new FigureWidget(tr("Test of the difference"))),
      table_(new NumberTableView(tr("Compared edges"))), threshold_(new ThresholdControl(document)),
      chooser_(new PairChooser(document)), comparedSettings_(new SettingsPanel) {
    tabs_->setDocumentMode(true);
    tabs_->setAccessibleName(tr("Views of the comparison"));
    tabs_->addTab(joint_, tr("What differs"));
    tabs_->addTab(networks_, tr("Networks"));
    tabs_->addTab(differences_, tr("Common and differing"));
    tabs_->addTab(bases_, tr("Basis functions"));
    tabs_->addTab(table_, tr("Table"));
    tabs_->addTab(test_, tr("Test"));
    test_->setPlaceholder(tr("“Test the difference” refits both groups under shuffled labels. How far apart chance "
                             "alone sets two networks is then shown here."));
    setContent(tabs_);
    buildSettings();
    buildFooter();
    for (const auto signal : {&Document::comparisonChanged, &Document::studiesChanged, &Document::dataChanged,
                              &Document::fitsChanged, &Document::currentFitChanged}) {
        connect(&document, signal, this, &ComparePage::invalidate);
    }
    connect(&document, &Document::viewChanged, this, [this] {
        const View& view = this->document().view();
        isVisible() && view.layout == layoutAsked_&& readingOf(view) == readingAsked_ ? showView() : invalidate();
    });
    connect(tabs_, &QTabWidget::currentChanged, this, &ComparePage::showView);
    connect(&document, &Document::busyChanged, this, &ComparePage::showTestControls);
}

void ComparePage::buildSettings() {
    SettingsPanel& panel = *comparedSettings_;
    panel.addWidget(threshold_);
    testSettings_ = new SettingsPanel;
    panel.addWidget(testSettings_);
    testSettings_->addWidget(modelAloneSwitch(document()));
    shuffles_ = new QSpinBox;
    shuffles_->setRange(1, 9999);
    shuffles_->setValue(99);
    runTest_ = new QPushButton;
    connect(runTest_, &QPushButton::clicked, this, [this] {
        if (tabs_->currentWidget() == joint_) { // The test is of the two fits apart.
            tabs_->setCurrentWidget(differences_);
        }
        document().jobs().startShuffles(document().analysis().currentComparison, shuffles_->value());
    });
    connect(shuffles_, &QSpinBox::valueChanged, this, &ComparePage::showTestControls);
    testSettings_->addHeading(tr("Is it more than chance?"));
    testSettings_->addInlineRow(
        tr("Shuffles"), shuffles_,
        tr("A permutation test. With 99 shuffles the smallest possible p-value is 0.01. The number can "
           "be raised later."));
    testSettings_->addWidget(runTest_);
    testNote_ = testSettings_->addNote({});
    SettingsPanel& appearance = *panel.addFold(tr("Appearance"));
    QComboBox* const layout = layoutChoice(document());
    appearance.addInlineRow(
        tr("Layout"), layout,
        tr("Nodes stand where they were dragged on the Network page. Matrix counts as Automatic here."));
    appearance.addWidget(viewSwitch(document(), tr("Links of uncertain direction"), &View::uncertainLinks));
    appearance.addWidget(viewSwitch(document(), tr("Colour by scalp region"), &View::colourRegions));
    QCheckBox* const paperColours = viewSwitch(document(), tr("Black, red and green"), &View::paperColours);
    paperColours->setToolTip(tr("The colours of Zhou et al. Colour-blind readers may confuse red and green."));
    appearance.addWidget(paperColours);
    panel.addFold(tr("Other groups or fits"))->addWidget(new PairChooser(document()));
    settings().addWidget(comparedSettings_);
    settings().addWidget(chooser_);
}

void ComparePage::buildFooter() {
    auto* results = new QPushButton(tr("Export results"));
    results->setMenu(new QMenu(results));
    addJointExports(*results->menu(), this, document());
    results->menu()->addAction(tr("All &four networks as one figure…"), this, [this] {
        if (result_) {
            openExportDialog(this,
                             comparisonFigure(result_, document().view(), placement_, ComparisonPanels::All, colours_),
                             tr("Comparison"));
        }
    });
    addComparisonExports(*results->menu(), this, document());
    QPushButton* const figure = theme::primaryButton(tr("Export figure…"));
    connect(figure, &QPushButton::clicked, this, &ComparePage::exportFigure);
    auto* footer = new SettingsPanel;
    footer->addWidget(results);
    footer->addWidget(figure);
    footer_ = footer;
    addFooterWidget(footer);
}

bool ComparePage::canExport() const {
    return document().currentComparison() != nullptr || jointFitInView(document().analysis()) != nullptr;
}

void ComparePage::exportFigure() {
    auto* shown =
        tabs_->currentWidget() == joint_ ? &joint_->figure() : qobject_cast<FigureWidget*>(tabs_->currentWidget());
    (shown != nullptr && shown->figure() ? shown : differences_)->exportFigure();
}

void ComparePage::showCompared(bool compared, bool joint) {
    const bool appears = joint && !tabs_->isTabVisible(0);
    for (int tab = 0; tab < tabs_->count(); ++tab) {
        tabs_->setTabVisible(tab, tab == 0 ? joint : compared || !joint);
    }
    if (appears || (joint && !compared)) {
        tabs_->setCurrentWidget(joint_);
    }
    tabs_->tabBar()->setVisible(compared);
    comparedSettings_->setVisible(compared || joint);
    testSettings_->setVisible(compared);
    footer_->setVisible(compared || joint);
    chooser_->setVisible(!compared && !joint);
    networks_->setPlaceholder(compared
                                  ? tr("Arranging the networks…")
                                  : tr("Choose what to compare on the right. A joint fit shows which effects differ, "
                                       "beside the network that all subjects share."));
    if (!compared) {
        work().cancel();
        result_ = nullptr;
        tabs_->setCurrentWidget(joint ? static_cast<QWidget*>(joint_) : networks_);
        networks_->setFigure(nullptr);
        differences_->setFigure(nullptr);
        banner().clear();
        setSubtitle({});
    }
}

void ComparePage::refresh() {
    const Comparison* const compared = document().currentComparison();
    const NamedFit* const joint = jointFitInView(document().analysis());
    if (joint == nullptr) {
        joint_->setResult(nullptr, {});
    }
    showCompared(compared != nullptr, joint != nullptr);
    if (compared == nullptr && joint == nullptr && !chooser_->hasChoice()) {
        const bool data = document().currentData() != nullptr;
        showEmpty(tr("Nothing to compare yet"),
                  tr("A comparison needs data with two groups, or two fits of the same variables, such as two "
                     "frequency bands."),
                  data ? tr("Go to Fit") : tr("Open data"), data ? Step::Fit : Step::Start);
        return;
    }
    showContent();
    if (compared == nullptr && joint == nullptr) {
        return;
    }
    showTestControls();
    layoutAsked_ = document().view().layout;
    readingAsked_ = readingOf(document().view());
    const auto summarise = [analysis = document().analysis()](const Task& task) {
        Summary summary{};
        if (const Comparison* const pair = analysis.comparison(analysis.currentComparison)) {
            const Fit& a = *analysis.fit(pair->fitA)->fit;
            const Fit& b = *analysis.fit(pair->fitB)->fit;
            summary.result = std::make_shared<const ComparisonResult>(
                summariseComparison(analysis, *pair, readingOf(analysis.view)));
            summary.placement = placeComparison(*summary.result, analysis.view.layout, task);
            summary.colours = pairColours(analysis, pair->fitA, pair->fitB);
            summary.bases = comparedBasesFigure(a, b, *summary.result, summary.colours);
            summary.tooFewChains = {diagnose(a).verdict == Verdict::TooFewChains,
                                    diagnose(b).verdict == Verdict::TooFewChains};
        }
        if (const NamedFit* const named = jointFitInView(analysis)) {
            summary.joint = std::make_shared<const JointResult>(summariseJoint(*named, *analysis.curvesOf(*named)));
            summary.jointPlacement = placeJoint(*summary.joint, analysis.view.layout, task);
        }
        return summary;
    };
    work().start(summarise, [this](Summary summary) { adopt(std::move(summary)); });
}

void ComparePage::adopt(Summary summary) {
    result_ = std::move(summary.result);
    placement_ = std::move(summary.placement);
    colours_ = summary.colours;
    tooFewChains_ = summary.tooFewChains;
    joint_->setResult(summary.joint, std::move(summary.jointPlacement));
    setSubtitle(result_ ? tr("%1 and %2").arg(qs(result_->nameA), qs(result_->nameB))
                        : tr("%1 and %2").arg(qs(summary.joint->nameA), qs(summary.joint->nameB)));
    bases_->setFigure(std::move(summary.bases));
    test_->setFigure(result_ && result_->test ? differenceTestFigure(*result_->test) : nullptr);
    showView();
}

void ComparePage::showView() {
    const bool leads = joint_->result() != nullptr && (!result_ || tabs_->currentWidget() == joint_);
    if (joint_->result() != nullptr) {
        joint_->showView(document().view(), leads ? threshold_ : nullptr);
    }
    if (leads) {
        const JointResult& joint = *joint_->result();
        banner().showMessage(Banner::Tone::Note,
                             qs(resultsSentence(joint, showDifferences(joint, document().view()))).section(':', 0, 0),
                             joint.paired ? tr("Conditions are paired within people.") : QString());
    }
    if (!result_ || leads) {
        return;
    }
    showFinding();
    const View& view = document().view();
    const ShownComparison shown = showComparison(*result_, view);
    networks_->setFigure(comparisonFigure(result_, view, placement_, ComparisonPanels::Networks, colours_));
    differences_->setFigure(comparisonFigure(result_, view, placement_, ComparisonPanels::Differences, colours_));
    table_->setTable(shownTable(*result_, shown), differenceColumns(*result_));
    threshold_->showNetworks({{qs(result_->nameA), result_->a, shown.a, tooFewChains_[0]},
                              {qs(result_->nameB), result_->b, shown.b, tooFewChains_[1]}});
}

void ComparePage::showTestControls() {
    const Comparison* const compared = document().currentComparison();
    if (compared == nullptr) {
        return;
    }
    const std::optional<std::string> obstacle = document().analysis().obstacleToShuffling(*compared);
    const Study* const study = compared->shuffles.get();
    const bool blocked = document().busy() || obstacle.has_value();
    showStudy(*runTest_, *shuffles_, 1, study, tr("Test the difference"), blocked);
    if (study != nullptr) {
        testNote_->setText(tr("One refit has the true labels. Each uses %1 of %2 iterations.")
                               .arg(qs(countText(study->settings.chains.value_or(1), "chain")))
                               .arg(study->settings.iterations));
    } else {
        testNote_->setText(qs(obstacle.value_or("")));
    }
    testNote_->setVisible(!testNote_->text().isEmpty());
}

void ComparePage::showFinding() {
    const QString caution = tooFewChains_[0] && tooFewChains_[1]
                                ? tr("Both fits have too few chains to tell whether they would repeat. ")
                                : qs(result_->caution);
    const QString notice = (caution + qs(placement_.notice)).trimmed();
    if (result_->a.checking == Checking::ModelAlone) {
        banner().showMessage(Banner::Tone::Warning, tr("This is the model alone, as the paper would show it."),
                             tr("Its directions are unchecked, and the test of the difference does not apply to it."));
        return;
    }
    if (!result_->test) {
        banner().showMessage(Banner::Tone::Warning,
                             tr("Not tested. Even two random halves of one group give networks that differ."), notice);
        return;
    }
    const DifferenceTest& test = *result_->test;
    const Comparison* const compared = document().currentComparison();
    if (compared != nullptr && compared->shuffles && test.shuffles + 1 < compared->shuffles->planned) {
        banner().showMessage(Banner::Tone::Warning, tr("The test has not finished. The p-values so far will change."),
                             notice);
        return;
    }
    const auto edges = std::ranges::count_if(test.edgeQValue.values(), [](double q) { return q <= significanceLevel; });
    const QString figures =
        tr("p = %L1 from %2").arg(test.pValue, 0, 'g', 2).arg(qs(countText(test.shuffles, "shuffle")));
    const double smallest = 1.0 / (test.shuffles + 1);
    if (smallest > significanceLevel) {
        banner().showMessage(Banner::Tone::Note,
                             tr("There are too few shuffles to tell a difference from chance (%1).").arg(figures),
                             notice);
        return;
    }
    const QString finding = test.pValue <= significanceLevel
                                ? tr("The networks differ more than chance explains (%1).")
                                : tr("The networks differ no more than chance could explain (%1).");
    const QString limit = test.pValue < 1.5 * smallest ? tr("Only more shuffles could give a smaller p. ") : QString();
    const QString single =
        edges == 0
            ? tr("No single edge differs once the number of edges tested is allowed for.")
            : tr("Allowing for the number of edges tested, the groups differ in %1.").arg(qs(countText(edges, "edge")));
    banner().showMessage(Banner::Tone::Note, finding.arg(figures), (limit + single + ' ' + notice).trimmed());
}

} // namespace flingbn
