#pragma once

#include "core/io/json.h"
#include "core/model/fit.h"

namespace flingbn {

/// A file lists the texts, and beside them these details: where each has flags, and a fit's notices' kinds.
Json storeDetails(const std::vector<Message>& messages);
Json storeDetails(const std::vector<FitNotice>& notices);

/// Each takes the object that holds the texts. If it has no details, they are worked out from the wording that the
/// releases without them used.
std::vector<Message> restoreDataNotices(const Json& dataSet);
std::vector<FitNotice> restoreFitNotices(const Json& fit);

} // namespace flingbn
