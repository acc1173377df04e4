#include "ui/window/pages.h"

#include "ui/pages/basis/basis_page.h"
#include "ui/pages/compare/compare_page.h"
#include "ui/pages/data/data_page.h"
#include "ui/pages/fit/fit_page.h"
#include "ui/pages/import/import_page.h"
#include "ui/pages/network/network_page.h"

namespace flingbn {

Page* makePage(Step step, Document& document) {
    switch (step) {
    case Step::Import:
        return new ImportPage(document);
    case Step::Data:
        return new DataPage(document);
    case Step::Fit:
        return new FitPage(document);
    case Step::Basis:
        return new BasisPage(document);
    case Step::Network:
        return new NetworkPage(document);
    case Step::Compare:
        return new ComparePage(document);
    case Step::Start:
        break;
    }
    return nullptr;
}

} // namespace flingbn
