#pragma once

#include "core/prepare/checks.h"
#include "ui/parts/results/result_page.h"

class QTimer;

namespace flingbn {

class DataViews;
class InputForm;

/// Shows the curves and the checks on them, and prepares them again whenever a setting changes.
class DataPage : public ResultPage {
    Q_OBJECT
public:
    explicit DataPage(Document& document);

    bool canExport() const override;
    void exportFigure() override;
    QUndoStack* undoStack() override { return undo_; }

protected:
    void refresh() override;

private:
    /// What the form's preview, and the curves before preparation, were read with.
    struct Source {
        InputSettings settings;
        bool withCurves = false;
        bool operator==(const Source&) const = default;
    };

    void buildSettings();
    void followDocument();
    void readSource(const DataSet& data);
    void showFindings();
    bool showArtefact();
    void awaitPreparation();
    void showFailure(const QString& message);
    void revert();
    void recordChange();

    InputForm* form_;
    DataViews* views_;
    BackgroundWork* sourceWork_;
    QTimer* pause_;
    SettingsPanel* preparation_;
    QLabel* sourceNote_ = nullptr;
    QPushButton* continue_;
    std::function<void()> bannerAction_;
    std::optional<Source> source_;
    QUndoStack* undo_ = nullptr;
    InputSettings asked_; ///< As of the last step on the undo stack.
    std::vector<Finding> findings_;
    bool preparing_ = false; ///< Whether the form holds changes that the document's data do not have.
};

} // namespace flingbn
