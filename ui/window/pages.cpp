#include "ui/window/pages.h"

#include "ui/pages/fit/fit_page.h"

namespace flingbn {

Page* makePage(Step step, Document& document) {
    switch (step) {
    case Step::Fit:
        return new FitPage(document);
    default:
        return new Page({});
    }
}

} // namespace flingbn
