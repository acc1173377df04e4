#pragma once

#include "widgets.h"

#include <QAbstractItemView>
#include <QFileDialog>
#include <QTemporaryDir>
#include <QTest>
