#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"

#include <QPointF>
#include <QSizeF>
#include <chrono>
#include <span>

namespace flingbn {

/// The centres, y downwards, that Graphviz gives to boxes of these sizes, in layers or by forces. Sizes and centres
/// are in units of the font's size. Graphviz runs as a child process, because its library is not thread-safe and may
/// end the program. Throws an Error if it is missing, fails or outlasts `limit`.
std::vector<QPointF> graphvizLayout(std::span<const QSizeF> sizes, std::span<const Edge> edges, bool layered,
                                    const Task& task = {}, std::chrono::milliseconds limit = std::chrono::seconds(20));

} // namespace flingbn
