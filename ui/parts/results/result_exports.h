#pragma once

class QMenu;
class QWidget;

namespace flingbn {

class Document;

/// Adds the current fit's tables, graph files, draws and report. They are enabled while it has draws.
void addResultExports(QMenu& menu, QWidget* parent, Document& document);

/// Adds the current comparison's table and report.
void addJointExports(QMenu& menu, QWidget* parent, Document& document);
void addComparisonExports(QMenu& menu, QWidget* parent, Document& document);

} // namespace flingbn
