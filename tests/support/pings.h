#pragma once

#include "tests/support/sample_files.h"

namespace flingbn::test {

/// A ping could be a part of the day, or a condition.
inline QString pingsTable() {
    QString text = "id,day,ping,a,b\n";
    for (int row = 0; row < 24; ++row) {
        text += QString("p%1,%2,%3,%4,%5\n")
                    .arg(row / 12)
                    .arg(row / 3 % 4)
                    .arg(1 + row % 3)
                    .arg(storedSample(0, row))
                    .arg(storedSample(1, row));
    }
    return text;
}

} // namespace flingbn::test
