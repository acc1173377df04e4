#pragma once

#include "ui/parts/input/input_form.h"

#include <QWidget>

namespace flingbn {

/// Shows the curves of each way to read a table, while none is clearly the best. A click takes one.
class ReadingChoice : public QWidget {
public:
    explicit ReadingChoice(InputForm& form);
};

} // namespace flingbn
