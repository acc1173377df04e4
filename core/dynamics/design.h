#pragma once

#include "core/dynamics/lattice.h"
#include "core/model/dynamic_fit.h"
#include "core/numeric/dense.h"

#include <map>

// What is known to act on each subject from outside:
//
//     state      x(t) = ... + B (traits, inputs at t, t - 1 and t - 2)
//     level      has the mean C traits
namespace flingbn::dynamics {

/// A trait as one number for each subject, less its mean and over its standard deviation. Unknown values are 0.
struct TraitColumn {
    int node = 0;
    int index = 0;     ///< The value that it stands for, if the trait has several.
    double spread = 1; ///< What it was divided by.
    Vector values;
};

/// A column for each amount, and for each value of a category but the first.
std::vector<TraitColumn> traitColumns(const CurveSet& curves);

class Design {
public:
    struct Column {
        RoleTerm::Kind kind = RoleTerm::Kind::Shift;
        int node = -1; ///< -1 for a constant, which stands for what removing the mean curves left.
        int index = 0;
        double spread = 1;
        int source = 0; ///< Among the traits or the inputs.
    };

    Design() = default;
    /// `curves` has every variable. The lattice must begin before the first input.
    Design(const CurveSet& curves, const Lattice& lattice);

    /// Those that move the state come first.
    const std::vector<Column>& columns() const { return columns_; }
    int drives() const { return drives_; }
    /// For one that moves the state, in the step from this index of the lattice to the next.
    double value(int column, int subject, int index) const;
    /// The index from which anything moves a subject's state.
    std::optional<int> firstDriven(int subject) const;
    /// The inputs that everyone gets alike. Removing the mean curves would remove their effects, so they must explain
    /// them.
    const std::vector<int>& sharedInputs() const { return shared_; }

private:
    struct Input {
        std::vector<std::map<int, double>> given; ///< For each subject, by the lattice's index.
        std::map<int, double> mean;
    };

    void addInput(const CurveSet& curves, const Lattice& lattice, int node);

    std::vector<Column> columns_;
    int drives_ = 0;
    int origin_ = 0; ///< Traits push from here on.
    std::vector<TraitColumn> traits_;
    std::vector<Input> inputs_;
    std::vector<int> shared_;
};

/// The lattice, begun early enough for every input to act through it.
Lattice coveringInputs(Lattice lattice, const CurveSet& curves);

} // namespace flingbn::dynamics
