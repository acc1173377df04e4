#pragma once

class QWidget;

namespace flingbn {

class Document;
class Page;

/// A banner for `page` that shows while the Import page holds files or changes that have not been read.
QWidget* pendingImportBanner(Document& document, Page& page);

} // namespace flingbn
