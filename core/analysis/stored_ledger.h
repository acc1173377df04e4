#pragma once

#include "core/base/ledger.h"
#include "core/io/json.h"

namespace flingbn {

/// Null stands for none, both ways.
Json storeLedger(const Ledger* ledger);
std::shared_ptr<const Ledger> restoreLedger(const Json& json);

} // namespace flingbn
