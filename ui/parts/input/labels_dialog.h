#pragma once

class QWidget;

namespace flingbn {

class Document;

/// Lets the user say what a data set's variables are called in figures and reports, and their units.
void openLabelsDialog(QWidget* parent, Document& document, int data);

} // namespace flingbn
