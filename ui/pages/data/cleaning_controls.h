#pragma once

#include "ui/parts/input/input_form.h"

namespace flingbn {

class Document;

/// Blinks, hum, bad channels, the Laplacian and regions.
void addCleaningControls(InputForm& form, SettingsPanel& panel);

/// Bands to tick, and a button that fits each in turn.
void addBandFits(InputForm& form, SettingsPanel& panel, Document& document);

/// The text of a button that deals with an artefact, or nothing if no setting does; and the change that it makes.
QString remedyText(const Artefact& artefact);
void applyRemedy(const Artefact& artefact, InputSettings& settings);

} // namespace flingbn
