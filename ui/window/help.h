#pragma once

class QString;
class QWidget;

namespace flingbn {

/// Opens the built-in manual at one of the pages of docs/, such as "tutorial.md".
void showHelp(QWidget* parent, const QString& page);

/// The version, the licences and how to cite.
void showAbout(QWidget* parent);

} // namespace flingbn
