#include "core/base/error.h"

namespace flingbn {

Error::Error(Message message)
    : std::runtime_error(message.withFlags()), message_(std::make_shared<const Message>(std::move(message))) {}

} // namespace flingbn
