#include "core/io/curves_csv.h"

#include "core/base/number_text.h"
#include "core/data/visits.h"
#include "core/io/csv_field.h"

namespace flingbn {

std::string curvesCsv(const CurveSet& curves) {
    const bool grouped = !curves.groups().empty();
    std::vector<std::string> header = {"subject", curves.timeAxis().unit == "ms" ? "time (ms)" : "time"};
    if (grouped) {
        header.insert(header.begin() + 1, "group");
    }
    for (const Variable& variable : curves.variables()) {
        header.push_back(variable.name);
    }
    std::string text = csvLine(header);
    for (int s = 0; s < curves.subjectCount(); ++s) {
        // A person's name in two groups is what marks paired conditions on reading.
        const Subject& subject = curves.subjects()[s];
        const bool paired = grouped && subject.name == pairedName(subject.person, subject.group);
        const std::string start =
            csvField(paired ? subject.person : subject.name) + "," + (grouped ? csvField(subject.group) + "," : "");
        std::vector<std::size_t> next(curves.variableCount());
        for (const double time : visitTimes(curves, s)) {
            text.append(start).append(numberText(time));
            for (int v = 0; v < curves.variableCount(); ++v) {
                text += ',';
                if (const auto times = curves.times(s, v); next[v] < times.size() && times[next[v]] == time) {
                    text += numberText(curves.values(s, v)[next[v]++]);
                }
            }
            text += '\n';
        }
    }
    return text;
}

} // namespace flingbn
