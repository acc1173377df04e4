#pragma once

namespace flingbn {

class Document;
class SettingsPanel;

/// Adds the choice of the group for the next fit, which shows only while the data have groups.
void addGroupChoice(SettingsPanel& panel, Document& document);

} // namespace flingbn
