#pragma once

#include "standard.h"

#include <QPainter>
#include <QPainterPath>
#include <QString>
#include <QStringList>
