#include "ui/parts/input/pending_import.h"

#include "ui/document/document.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/page.h"

namespace flingbn {

QWidget* pendingImportBanner(Document& document, Page& page) {
    auto* banner = new Banner;
    const auto show = [banner, &document] {
        const DataSet* const data = document.currentData();
        if (data == nullptr || !document.pendingImport()) {
            banner->clear();
            return;
        }
        banner->showMessage(Banner::Tone::Warning,
                            document.pendingImport()->paths == data->input.paths
                                ? QObject::tr("Changes on the Import page have not been applied")
                                : QObject::tr("The files on the Import page have not been read"),
                            QObject::tr("Until you press Continue there, this page uses the data as they were."),
                            QObject::tr("Go to Import"));
    };
    QObject::connect(&document, &Document::pendingImportChanged, banner, show);
    QObject::connect(&document, &Document::dataChanged, banner, show);
    QObject::connect(banner, &Banner::actionClicked, &page, [&page] { emit page.stepRequested(Step::Import); });
    return banner;
}

} // namespace flingbn
