#include "core/prepare/trial_sums.h"

#include "core/data/trial_moments.h"
#include "core/numeric/dense.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace flingbn {
namespace {

/// Long beside the delays between regions, and short enough to give many pieces.
constexpr double pieceSeconds = 0.5;
/// Above it lie mains hum and mostly muscle.
constexpr double highestHertz = 44.5;
constexpr double narrowestBand = 10;
constexpr std::size_t leastFrequencies = 4;
/// Tapered pieces that overlap by half are each worth this much of an independent one.
constexpr double pieceWorth = 0.9;
/// These bound the memory: it grows with the square of the channels, for each window.
constexpr int mostTimeWindows = 8;
constexpr int mostChannelsInFull = 80;

} // namespace

class TrialSums::Sums {
public:
    Sums(const Signal& first, const InputSettings& settings)
        : channels_(first.values.rows()), samples_(first.values.columns()),
          rate_((samples_ - 1) / (first.times.back() - first.times.front())),
          length_(std::min(samples_, static_cast<int>(std::lround(pieceSeconds * rate_)))),
          aroundEvents_(!settings.segment) {
        const Interval band = settings.band.value_or(Interval{0, highestHertz});
        for (int k = 1; k * rate_ / length_ <= std::min({band.to, highestHertz, 0.45 * rate_}); ++k) {
            if (k * rate_ / length_ >= band.from) {
                moments_.hertz.push_back(k * rate_ / length_);
            }
        }
        tabulateWaves();
        const int pieces = piecesIn(samples_);
        const bool windowed = aroundEvents_ && pieces > 2 && channels_ <= mostChannelsInFull;
        moments_.windows.resize(windowed ? std::min(pieces, mostTimeWindows) : 1);
        for (int w = 0; w < std::ssize(moments_.windows); ++w) {
            moments_.windows[w] = {{first.times[startOf(firstPieceOf(w, pieces), samples_)],
                                    first.times[startOf(firstPieceOf(w + 1, pieces) - 1, samples_) + length_ - 1]},
                                   {frequencies(), channels_ * channels_}};
        }
        evoked_.resize(aroundEvents_ ? pieces : 0, Matrix(channels_, 2 * frequencies()));
    }

    bool usable() const { return moments_.hertz.size() >= leastFrequencies; }

    // Each trial is scaled to the same power, so that no artefact outweighs the rest.
    void add(const Signal& trial) {
        const int samples = trial.values.columns();
        if (!usable() || samples < length_) {
            return;
        }
        std::vector<Matrix> pieces;
        double power = 1e-300;
        for (int piece = 0; piece < piecesIn(samples); ++piece) {
            Matrix values(channels_, length_);
            for (int c = 0; c < channels_; ++c) {
                std::copy_n(&trial.values(c, startOf(piece, samples)), length_, values.row(c).begin());
            }
            const Matrix& waves = pieces.emplace_back(values * waves_);
            power += flingbn::dot(waves.values(), waves.values());
        }
        const double weight = std::ssize(pieces) / power;
        addProducts(pieces, weight);
        aroundEvents_ = aroundEvents_ && samples == samples_;
        for (std::size_t piece = 0; piece < pieces.size() && aroundEvents_; ++piece) {
            evoked_[piece] += weight * pieces[piece];
        }
        weights_ += weight;
        moments_.pieces += pieceWorth * std::ssize(pieces);
        ++moments_.trials;
    }

    // The response that every trial has follows the event, and says nothing of one region driving another.
    TrialMoments finish() {
        if (aroundEvents_ && moments_.trials > 1) {
            addProducts(evoked_, -1 / weights_);
            moments_.pieces *= 1 - 1.0 / moments_.trials;
        }
        moments_.dimensions = channels_;
        moments_.spectra = moments_.windows.front().spectra;
        for (const TrialMoments::Window& window : std::span(moments_.windows).subspan(1)) {
            const std::span<float> sum = moments_.spectra.values();
            std::ranges::transform(sum, window.spectra.values(), sum.begin(), std::plus());
        }
        if (moments_.windows.size() == 1 || !aroundEvents_) {
            moments_.windows.clear();
        }
        return std::move(moments_);
    }

private:
    int frequencies() const { return static_cast<int>(moments_.hertz.size()); }
    int piecesIn(int samples) const { return 1 + static_cast<int>(std::lround(2.0 * (samples - length_) / length_)); }
    int startOf(int piece, int samples) const {
        return static_cast<int>(1LL * piece * (samples - length_) / std::max(1, piecesIn(samples) - 1));
    }
    int firstPieceOf(int window, int pieces) const {
        return window * pieces / static_cast<int>(moments_.windows.size());
    }

    /// Hann's taper times each frequency's cosine and negative sine, blind to a piece's mean.
    void tabulateWaves() {
        Matrix rows(2 * frequencies(), length_);
        for (int row = 0; row < rows.rows(); ++row) {
            const double turn = 2 * std::numbers::pi * moments_.hertz[row / 2] / rate_;
            const std::span<double> wave = rows.row(row);
            for (int t = 0; t < length_; ++t) {
                wave[t] = std::pow(std::sin(std::numbers::pi * (t + 0.5) / length_), 2) *
                          (row % 2 == 0 ? std::cos(turn * t) : -std::sin(turn * t));
            }
            const double mean = std::accumulate(wave.begin(), wave.end(), 0.0) / length_;
            std::ranges::for_each(wave, [=](double& value) { value -= mean; });
        }
        waves_ = transposed(rows);
    }

    // For x = a + ib, the real and imaginary parts of x x* add up to a (a - b)' + b (a + b)'.
    void addProducts(const std::vector<Matrix>& pieces, double weight) {
        const auto count = static_cast<int>(pieces.size());
        for (int w = 0; w < std::ssize(moments_.windows); ++w) {
            const auto own =
                std::span(pieces).subspan(firstPieceOf(w, count), firstPieceOf(w + 1, count) - firstPieceOf(w, count));
            Matrix left(channels_, 2 * static_cast<int>(own.size()));
            Matrix right(left.columns(), channels_);
            for (int f = 0; f < frequencies() && !own.empty(); ++f) {
                for (int k = 0; k < std::ssize(own); ++k) {
                    for (int c = 0; c < channels_; ++c) {
                        const double a = left(c, 2 * k) = own[k](c, 2 * f);
                        const double b = left(c, 2 * k + 1) = own[k](c, 2 * f + 1);
                        right(2 * k, c) = weight * (a - b);
                        right(2 * k + 1, c) = weight * (a + b);
                    }
                }
                const Matrix products = left * right;
                const std::span<float> sum = moments_.windows[w].spectra.row(f);
                std::ranges::transform(sum, products.values(), sum.begin(), std::plus());
            }
        }
    }

    int channels_;
    int samples_;
    double rate_;
    int length_;
    bool aroundEvents_;
    Matrix waves_;
    std::vector<Matrix> evoked_;
    double weights_ = 0;
    TrialMoments moments_;
};

bool keepsBroadband(const InputSettings& settings) {
    return !settings.envelope && (!settings.band || settings.band->to - settings.band->from >= narrowestBand);
}

TrialSums::TrialSums(const InputSettings& settings, bool averages)
    : settings_(settings), wanted_(averages && keepsBroadband(settings) &&
                                   (settings.sample != SampleUnit::Averages || !settings.sources.empty())) {}

TrialSums::~TrialSums() = default;

void TrialSums::add(int subject, const Signal& trial) {
    if (!wanted_ || trial.times.size() < 2 || (trial.values.rows() > mostChannelsInFull && settings_.sources.empty())) {
        return;
    }
    sums_.resize(std::max<std::size_t>(sums_.size(), subject + 1));
    if (!sums_[subject]) {
        sums_[subject] = std::make_unique<Sums>(trial, settings_);
    }
    sums_[subject]->add(trial);
}

void TrialSums::finish(CurveSet& curves) {
    for (int subject = 0; subject < std::ssize(sums_); ++subject) {
        if (sums_[subject] && sums_[subject]->usable()) {
            curves.subject(subject).trials.moments = std::make_shared<const TrialMoments>(sums_[subject]->finish());
        }
    }
    sums_.clear();
}

} // namespace flingbn
