#include "ui/pages/basis/basis_page.h"

#include "core/base/number_text.h"
#include "core/data/sample_words.h"
#include "ui/figures/basis_figures.h"
#include "ui/figures/groups.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"
#include "ui/widgets/variable_box.h"

#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QSplitter>

namespace flingbn {

BasisPage::BasisPage(Document& document)
    : ResultPage(tr("Basis"), document), basis_(new FigureWidget(tr("Basis functions"))),
      curve_(new FigureWidget(tr("Fitted curve"))), overlay_(new QComboBox), subject_(new QComboBox),
      variable_(new VariableBox), curveWork_(new BackgroundWork(this)) {
    auto* content = new QSplitter(Qt::Vertical);
    content->addWidget(basis_);
    content->addWidget(curve_);
    content->setSizes({6400, 3600});
    setContent(content);

    SettingsPanel& panel = settings();
    panel.addHeading(tr("Basis functions"));
    panel.addNote(tr("Every curve is modelled as its variable's mean plus a weighted sum of these shapes, which were "
                     "learned from the data. A function's sign has no meaning."));
    overlayRow_ =
        panel.addRow(tr("Overlay another fit"), overlay_, tr("Its functions are reordered and flipped to match."));
    panel.addHeading(tr("Fitted curve"));
    subjectLabel_ = panel.addRow(tr("Subject"), subject_)->findChild<QLabel*>();
    panel.addRow(tr("Variable"), variable_);
    panel.addNote(tr("If the curves miss a shape that the data clearly have, fit again with more basis functions."));
    QPushButton* const exportButton = theme::primaryButton(tr("Export figure…"));
    addFooterWidget(exportButton);

    connect(exportButton, &QPushButton::clicked, this, &BasisPage::exportFigure);
    connect(overlay_, &QComboBox::currentIndexChanged, this, &BasisPage::drawBasis);
    connect(subject_, &QComboBox::currentIndexChanged, this, &BasisPage::drawCurve);
    connect(variable_, &QComboBox::currentIndexChanged, this, &BasisPage::drawCurve);
    connect(curveWork_, &BackgroundWork::failed, this, [this](const QString& message) {
        curve_->setFigure(nullptr);
        curve_->setPlaceholder(message);
    });
    connect(&document, &Document::replaced, this, [this] { shownFit_ = 0; });
    for (const auto signal : {&Document::currentFitChanged, &Document::fitsChanged, &Document::dataChanged}) {
        connect(&document, signal, this, &BasisPage::invalidate);
    }
}

bool BasisPage::canExport() const {
    return document().currentFit() != nullptr;
}

void BasisPage::exportFigure() {
    basis_->exportFigure();
}

void BasisPage::refresh() {
    const NamedFit* const named = document().currentFit();
    if (named == nullptr) {
        basis_->setFigure(nullptr);
        curve_->setFigure(nullptr);
        showNoFit(tr("No basis yet"));
        return;
    }
    showContent();
    const FitFrame& frame = named->fit->frame;
    setSubtitle(qs(named->name + " · " + countText(frame.basisFunctions, "function") + " from " +
                   countText(frame.splines, "spline")));
    if (named->fit->termination == Termination::Stopped) {
        banner().showMessage(Banner::Tone::Warning, tr("This fit is partial, so its bands are rough."));
    } else if (named->fit->dynamics) {
        banner().showMessage(Banner::Tone::Note,
                             tr("These functions describe the curves, but the network does not rest on them."),
                             tr("It comes from effects in time. They are from one short chain of the paper's model."));
    } else {
        banner().clear();
    }
    listOverlays(*named);
    shownFit_ = named->id;
    listCurves();
    drawBasis();
    drawCurve();
}

void BasisPage::listOverlays(const NamedFit& named) {
    const QSignalBlocker blocker(overlay_);
    int chosen = named.id == shownFit_ ? overlay_->currentData().toInt() : 0;
    const Comparison* const compared = document().currentComparison();
    if (named.id != shownFit_ && compared != nullptr && (compared->fitA == named.id || compared->fitB == named.id)) {
        chosen = compared->fitA == named.id ? compared->fitB : compared->fitA;
    }
    overlay_->clear();
    overlay_->addItem(tr("None"), 0);
    for (const NamedFit& other : document().analysis().fits) {
        if (other.id != named.id && other.fit->hasDraws() && other.fit->timeAxis == named.fit->timeAxis) {
            overlay_->addItem(qs(other.name), other.id);
        }
    }
    overlay_->setCurrentIndex(std::max(0, overlay_->findData(chosen)));
    overlayRow_->setVisible(overlay_->count() > 1);
}

void BasisPage::listCurves() {
    curves_ = document().analysis().curvesOf(*document().currentFit());
    variable_->setVariables(curves_->variables());
    subjectLabel_->setText(qs(sampleHeading(*curves_)));
    subject_->setAccessibleName(subjectLabel_->text());
    const QSignalBlocker blocker(subject_);
    const QString chosen = subject_->currentText();
    subject_->clear();
    for (const Subject& subject : curves_->subjects()) {
        subject_->addItem(qs(subject.name));
    }
    subject_->setCurrentIndex(std::max(0, subject_->findText(chosen)));
}

void BasisPage::drawBasis() {
    std::vector<NamedFit> fits;
    for (const int id : {shownFit_, overlay_->currentData().toInt()}) {
        if (const NamedFit* const named = document().analysis().fit(id)) {
            fits.push_back(*named);
        }
    }
    if (fits.empty()) {
        return;
    }
    const Analysis& analysis = document().analysis();
    const PairColours colours =
        fits.size() == 2 ? pairColours(analysis, fits[0].id, fits[1].id) : PairColours{fitColour(analysis, fits[0])};
    const auto draw = [fits, colours](const Task&) {
        std::vector<NamedBasis> bases;
        bases.reserve(fits.size());
        for (const NamedFit& named : fits) {
            bases.push_back(namedBasis(named.name, *named.fit, colours[bases.size()]));
        }
        return basisFigure(std::move(bases), fits.front().fit->timeAxis);
    };
    work().start(draw, [this](FigurePointer figure) { basis_->setFigure(std::move(figure)); });
}

void BasisPage::drawCurve() {
    const NamedFit* const named = document().analysis().fit(shownFit_);
    if (named == nullptr) {
        return;
    }
    curveWork_->start([fit = named->fit, curves = curves_, subject = subject_->currentIndex(),
                       variable = variable_->variable(), colour = fitColour(document().analysis(), *named)](
                          const Task&) { return fittedCurveFigure(*fit, *curves, subject, variable, colour); },
                      [this](FigurePointer figure) { curve_->setFigure(std::move(figure)); });
}

} // namespace flingbn
