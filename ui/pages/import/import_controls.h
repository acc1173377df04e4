#pragma once

#include "ui/parts/input/input_form.h"

namespace flingbn {

/// The Import page's settings. Each shows only for the kind of data that it applies to.
void addImportControls(InputForm& form, SettingsPanel& panel);

void addTableControls(InputForm& form, SettingsPanel& panel);
void addRecordingControls(InputForm& form, SettingsPanel& panel);

// What tables and recordings both have.
void addGroups(InputForm& form, SettingsPanel& panel);
void addFilter(InputForm& form, SettingsPanel& panel);
/// The file to join by id, and which of its columns are fixed traits.
void addSubjectTable(InputForm& form, SettingsPanel& panel);
void addPositions(InputForm& form, SettingsPanel& panel);
/// Opens a dialog, and edits the form if a file is chosen there.
void askForFile(InputForm& form, QWidget& from, const QString& title, const QString& filter,
                const InputForm::Set<std::string>& set);
/// A button that chooses a file, or forgets the chosen one. Returns its row.
QWidget* addFileChoice(InputForm& form, SettingsPanel& panel, const InputForm::Label& label, const QString& filter,
                       const InputForm::Get<std::string>& get, const InputForm::Set<std::string>& set);

/// Whether any of the recordings has yet to be cut into epochs.
bool isContinuous(const InputPreview& preview);

/// The settings with continuous recordings cut around their events, or into pieces if they have too few and are long.
/// Where several kinds of event are common, none is chosen.
InputSettings withUsualCutting(InputSettings settings, const InputPreview& preview);

} // namespace flingbn
