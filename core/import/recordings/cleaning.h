#pragma once

#include "core/import/recordings/survey.h"
#include "core/prepare/spatial_steps.h"

namespace flingbn {

/// Works out, for each person, which channels are rebuilt and which components are removed.
class Cleaning {
public:
    Cleaning(const PlannedRecordings& recordings, const Survey& survey, const InputSettings& settings);

    const std::vector<Variable>& outputs() const { return spatial_.outputs(); }

    /// A person's components, with those that the settings would remove.
    IndependentComponents components(const std::string& person, const Task& task) const;

    /// As SpatialSteps::matrix(). It lasts until the next call.
    const Matrix& mixing(const std::string& person, const Task& task);

    /// Says what mixing() has done.
    void describe(Journal& journal) const;

private:
    std::vector<int> rebuiltRows(const std::string& person) const;
    void describeComponents(Journal& journal) const;

    const PlannedRecordings& recordings_;
    const Survey& survey_;
    const InputSettings& settings_;
    SpatialSteps spatial_;
    std::optional<std::string> person_;
    Matrix mixing_;
    std::map<std::string, IndependentComponents> components_;
};

/// "1,3" or "none", as InputSettings::components has it, for components counted from 0.
std::string componentsText(const std::vector<int>& components);

} // namespace flingbn
