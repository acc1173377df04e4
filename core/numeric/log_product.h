#pragma once

#include <cmath>

namespace flingbn {

/// The logarithm of a long product of positive numbers, taking few logarithms.
class LogProduct {
public:
    void multiply(double factor) {
        product_ *= factor;
        if (product_ > 1e100 || product_ < 1e-100) {
            sum_ += std::log(product_);
            product_ = 1;
        }
    }

    double value() const { return sum_ + std::log(product_); }

private:
    double product_ = 1;
    double sum_ = 0;
};

} // namespace flingbn
