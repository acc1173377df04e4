#include "core/jobs/new_subjects.h"

#include "core/base/text.h"
#include "core/validation/validate.h"

#include <algorithm>

namespace flingbn {

CurveSet holdOut(DataSet& data, double share, std::uint64_t seed) {
    const std::shared_ptr<const CurveSet> all = data.curves;
    const std::vector<int> held = heldOutSubjects(*all, share, seed);
    std::vector<int> kept;
    std::ranges::set_difference(all->subjectsOf(""), held, std::back_inserter(kept));
    if (std::min(held.size(), kept.size()) < 4) {
        throw Error("Holding out " + std::to_string(held.size()) + " of " + countText(all->subjectCount(), "subject") +
                    " leaves too few on one side. Each needs at least 4.");
    }
    data.curves = std::make_shared<const CurveSet>(all->withSubjects(kept));
    data.steps.push_back("Of these, " + std::to_string(held.size()) +
                         " were drawn at random and held out, to test the network on.");
    if (data.ledger) {
        Ledger ledger = *data.ledger;
        const std::vector<int> analysed = ledger.analysed();
        Ledger::Removal removal{.reason = "held out to test the network", .among = std::ssize(analysed)};
        for (const int index : analysed) {
            Ledger::Member& member = ledger.members[index];
            if (std::ranges::any_of(held, [&](int i) {
                    const Subject& subject = all->subjects()[i];
                    return member.person == (subject.person.empty() ? subject.name : subject.person);
                })) {
                member.removal = static_cast<int>(ledger.removals.size());
                ++removal.count;
            }
        }
        ledger.removals.push_back(removal);
        data.ledger = std::make_shared<const Ledger>(std::move(ledger));
    }
    return all->withSubjects(held);
}

std::shared_ptr<const Fit> testedOn(const Analysis& analysis, const NamedFit& named, const CurveSet& fresh,
                                    double heldOut, const Task& task) {
    if (named.unfinished()) {
        throw Error("The fit has not run to its end. Finish it before testing it.");
    }
    requireGroup(fresh, named.group);
    Fit fit = *named.fit;
    fit.validation =
        validateOn(fit, *analysis.curvesOf(named), fresh.withSubjects(fresh.subjectsOf(named.group)), task);
    fit.validation->heldOut = heldOut;
    return std::make_shared<const Fit>(std::move(fit));
}

} // namespace flingbn
