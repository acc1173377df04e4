#pragma once

#include "ui/document/document.h"
#include "ui/widgets/page.h"

namespace flingbn {

/// A page that summarises results in the background, and only while it is in view.
class ResultPage : public Page {
    Q_OBJECT
public:
    ResultPage(const QString& title, Document& document);

protected:
    Document& document() const { return document_; }
    /// A failure of this work is shown in the banner.
    BackgroundWork& work() const { return *work_; }
    /// Calls refresh() soon, or when the page is next shown.
    void invalidate();
    virtual void refresh() = 0;
    /// The empty page, with a button that leads to opening data or to fitting them.
    void showNoFit(const QString& headline);
    void showEvent(QShowEvent* event) override;

private:
    void refreshIfDue();

    Document& document_;
    BackgroundWork* work_;
    bool stale_ = true;
};

/// Applies `change` to a copy of the document's view, and stores that.
template <typename Change>
void editView(Document& document, Change change) {
    View view = document.view();
    change(view);
    document.setView(view);
}

/// A number with so many decimals, as the user's locale writes it.
QString localNumber(double value, int decimals);

} // namespace flingbn
