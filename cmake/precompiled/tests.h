#pragma once

#include "standard.h"

#include <QTemporaryDir>
#include <QTest>
