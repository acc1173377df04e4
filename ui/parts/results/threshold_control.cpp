#include "ui/parts/results/threshold_control.h"

#include "core/base/number_text.h"
#include "ui/figures/network/standing.h"
#include "ui/parts/results/result_page.h"
#include "ui/parts/results/threshold_slider.h"
#include "ui/widgets/text.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

// A rate that rounds to zero would read as certainty.
QString falseRateText(const ThresholdControl::Network& network) {
    const ThresholdedGraph& whole = network.graph.whole;
    if (network.tooFewChains) {
        return QObject::tr("Too few chains to estimate false edges");
    }
    if (whole.arrows.empty()) {
        const double likeliest = std::ranges::max(network.result.values(network.graph.measure).values());
        return QObject::tr("No edge reaches this threshold; the highest is %1").arg(localNumber(likeliest, 2));
    }
    return (network.result.assumptionsFail
                ? QObject::tr("Expected false discovery rate %1%, or more since assumptions fail")
                : QObject::tr("Expected false discovery rate %1%"))
        .arg(whole.expectedFalseRate < 0.001 ? "< " + localNumber(0.1, 1)
                                             : localNumber(100 * whole.expectedFalseRate, 1));
}

} // namespace

ThresholdControl::ThresholdControl(Document& document)
    : document_(document), measure_(new QComboBox), number_(new QDoubleSpinBox), slider_(new ThresholdSlider),
      byRate_(new QCheckBox(tr("Limit false edges to"))), rate_(new QDoubleSpinBox) {
    number_->setRange(0, 1);
    number_->setDecimals(3);
    number_->setSingleStep(0.05);
    number_->setKeyboardTracking(false);
    rate_->setRange(0.1, 50);
    rate_->setDecimals(1);
    rate_->setValue(5);
    rate_->setSuffix("%");
    rate_->setKeyboardTracking(false);
    rate_->setAccessibleName(tr("Expected false discovery rate"));
    slider_->setAccessibleName(tr("Threshold slider"));
    slider_->setToolTip(plainToolTip(tr("The bars count the possible edges at each value, on a logarithmic scale.")));

    addInlineRow(
        tr("Threshold"), number_,
        tr("An edge is drawn if its posterior inclusion probability, or the measure chosen, is at least this."));
    addWidget(slider_);
    measureRow_ = addInlineRow(tr("Applies to"), measure_);
    measureRow_->hide();
    rateRow_ = new QWidget;
    rateRow_->setToolTip(plainToolTip(tr("Chooses the lowest threshold whose expected false discovery rate is at most "
                                         "this. The rate holds only as far as the model does.")));
    auto* row = new QHBoxLayout(rateRow_);
    row->setContentsMargins({});
    row->addWidget(byRate_, 1);
    row->addWidget(rate_);
    addWidget(rateRow_);
    summary_ = addNote({});
    connectControls();
}

void ThresholdControl::connectControls() {
    connect(slider_, &QSlider::valueChanged, this,
            [this](int value) { setThreshold(1.0 * value / ThresholdSlider::steps); });
    connect(number_, &QDoubleSpinBox::valueChanged, this, &ThresholdControl::setThreshold);
    connect(measure_, &QComboBox::currentIndexChanged, this, [this] {
        editView(document_,
                 [this](View& view) { view.measure = static_cast<EdgeMeasure>(measure_->currentData().toInt()); });
    });
    const auto setRate = [this] { editView(document_, [this](View& view) { view.falseRate = rate_->value() / 100; }); };
    connect(rate_, &QDoubleSpinBox::valueChanged, this, setRate);
    connect(byRate_, &QCheckBox::clicked, this,
            [this, setRate](bool on) { on ? setRate() : setThreshold(document_.view().threshold); });
}

void ThresholdControl::setThreshold(double threshold) {
    editView(document_, [threshold](View& view) {
        view.threshold = threshold;
        view.falseRate.reset();
    });
}

void ThresholdControl::showMeasures(const std::vector<Network>& networks) {
    const QStringList names = {tr("Probability"), tr("Stability"), tr("Sensitivity")};
    QStringList offered;
    for (int index = 0; index < names.size(); ++index) {
        const auto has = [index](const Network& one) {
            return one.result.refits(static_cast<EdgeMeasure>(index)) != nullptr;
        };
        if (index == 0 || std::ranges::all_of(networks, has)) {
            offered << names[index];
        }
    }
    if (measure_->count() != offered.size() || measure_->findText(offered.back()) < 0) {
        measure_->clear();
        for (const QString& name : offered) {
            measure_->addItem(name, static_cast<int>(names.indexOf(name)));
        }
    }
    measure_->setCurrentIndex(measure_->findData(static_cast<int>(networks.front().graph.measure)));
    measureRow_->setVisible(offered.size() > 1);
}

void ThresholdControl::showNetworks(const std::vector<Network>& networks) {
    const QSignalBlocker blockers[] = {QSignalBlocker(measure_), QSignalBlocker(number_), QSignalBlocker(slider_),
                                       QSignalBlocker(rate_)};
    const ShownGraph& first = networks.front().graph;
    const bool byRate = first.measure == EdgeMeasure::Probability && document_.view().falseRate;
    showMeasures(networks);
    number_->setValue(parseNumber(thresholdText(first.threshold)).value_or(0));
    slider_->setValue(static_cast<int>(std::lround(first.threshold * ThresholdSlider::steps)));
    rateRow_->setEnabled(first.measure == EdgeMeasure::Probability &&
                         (byRate || std::ranges::none_of(networks, &Network::tooFewChains)));
    byRate_->setChecked(byRate);
    rate_->setValue(100 * document_.view().falseRate.value_or(rate_->value() / 100));

    std::vector<const Grid<double>*> values;
    QStringList lines;
    for (const Network& network : networks) {
        const ThresholdedGraph& whole = network.graph.whole;
        values.push_back(&network.result.values(first.measure));
        lines << (network.name.isEmpty() ? QString() : network.name + ": ") +
                     tr("%1, density %2%")
                         .arg(qs(countText(std::ssize(whole.arrows), "edge")), localNumber(100 * whole.density, 1));
        if (network.result.cautious() && network.result.directed() && !whole.arrows.empty()) {
            const auto confirmed = [&](Edge edge) {
                return network.result.confirms(edge) && !network.result.assumes(edge);
            };
            lines << tr("%1 with a confirmed direction").arg(std::ranges::count_if(whole.arrows, confirmed));
        }
        if (!network.result.required.empty()) {
            lines << tr("%1 assumed, and left out of the rate").arg(network.result.required.size());
        }
        lines << falseRateText(network);
        if (!network.graph.undirected.empty()) {
            lines << tr("Also %1 of uncertain direction").arg(qs(countText(std::ssize(whole.undirected), "link"))) +
                         tr("\n%1 in all")
                             .arg(qs(countText(std::ssize(drawnEdges(network.result, {.arrows = whole.arrows,
                                                                                      .undirected = whole.undirected})),
                                               "link")));
        }
    }
    slider_->setNetworks(values);
    summary_->setText(lines.join('\n'));
}

} // namespace flingbn
