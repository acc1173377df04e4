#include "ui/parts/results/result_page.h"

#include "ui/widgets/background_work.h"
#include "ui/widgets/banner.h"

#include <QLocale>

namespace flingbn {

ResultPage::ResultPage(const QString& title, Document& document)
    : Page(title), document_(document), work_(new BackgroundWork(this)) {
    connect(work_, &BackgroundWork::failed, this, [this](const QString& message) {
        banner().showMessage(Banner::Tone::Problem, tr("This result cannot be shown"), message);
    });
}

void ResultPage::invalidate() {
    stale_ = true;
    // One change of the document may send several signals, which then cost one refresh.
    QMetaObject::invokeMethod(this, [this] { refreshIfDue(); }, Qt::QueuedConnection);
}

void ResultPage::refreshIfDue() {
    if (isVisible() && std::exchange(stale_, false)) {
        refresh();
    }
}

void ResultPage::showEvent(QShowEvent* event) {
    Page::showEvent(event);
    refreshIfDue();
}

void ResultPage::showNoFit(const QString& headline) {
    work_->cancel();
    if (document_.currentData() == nullptr) {
        showEmpty(headline, tr("Open your data and fit the model. The result then appears here."), tr("Open data"));
    } else {
        showEmpty(headline, tr("It appears here as soon as a chain of the fit has finished."), tr("Go to Fit"),
                  Step::Fit);
    }
}

QString localNumber(double value, int decimals) {
    return QLocale().toString(value, 'f', decimals);
}

} // namespace flingbn
