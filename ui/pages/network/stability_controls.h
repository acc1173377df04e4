#pragma once

#include "ui/widgets/settings_panel.h"

namespace flingbn {

class Document;

/// Starts and resumes the current fit's refits on subsets of the subjects, and with other settings.
class StabilityControls : public SettingsPanel {
    Q_OBJECT
public:
    explicit StabilityControls(Document& document);
};

} // namespace flingbn
