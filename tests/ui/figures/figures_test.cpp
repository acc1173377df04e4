#include "core/posterior/basis.h"
#include "tests/support/made_results.h"
#include "ui/figures/basis_figures.h"
#include "ui/figures/comparison_figures.h"
#include "ui/figures/effect_figures.h"
#include "ui/figures/figure_file.h"
#include "ui/figures/fit_figures.h"
#include "ui/figures/legibility.h"
#include "ui/figures/network/curves.h"
#include "ui/figures/network/graphviz.h"
#include "ui/figures/network/network_figure.h"
#include "ui/figures/series_painter.h"

#include <QPainter>
#include <QPicture>
#include <QScopeGuard>
#include <QTest>
#include <QXmlStreamReader>
#include <algorithm>

using namespace flingbn;
using namespace flingbn::test;

namespace {

std::shared_ptr<const NetworkFigure> figureOf(const Fit& fit, const View& view = {}) {
    return networkFigure(std::make_shared<NetworkResult>(summariseNetwork(fit)), view);
}

Fit scalpFit(int channels, int edges) {
    const std::vector<Variable> cap = electrodeCap(channels);
    return madeFit(cap, scalpEdges(cap, edges));
}

Fit awkwardFit() {
    return madeFit(namedVariables(awkwardNames()), {{{0, 1}, 1}, {{1, 2}, 0.8}, {{2, 3}, 0.4}, {{3, 2}, 0.35}});
}

QStringList svgTexts(const Figure& figure) {
    QXmlStreamReader reader(QByteArray::fromStdString(figureFile(figure, {.format = ImageFormat::Svg})));
    QStringList texts;
    while (!reader.atEnd()) {
        if (reader.readNext() == QXmlStreamReader::StartElement && reader.name() == u"text") {
            texts << reader.readElementText();
        }
    }
    return reader.hasError() ? QStringList() : texts;
}

Scene sceneOf(const NetworkFigure& figure, double side) {
    return composeScene(figure.drawing().placement, figure.drawing().weights, {0, 0, side, side}, {.fontSize = 7});
}

} // namespace

class FiguresTest : public QObject {
    Q_OBJECT

private slots:
    void scalpHasTheSubjectsLeftOnTheLeftAndOthersOffTheHead() {
        std::vector<Variable> variables = electrodeCap(64);
        variables.push_back({"EOG"});
        const Placement placement = placeNodes(variables, NetworkLayout::Automatic);
        const auto at = [&](const std::string& name) {
            return placement.points[std::ranges::find(variables, name, &Variable::name) - variables.begin()];
        };
        QCOMPARE(placement.layout, NetworkLayout::Scalp);
        QVERIFY(at("T7").x() < at("C3").x() && at("C3").x() < at("Cz").x() && at("Cz").x() < at("C4").x());
        QVERIFY(at("Fpz").y() < at("Fz").y() && at("Fz").y() < at("Cz").y() && at("Cz").y() < at("Oz").y());
        QVERIFY(length(at("Cz")) < 0.05 && length(at("Iz")) < 1 && length(at("EOG")) > 1.1);
    }

    void electrodesLoseWhatRecordersAddToTheirNames() {
        const auto shown = [](const std::vector<std::string>& names) {
            std::vector<Variable> variables = electrodeCap(2);
            variables[0].name = names[0];
            variables[1].name = names[1];
            const Placement placement = placeNodes(variables, NetworkLayout::Scalp);
            return placement.labels[0].lines + placement.labels[1].lines;
        };
        QCOMPARE(shown({"EEG Fp1-Ref", "EEG Fpz-Ref"}), QStringList({"Fp1", "Fpz"}));
        QCOMPARE(shown({"Fp1.", "Cz.."}), QStringList({"Fp1", "Cz"}));
        QCOMPARE(shown({"Fp1-F7", "Fpz-Cz"}), QStringList({"Fp1-F7", "Fpz-Cz"}));
        QCOMPARE(shown({"Cz", "Cz."}), QStringList({"Cz", "Cz."}));
    }

    void logarithmsAreMarked() {
        const Fit fit = madeFit({{"CRP", "log mg/L"}, {"Age", "logins"}}, {{{0, 1}, 1}});
        for (const NetworkLayout layout : {NetworkLayout::Circle, NetworkLayout::Matrix}) {
            const QStringList texts = svgTexts(*figureOf(fit, {.layout = layout}));
            QVERIFY(texts.contains("CRP (log)") && texts.contains("Age"));
        }
        QVERIFY(svgTexts(*effectFigure(fit, {0, 1})).contains("CRP (log) → Age"));
    }

    void anEffectSurfaceHasMorePointsThanSplines() {
        Fit fit = awkwardFit();
        fit.frame.splines = 160;
        for (Chain& chain : fit.chains) {
            chain.draws.resize(1);
            chain.draws[0].basis = Grid<float>(fit.frame.basisFunctions, fit.frame.splines);
        }
        QCOMPARE(effectFigure(fit, {0, 1})->numbers().rows.size(), 241U * 241U);
    }

    void layersPutCausesAboveTheirEffects() {
        const auto figure = figureOf(awkwardFit());
        const Placement& placement = figure->drawing().placement;
        QCOMPARE(placement.layout, NetworkLayout::Layered);
        QVERIFY(placement.points[0].y() < placement.points[1].y() && placement.points[1].y() < placement.points[2].y());
    }

    void missingGraphvizGivesACircleAndSaysSo() {
        const auto restore = qScopeGuard([path = qgetenv("PATH")] { qputenv("PATH", path); });
        qputenv("PATH", "/nonexistent");
        const auto figure = figureOf(awkwardFit());
        QCOMPARE(figure->drawing().placement.layout, NetworkLayout::Circle);
        QVERIFY(figure->drawing().placement.notice.find("Graphviz") != std::string::npos);
    }

    void slowGraphvizIsGivenUp() {
        std::vector<Edge> edges;
        for (int i = 0; i < 200 * 200; i += 7) {
            edges.push_back({i / 200, i % 200});
        }
        const std::vector<QSizeF> sizes(200, {3, 2});
        QVERIFY_THROWS_EXCEPTION(Error, graphvizLayout(sizes, edges, true, {}, std::chrono::milliseconds(1)));
    }

    void arrowsRunFromRimToRimAndMissTheNodesBetween() {
        const std::vector<Variable> cap = electrodeCap(64);
        const NetworkResult names{.variables = cap};
        const Edge skipping{names.indexOf("C3"), names.indexOf("Cz")};
        const auto figure = figureOf(madeFit(cap, {{skipping, 1}}));
        const Scene scene = sceneOf(*figure, 250);
        KnownCurves known;
        const Arc arc = figure->drawing().routes(scene, known).front();
        QVERIFY(std::abs(scene.nodes[skipping.from].distanceTo(arc.start)) < 0.1);
        QVERIFY(std::abs(scene.nodes[skipping.to].distanceTo(arc.end)) < 0.1);
        const NodeShape& between = scene.nodes[names.indexOf("C1")];
        QVERIFY(arc.distanceTo(between.centre) > between.radius);
    }

    void aLineIsBrokenWhereItPassesBehindANode() {
        const Scene scene{.fontSize = 5, .nodes = {{{0, 0}, {0, 0}, 6}, {{50, 6}, {0, 0}, 6}, {{100, 0}, {0, 0}, 6}}};
        const std::vector<Arc> stretches = clearStretches(scene, {0, 2}, {{6, 0}, {50, 0}, {94, 0}});
        QCOMPARE(stretches.size(), 2U);
        QVERIFY(stretches[0].start == QPointF(6, 0) && stretches[1].end == QPointF(94, 0));
        QVERIFY(scene.nodes[1].distanceTo(stretches[0].end) > 1 && scene.nodes[1].distanceTo(stretches[1].start) > 1);
    }

    void arrowheadsAtOneNodeStayApart() {
        const auto figure = figureOf(scalpFit(64, 150));
        const Scene scene = sceneOf(*figure, 250);
        KnownCurves known;
        const std::vector<Arc> arcs = figure->drawing().routes(scene, known);
        for (std::size_t i = 0; i < arcs.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                QVERIFY(length(arcs[i].end - arcs[j].end) > 0.4 * scene.headLength);
            }
        }
    }

    void textIsLegible_data() {
        QTest::addColumn<int>("channels");
        QTest::addColumn<NetworkLayout>("layout");
        QTest::addColumn<JournalPreset>("preset");
        QTest::addColumn<double>("width");
        QTest::newRow("scalp, one column") << 64 << NetworkLayout::Scalp << JournalPreset::Nature << 89.0;
        QTest::newRow("scalp, two columns") << 64 << NetworkLayout::Scalp << JournalPreset::Nature << 183.0;
        QTest::newRow("scalp, PLOS") << 64 << NetworkLayout::Scalp << JournalPreset::Plos << 132.0;
        QTest::newRow("dense scalp") << 128 << NetworkLayout::Scalp << JournalPreset::Nature << 183.0;
        QTest::newRow("layered") << 64 << NetworkLayout::Layered << JournalPreset::Nature << 183.0;
        QTest::newRow("force") << 64 << NetworkLayout::Force << JournalPreset::Nature << 89.0;
        QTest::newRow("circle") << 64 << NetworkLayout::Circle << JournalPreset::Elsevier << 90.0;
        QTest::newRow("matrix") << 64 << NetworkLayout::Matrix << JournalPreset::Nature << 89.0;
    }

    void textIsLegible() {
        QFETCH(int, channels);
        QFETCH(NetworkLayout, layout);
        QFETCH(JournalPreset, preset);
        QFETCH(double, width);
        const Fit fit = scalpFit(channels, 2 * channels);
        const auto figure = figureOf(fit, {.layout = layout, .colourRegions = layout == NetworkLayout::Scalp});
        const ExportChoices choices = withPreset({.widthMm = width}, preset);
        QCOMPARE(QString::fromStdString(legibilityAdvice(*figure, choices)), QString());
        const Legibility found = measureLegibility(*figure, choices);
        QVERIFY(found.largestFont <= rulesOf(preset).largestFont + 0.01);
        for (const Variable& variable : fit.variables) {
            QVERIFY2(found.texts.contains(QString::fromStdString(variable.name)), variable.name.c_str());
        }
    }

    void manyLongNamesAreLegibleOnAPage() {
        std::vector<std::string> names(70);
        std::vector<MadeEdge> edges;
        for (int i = 0; i < 70; ++i) {
            names[i] = (i % 3 == 0   ? "Mean corpuscular haemoglobin "
                        : i % 3 == 1 ? "Serum chloride "
                                     : "IL") +
                       std::to_string(i);
            edges.push_back({{i / 3, i + (i == 0 ? 69 : 0)}, 1});
        }
        for (const NetworkLayout layout : {NetworkLayout::Automatic, NetworkLayout::Circle}) {
            const auto figure = figureOf(madeFit(namedVariables(names), edges), {.layout = layout});
            const ExportChoices page = withPreset({}, JournalPreset::Nature);
            QCOMPARE(QString::fromStdString(legibilityAdvice(*figure, page)), QString());
            QVERIFY(measureLegibility(*figure, page).texts.filter("…").isEmpty());
        }
    }

    void aLineThatOnlyTouchesThePlotDrawsNothing() {
        const auto recorded = [](double peak) {
            QPicture picture;
            QPainter painter(&picture);
            paintClipped(painter, {{1, 20}, {2, peak}, {3, 20}}, {0, 0, 10, 10});
            painter.end();
            return picture.size();
        };
        QCOMPARE(recorded(10), recorded(15));
        QVERIFY(recorded(5) > recorded(15));
    }

    void crowdedTextIsReported() {
        const auto figure = figureOf(scalpFit(128, 100));
        QVERIFY(!legibilityAdvice(*figure, withPreset({.widthMm = 89}, JournalPreset::Nature)).empty());
    }

    void otherFiguresAreLegibleAtBothWidths() {
        const Analysis analysis = madeAnalysis({scalpFit(64, 120), scalpFit(64, 60)});
        const Fit& fit = *analysis.fits[0].fit;
        const auto compared =
            std::make_shared<ComparisonResult>(summariseComparison(analysis, analysis.comparisons[0]));
        const Placement placement = placeComparison(*compared, NetworkLayout::Automatic);
        const Intervention raise{fit.chains[0].draws[0].edges[0].from, 0.2, 0.5, 1};
        for (const FigurePointer& figure :
             {tracesFigure(fit), comparedBasesFigure(fit, *analysis.fits[1].fit, *compared),
              effectFigure(fit, fit.chains[0].draws[0].edges[0]), whatIfFigure(fit, raise, whatIf(fit, raise), 0, 8),
              comparisonFigure(compared, {}, placement, ComparisonPanels::Differences),
              differenceTestFigure({.shuffles = 3, .observed = 9, .shuffled = {4, 5, 5.5}, .pValue = 0.25})}) {
            for (const double width : {89, 183}) {
                const Legibility found =
                    measureLegibility(*figure, withPreset({.widthMm = width}, JournalPreset::Nature));
                QVERIFY(found.texts.size() > 5);
                QCOMPARE(found.overlapping + found.clipped, QStringList());
            }
            QVERIFY(!figure->numbers().rows.empty());
        }
    }

    void vectorFilesHaveTheSizeAskedForAndNoBitmap() {
        const auto figure = figureOf(scalpFit(64, 100));
        const auto pdf = QByteArray::fromStdString(figureFile(*figure, {.widthMm = 89, .heightMm = 100}));
        const QList<QByteArray> box = pdf.mid(pdf.indexOf("/MediaBox [") + 11, 60).split(']').front().split(' ');
        QVERIFY(std::abs(box.at(2).toDouble() / pointsPerMm - 89) < 0.001);
        QVERIFY(std::abs(box.at(3).toDouble() / pointsPerMm - 100) < 0.001);
        QVERIFY(pdf.contains("/FontFile2") && pdf.contains("/ToUnicode") && !pdf.contains("/Subtype /Image"));
        const auto svg = QByteArray::fromStdString(
            figureFile(*figure, {.format = ImageFormat::Svg, .widthMm = 89, .heightMm = 100}));
        QVERIFY(svg.contains("width=\"89mm\" height=\"100mm\"") && svg.contains("viewBox=") && !svg.contains("<image"));
        QVERIFY(svgTexts(*figure).contains("Probability ≥ 0.5"));
    }

    void imagesAreWhiteOpaqueAndAtTheResolutionAskedFor() {
        const auto figure = figureOf(awkwardFit());
        for (const ImageFormat format : {ImageFormat::Png, ImageFormat::Tiff}) {
            const auto bytes = QByteArray::fromStdString(
                figureFile(*figure, {.format = format, .widthMm = 127, .heightMm = 50.8, .dpi = 300}));
            const QImage image = QImage::fromData(bytes);
            QCOMPARE(image.size(), QSize(1500, 600));
            QCOMPARE(qRound(image.dotsPerMeterX() * 0.0254), 300);
            QVERIFY(!image.hasAlphaChannel());
            QCOMPARE(image.pixelColor(0, 0), QColor(Qt::white));
            // In a little-endian TIFF, tag 259 (compression), one short, with the value 5 (LZW).
            QVERIFY(format != ImageFormat::Tiff || bytes.contains(QByteArray::fromHex("03010300010000000500")));
        }
    }

    void presetsRefuseWhatTheirJournalWould() {
        QVERIFY_THROWS_EXCEPTION(Error, validate(ExportChoices{.preset = JournalPreset::Nature, .fontPoints = 8}));
        QVERIFY_THROWS_EXCEPTION(Error, validate(ExportChoices{.preset = JournalPreset::Plos, .dpi = 150}));
        const ExportChoices nature = withPreset({}, JournalPreset::Nature);
        QVERIFY(pageSize(*figureOf(scalpFit(64, 10)), nature).height() <= 170 * pointsPerMm + 1e-9);
        QCOMPARE(withPreset({}, JournalPreset::Plos).format, ImageFormat::Tiff);
    }

    void awkwardNamesStayTextInEveryFigure() {
        const Analysis analysis = madeAnalysis({awkwardFit(), awkwardFit()});
        const Fit& fit = *analysis.fits[0].fit;
        const auto compared =
            std::make_shared<ComparisonResult>(summariseComparison(analysis, analysis.comparisons[0]));
        std::vector<FigurePointer> figures = {
            comparisonFigure(compared, {}, placeComparison(*compared, NetworkLayout::Automatic), ComparisonPanels::All),
            quickNetworkFigure(fit.variables, compared->a.edges.probability)};
        for (const NetworkLayout layout :
             {NetworkLayout::Layered, NetworkLayout::Force, NetworkLayout::Circle, NetworkLayout::Matrix}) {
            figures.push_back(figureOf(fit, {.layout = layout}));
        }
        for (const FigurePointer& figure : figures) {
            const QStringList texts = svgTexts(*figure);
            for (const std::string& name : awkwardNames()) {
                QVERIFY2(texts.contains(QString::fromStdString(name)), name.c_str());
            }
        }
        QVERIFY(svgTexts(*effectFigure(fit, {0, 1})).join("").contains("a<b>&\"c\" → =1+1"));
        QVERIFY(svgTexts(*fittedCurveFigure(fit, *analysis.curvesOf(analysis.fits[0]), 0, 3)).contains("血糖"));
    }

    void legendExplainsUncertainLinksOnlyWhenOneIsDrawn() {
        const QString entry = "Linked, direction uncertain";
        QVERIFY(svgTexts(*figureOf(awkwardFit())).contains(entry));
        QVERIFY(!svgTexts(*figureOf(awkwardFit(), {.threshold = 0.8})).contains(entry));
        QVERIFY(!svgTexts(*figureOf(awkwardFit(), {.uncertainLinks = false})).contains(entry));
    }

    void nodesGrowWithTheirDegree() {
        const Fit fit = madeFit(electrodeCap(64), {{{0, 1}, 1}, {{0, 2}, 1}, {{3, 2}, 1}});
        const Scene out = sceneOf(*figureOf(fit, {.sizing = NodeSizing::OutDegree}), 480);
        QVERIFY(out.nodes[0].radius > out.nodes[3].radius && out.nodes[3].radius > out.nodes[2].radius);
        const Scene in = sceneOf(*figureOf(fit, {.sizing = NodeSizing::InDegree}), 480);
        QVERIFY(in.nodes[2].radius > in.nodes[1].radius && in.nodes[1].radius > in.nodes[0].radius);
    }

    void tracesKeepWarmUpOutOfTheScale() {
        Fit fit = awkwardFit();
        fit.chains[0].trace[0].logPosterior = -90000;
        const QStringList texts = svgTexts(*tracesFigure(fit));
        QVERIFY(!texts.filter("−499").isEmpty());
        QVERIFY(texts.filter("0000").isEmpty());
    }
};

QTEST_MAIN(FiguresTest)
#include "figures_test.moc"
