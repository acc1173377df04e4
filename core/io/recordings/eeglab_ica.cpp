#include "core/io/recordings/eeglab_ica.h"

#include "core/base/limits.h"
#include "core/io/recordings/mat_file.h"
#include "core/numeric/dense.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

void requireSoundIca(bool holds) {
    if (!holds) {
        throw Error("The ICA that the data set holds is damaged.");
    }
}

Matrix matrixIn(const MatValue& value) {
    const std::vector<long long> sizes = value.sizes();
    requireSoundIca(value.isNumbers() && sizes.size() == 2 && std::ranges::max(sizes) <= limits::variables);
    Matrix matrix(static_cast<int>(sizes[0]), static_cast<int>(sizes[1]));
    for (int column = 0; column < matrix.columns(); ++column) {
        for (int row = 0; row < matrix.rows(); ++row) {
            matrix(row, column) = value.number(column * sizes[0] + row);
            requireSoundIca(std::isfinite(matrix(row, column)));
        }
    }
    return matrix;
}

} // namespace

std::optional<StoredIca> readEeglabIca(const std::string& path) {
    const MatValue file = MatValue::ofFile(path);
    const MatValue whole = file.field("EEG");
    const auto field = [&](const char* name) { return whole.isStruct() ? whole.field(name) : file.field(name); };
    if (field("icaweights").size() < 4 || field("icasphere").size() < 4) {
        return std::nullopt;
    }
    const Matrix weights = matrixIn(field("icaweights"));
    const Matrix sphere = matrixIn(field("icasphere"));
    requireSoundIca(weights.columns() == sphere.rows() && weights.rows() <= sphere.columns());
    StoredIca ica{.unmixing = weights * sphere};
    ica.maps = field("icawinv").size() == 0 ? inverse(ica.unmixing * transposed(ica.unmixing)) * ica.unmixing
                                            : transposed(matrixIn(field("icawinv")));
    requireSoundIca(ica.maps.rows() == ica.unmixing.rows() && ica.maps.columns() == ica.unmixing.columns());
    const MatValue indices = field("icachansind");
    for (int c = 0; c < sphere.columns(); ++c) {
        const double number = indices.size() == 0 ? c + 1 : indices.number(c);
        requireSoundIca(number >= 1 && number <= field("nbchan").number());
        ica.channels.push_back(static_cast<int>(number) - 1);
    }
    return ica;
}

} // namespace flingbn
