#pragma once

namespace flingbn {

/// Names and styles the QApplication. Call it before making a MainWindow.
void setUpApplication();

} // namespace flingbn
