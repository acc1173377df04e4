#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"

#include <QObject>
#include <functional>

namespace flingbn {

class BackgroundWork;
class Document;
class FitRunner;
class StudyRunner;

/// A document's queue of fits, and its studies. It stores their results in the document as they come.
class Jobs : public QObject {
    Q_OBJECT
public:
    explicit Jobs(Document& document);

    /// Whether a fit or a study is running. They take every core, so the starts below do nothing meanwhile.
    bool busy() const;
    void startFit();
    /// Reads several data sets in the background, as Document::load() does, and fits one after another. Each fit's name
    /// ends in its data's band.
    void startBandFits(std::function<std::vector<DataSet>(const Task&)> read);
    /// Fits an unchecked fit's data and group again with the checks of direction, and keeps the earlier fit.
    void refitWithChecks(int id);
    /// Runs what a stopped fit still lacks, and `extraChains` more.
    void continueFit(int id, int extraChains);
    /// Fits two groups of the current data with the same K and L, apart and then jointly. The main window shows the Fit
    /// page meanwhile, and the Compare page afterwards.
    void startComparison(const std::string& groupA, const std::string& groupB);
    /// Fits all subjects of the current data at once, with effects that may differ. The pages are shown likewise.
    void startJointFit(const Contrast& contrast);
    FitRunner& fitRunner() { return *fitRunner_; }
    /// The id of the fit that is running, or 0.
    int runningFit() const { return queue_.empty() ? 0 : queue_.front(); }
    /// Whether a fit is running or waiting.
    bool holds(int fit) const;
    /// Whether a fit will start when the running one ends.
    bool isWaiting(int fit) const;

    /// Each resumes the study that is there, keeping its finished refits, or else plans a new one. The main window
    /// shows the progress, a Stop button and any failure.
    void startShuffles(int comparison, int shuffles);
    void startSubsets(int fit, int subsets);
    void startSensitivity(int fit);
    BackgroundWork& studyWork();

    /// Drops all work without storing anything. Call announceBusy() once the document is in order again.
    void cancel();
    void announceBusy();

private:
    void runQueue();
    void finishFit(const std::shared_ptr<const Fit>& fit);
    void abandonQueue(bool failed);
    void runStudyOf(int owner, std::shared_ptr<const CurveSet> curves, const Study* earlier,
                    const std::function<Study()>& plan);
    void storeStudy(const std::shared_ptr<const Study>& study);

    Document& document_;
    Analysis& analysis_;
    std::vector<int> queue_; ///< The ids of the fits to run, from the one that is running.
    int awaited_ = 0;        ///< The comparison that the last of them will complete.
    int studyOwner_ = 0;     ///< The fit or comparison of the running study.
    bool announcedBusy_ = false;
    FitRunner* fitRunner_;
    StudyRunner* studyRunner_;
};

} // namespace flingbn
