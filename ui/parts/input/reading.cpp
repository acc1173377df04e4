#include "ui/parts/input/reading.h"

#include "core/io/input_record.h"
#include "core/jobs/load.h"
#include "ui/document/document.h"
#include "ui/widgets/text.h"

#include <QDir>

namespace flingbn {

DataSet readDataSet(const InputSettings& settings, const Task& task) {
    LoadedCurves loaded = loadCurves(settings, task);
    return {0,
            inputsName(settings).toStdString(),
            settings,
            std::make_shared<const CurveSet>(std::move(loaded.curves)),
            std::move(loaded.notices),
            std::move(loaded.steps),
            false,
            std::make_shared<const Ledger>(std::move(loaded.ledger)),
            checksumsOf(settings, task)};
}

void loadInto(Document& document, const InputSettings& settings) {
    document.load([settings](const Task& task) { return readDataSet(settings, task); });
}

QString inputsName(const InputSettings& settings) {
    const QString first =
        settings.paths.empty() ? QString() : QDir(QDir::cleanPath(qs(settings.paths.front()))).dirName();
    return settings.paths.size() < 2
               ? first
               : QObject::tr("%1 and %2 more").arg(first, QString::number(settings.paths.size() - 1));
}

} // namespace flingbn
