#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"

#include <QObject>
#include <functional>

namespace flingbn {

class BackgroundWork;
class Jobs;

/// Owns the analysis and announces each change. It lives on the window's thread. Pointers into the analysis last until
/// the next change: keep ids, or the shared_ptrs within.
class Document : public QObject {
    Q_OBJECT
public:
    explicit Document(QObject* parent = nullptr);
    ~Document() override;

    const Analysis& analysis() const { return analysis_; }
    const DataSet* currentData() const { return analysis_.dataSet(analysis_.currentData); }
    /// Null unless the chosen fit has draws, so that core/posterior can summarise it.
    const NamedFit* currentFit() const;
    /// Null unless both of its fits have draws.
    const Comparison* currentComparison() const;
    const View& view() const { return analysis_.view; }

    /// Cancels all work and announces everything as changed. The document then counts as saved.
    void reset(Analysis analysis = {});
    /// Rises with each change that saving would keep.
    int revision() const { return revision_; }

    /// Asks for these files to be previewed on the Import page.
    void requestImport(const InputSettings& input) { emit importRequested(input); }
    /// What the Import page holds that the current data were not read with. It is not saved.
    const std::optional<InputSettings>& pendingImport() const { return pendingImport_; }
    void setPendingImport(const std::optional<InputSettings>& input);
    /// Runs `read` in the background, cancelling an earlier load, and passes its result to setData(). Progress and
    /// failure come from loading().
    void load(std::function<DataSet(const Task&)> read);
    BackgroundWork& loading() { return *loading_; }
    /// Makes these the data of the next fit. Earlier fits keep theirs. Settings that name variables do not
    /// carry over to other files.
    void setData(DataSet data);

    /// Labels the variables of a data set, of others from the same files, and of their fits. Does nothing while busy().
    void relabel(int data, const std::vector<NamedValue>& labels, const std::vector<NamedValue>& units);
    void setGroup(const std::string& group);
    void setSettings(const FitSettings& settings);
    void setView(const View& view);

    void selectFit(int id);
    void renameFit(int id, const std::string& name);
    void removeFit(int id);
    /// Keeps second opinions with a fit, if it is still there unchanged and is not running. Returns whether it did.
    bool setOpinions(const std::shared_ptr<const Fit>& asked, std::vector<SecondOpinion> opinions);
    /// Likewise for anything else that was added to it.
    bool replaceFit(const std::shared_ptr<const Fit>& asked, std::shared_ptr<const Fit> extended);
    /// Takes a fit's data, group and settings for the next fit.
    void reuseFit(int id);
    /// Selects the comparison of two fits, making it if need be. Throws an Error if they cannot be compared.
    void compareFits(int fitA, int fitB);

    /// Starts fits and studies, and puts their results here.
    Jobs& jobs() { return *jobs_; }
    /// Whether a fit or a study is running.
    bool busy() const;

signals:
    /// Another analysis was opened; all the signals below follow.
    void replaced();
    void importRequested(const flingbn::InputSettings& input);
    void pendingImportChanged();
    void dataChanged();
    /// The settings or the group of the next fit.
    void settingsChanged();
    void viewChanged();
    /// A fit was added, renamed, removed or given more chains.
    void fitsChanged();
    /// currentFit() is another one, or has other draws or another name.
    void currentFitChanged();
    /// The same for currentComparison() and its two fits.
    void comparisonChanged();
    /// A study has more replicates.
    void studiesChanged();
    void busyChanged(bool busy);
    /// revision() rose. `results` tells new chains, refits or fits from a change of data, settings or view.
    void edited(bool results);
    /// The fits of Jobs::startComparison() are done, and their comparison is current.
    void groupsCompared();

private:
    friend class Jobs;

    void touch(bool results);
    void storeFit(int id, std::shared_ptr<const Fit> fit);
    void announceFit(int id);

    Analysis analysis_;
    std::optional<InputSettings> pendingImport_;
    int revision_ = 0;
    BackgroundWork* loading_;
    Jobs* jobs_;
};

} // namespace flingbn
