// Every set of kernels against plain loops, at sizes that leave every kind of remainder.
#include "core/numeric/dense.h"
#include "core/numeric/kernel_sets.h"
#include "core/numeric/random.h"
#include "core/numeric/rows.h"

#include <QTest>
#include <cmath>
#include <numbers>

using namespace flingbn;

namespace {

constexpr int width = 21;

Rows randomRows(int count, Random& random) {
    Rows rows(count, width);
    random.normals(rows, width);
    return rows;
}

bool near(double a, double b, double tolerance = 1e-9) {
    return std::abs(a - b) <= tolerance * (1 + std::abs(b));
}

double entry(const Rows& packed, int i, int j, int lane) {
    return packed[packedIndex(std::max(i, j), std::min(i, j))][lane];
}

/// The numbers from one pass through every kernel.
std::vector<double> everyResult(const Kernels& kernel, int size) {
    Random random(size);
    Rows x(size, width);
    Rows tall(size * (size + 3), width);
    kernel.normals(x, width, random.lanes());
    kernel.normals(tall, width, random.lanes());
    Rows matrices(packedSize(size), width);
    kernel.outer(matrices, Store::Replace, tall, size);
    Rows factors = matrices;
    kernel.factor(factors, size);
    Rows y = x;
    kernel.applySymmetric(y, Store::Add, matrices, x);
    kernel.solveLower(factors, x);
    kernel.solveUpper(factors, x);
    kernel.invert(matrices, factors, size);
    kernel.applySymmetric(x, Store::Subtract, matrices, y);
    kernel.multiply(y, Store::Add, x, y);
    kernel.scale(x, Store::Subtract, 0.3, y);
    Matrix crossed(size, size);
    kernel.cross(x, x, &crossed(0, 0));
    kernel.factorDense(&crossed(0, 0), size, 0, size);
    kernel.combine(y, Store::Add, {&crossed(0, 0), size, 1}, x);

    std::vector<double> results(static_cast<std::size_t>(size) * size * size);
    kernel.weightedCross(x, y, y, results.data(), size);
    const double weights[] = {0.1, 0.3, 0.2, 0.25, 0.15};
    const double variances[] = {1e-3, 0.3, 1, 4, 50};
    const MixtureView mixture = {weights, variances, std::min(size, 5)};
    std::vector<std::int32_t> labels(x.length());
    LabelTally tally = {};
    kernel.drawLabels(tall[0], width, mixture, random.lanes(), labels.data(), tally);
    results.insert(results.end(), labels.begin(), labels.end());
    results.insert(results.end(), {kernel.dot(x, y), kernel.absoluteSum(0.6, x, 0.8, y), tally.logDensity,
                                   tally.squares[0], kernel.mixtureLogDensity(tall[1], width, mixture)});
    return results;
}

} // namespace

class KernelsTest : public QObject {
    Q_OBJECT

    const Kernels* kernel_ = nullptr;

private slots:
    void initTestCase_data() {
        QTest::addColumn<int>("set");
        for (int set = 0; const Kernels* usable : usableKernels()) {
            QTest::newRow(usable->name) << set++;
        }
    }

    void init() {
        QFETCH_GLOBAL(int, set);
        kernel_ = usableKernels()[set];
    }

    void productsMatchPlainLoops() {
        Random random(1);
        for (int count = 1; count <= 12; ++count) {
            const Rows a = randomRows(count, random);
            const Rows b = randomRows(3, random);
            const Rows weights = randomRows(count, random);
            Matrix crossed(count, 3);
            kernel_->cross(a, b, &crossed(0, 0));
            Matrix weighted(3 * 3, count);
            kernel_->weightedCross(weights, b, b, &weighted(0, 0), count);
            Rows combined = a;
            kernel_->combine(combined, Store::Subtract, {&crossed(0, 0), 3, 1}, b);
            for (int i = 0; i < count; ++i) {
                double plain = 0;
                double triple = 0;
                for (int lane = 0; lane < width; ++lane) {
                    plain += a[i][lane] * b[2][lane];
                    triple += weights[i][lane] * b[0][lane] * b[2][lane];
                    QVERIFY(near(combined[i][lane],
                                 a[i][lane] - dot(crossed.row(i), Vector{b[0][lane], b[1][lane], b[2][lane]})));
                }
                QVERIFY(near(crossed(i, 2), plain));
                QVERIFY(near(weighted(2, i), triple) && near(weighted(6, i), triple));
            }
        }
    }

    void factorsSolveAndInvert() {
        Random random(2);
        for (int size = 1; size <= 13; ++size) {
            Rows matrices(packedSize(size), width);
            kernel_->outer(matrices, Store::Replace, randomRows(size * (size + 3), random), size);
            Rows factors = matrices;
            kernel_->factor(factors, size);
            const Rows wanted = randomRows(size, random);
            Rows x = wanted;
            kernel_->applySymmetric(x, Store::Replace, matrices, wanted);
            kernel_->solveLower(factors, x);
            kernel_->solveUpper(factors, x);
            Rows inverses = matrices;
            kernel_->invert(inverses, factors, size);
            Matrix dense(size, size);
            for (int i = 0; i < size; ++i) {
                QVERIFY(near(x[i][width - 1], wanted[i][width - 1]));
                double sum = 0;
                for (int j = 0; j < size; ++j) {
                    sum += entry(inverses, i, j, 9) * entry(matrices, j, 0, 9);
                    dense(i, j) = entry(matrices, i, j, 0);
                }
                QVERIFY(near(sum, i == 0 ? 1 : 0));
            }
            kernel_->factorDense(&dense(0, 0), size, 0, size / 2);
            kernel_->factorDense(&dense(0, 0), size, size / 2, size);
            for (int j = 0; j < size; ++j) {
                QVERIFY(near(dense(size - 1, j), entry(factors, size - 1, j, 0)));
            }
        }
    }

    void denseKernelsAgreeWithPlainSums() {
        Random random(8);
        for (const int size : {4, 5, 7, 8, 9, 12, 13, 30}) {
            Matrix root(size, size);
            for (int row = 0; row < size; ++row) {
                std::generate_n(&root(row, 0), row, [&] { return 0.3 * random.normal(); });
                root(row, row) = 1 + random.uniform();
            }
            const Matrix flipped = transposed(root);
            Matrix square(size, size);
            kernel_->multiplyDense(&square(0, 0), size, size, {&root(0, 0), size, 1}, size, &flipped(0, 0));
            for (int cell = 0; cell < size * size; ++cell) {
                QVERIFY(near(square.values()[cell], dot(root.row(cell / size), root.row(cell % size))));
            }
            kernel_->factorDense(&square(0, 0), size, 0, 3);
            kernel_->factorDense(&square(0, 0), size, 3, size);
            Rows solved(size, size); // L' against itself gives the identity.
            for (int row = 0; row < size; ++row) {
                std::ranges::copy(flipped.row(row), solved[row]);
            }
            kernel_->solveDenseUpper(&square(0, 0), size, solved);
            for (int cell = 0; cell < size * size; ++cell) {
                QVERIFY(std::abs(solved[cell / size][cell % size] - (cell / size == cell % size ? 1 : 0)) < 1e-9);
            }
        }
    }

    void normalsHaveTheRightDistribution() {
        constexpr int count = 400003;
        Random random(3);
        Rows rows(1, count);
        kernel_->normals(rows, count, random.lanes());
        QCOMPARE(rows[0][count], 0.0);
        for (const double limit : {-3.0, -1.5, -0.5, 0.0, 1.0, 2.5}) {
            const double expected = 0.5 * std::erfc(-limit / std::numbers::sqrt2);
            const double share =
                std::count_if(rows[0], rows[0] + count, [=](double x) { return x < limit; }) / (1.0 * count);
            QVERIFY(std::abs(share - expected) < 4 * std::sqrt(expected * (1 - expected) / count));
        }
    }

    void labelsFollowTheMixture() {
        const double weights[] = {0.1, 0.3, 0.2, 0.25, 0.15};
        const double variances[] = {1e-3, 0.3, 1, 4, 50};
        constexpr int count = 50001;
        Random random(4);
        Rows row(1, count);
        random.normals(row, count);
        row[0][0] = 200; // Far in the tail of every component.
        std::vector<std::int32_t> labels(row.length());
        for (const int size : {1, 3, 5}) {
            LabelTally tally = {};
            kernel_->drawLabels(row[0], count, {weights, variances, size}, random.lanes(), labels.data(), tally);
            const auto term = [&](int m, double x) {
                return std::log(weights[m]) -
                       0.5 * (std::log(2 * std::numbers::pi * variances[m]) + x * x / variances[m]);
            };
            double logDensity = 0;
            double expectedFirst = 0;
            for (int i = 0; i < count; ++i) {
                double sum = 0;
                for (int m = 0; m < size; ++m) {
                    sum += std::exp(term(m, row[0][i]) - term(size - 1, row[0][i]));
                }
                logDensity += term(size - 1, row[0][i]) + std::log(sum);
                expectedFirst += std::exp(term(0, row[0][i]) - term(size - 1, row[0][i])) / sum;
            }
            QVERIFY(near(tally.logDensity, logDensity, 1e-6));
            QVERIFY(near(kernel_->mixtureLogDensity(row[0], count, {weights, variances, size}), logDensity, 1e-6));
            QCOMPARE(tally.counts[0], 1.0 * std::count(labels.begin(), labels.begin() + count, 0));
            QVERIFY(std::abs(tally.counts[0] - expectedFirst) < 4 * std::sqrt(expectedFirst));
        }
    }

    void theVectorSetsAgreeToTheLastBit() {
        if (kernel_ == &portableKernels()) {
            QSKIP("The portable set rounds differently.");
        }
        for (int size = 1; size <= 13; ++size) {
            QVERIFY(everyResult(*kernel_, size) == everyResult(*usableKernels()[1], size));
        }
    }

    void gammaDrawsHaveTheRightMoments() {
        constexpr int count = 100000;
        Random random(5);
        for (const double shape : {0.3, 1.0, 7.5}) {
            double sum = 0;
            double squares = 0;
            for (int i = 0; i < count; ++i) {
                const double deviation = random.gamma(shape) - shape;
                sum += deviation;
                squares += deviation * deviation;
            }
            QVERIFY(std::abs(sum) < 4 * std::sqrt(count * shape));
            QVERIFY(std::abs(squares / count / shape - 1) < 4 * std::sqrt((2 + 6 / shape) / count));
        }
    }
};

QTEST_APPLESS_MAIN(KernelsTest)
#include "kernels_test.moc"
