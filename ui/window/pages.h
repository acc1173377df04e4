#pragma once

#include "ui/widgets/page.h"

namespace flingbn {

class Document;

/// The page of any step but Start.
Page* makePage(Step step, Document& document);

} // namespace flingbn
