#pragma once

#include "core/base/journal.h"
#include "core/data/signal_views.h"
#include "core/numeric/dense.h"
#include "core/prepare/montage.h"

namespace flingbn {

/// The steps that mix channels, in order: removing components, interpolation, the reference, the surface Laplacian and
/// averaging into regions. Each works on all of the scalp's channels, whichever are kept.
class SpatialSteps {
public:
    /// Throws an Error if the settings name a channel that is not there, or need positions that are unknown.
    SpatialSteps(const InputSettings& settings, const Montage& montage);

    const std::vector<Variable>& outputs() const { return outputs_; }

    /// The rows that the settings name for interpolation, and those of `marked` that can be.
    std::vector<int> rebuilt(const std::vector<int>& marked) const;

    /// A row for each output and a column for each channel, or nothing if the kept channels stay as they are.
    Matrix matrix(const std::vector<int>& rebuiltRows, const IndependentComponents* components = nullptr) const;

    /// Says what the last three steps do.
    void describe(Journal& journal) const;

private:
    int rowOf(const std::string& name) const;
    void planRegions();
    void addRegion(const std::string& name, const std::vector<int>& rows);
    void rebuild(const std::vector<int>& rows, Matrix& matrix) const;
    void subtractReference(Matrix& matrix) const;

    const InputSettings& settings_;
    const Montage& montage_;
    std::vector<int> named_;
    std::vector<int> reference_;
    std::vector<int> placed_;
    Matrix laplacian_;
    std::vector<Variable> outputs_;
    std::vector<std::vector<int>> members_; ///< The rows whose mean is each output.
};

/// Whether the settings draw on channels other than those they name.
bool usesWholeScalp(const InputSettings& settings);

/// The channels that the settings name for a reference, a region or interpolation.
std::vector<std::string> channelsNamedForSteps(const InputSettings& settings);

} // namespace flingbn
