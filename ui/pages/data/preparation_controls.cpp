#include "ui/pages/data/preparation_controls.h"

#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/prepare/dataset.h"
#include "ui/pages/data/cleaning_controls.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QLocale>
#include <cmath>

namespace flingbn {
namespace {

using Choices = InputForm::Choices;
using Names = std::vector<std::string>;
using Curves = InputForm::Get<const CurveSet*>;

InputForm::Get<std::vector<CheckList::Item>> ticksOf(const InputForm& form, InputForm::Get<Names> names,
                                                     Names InputSettings::* member) {
    return [&form, member, names = std::move(names)] {
        std::vector<CheckList::Item> items;
        for (const std::string& name : names()) {
            items.push_back({name, findName(form.settings().*member, name) >= 0, {}, form.shownName(name)});
        }
        return items;
    };
}

void addOptionalRange(InputForm& form, SettingsPanel& panel, const InputForm::Label& label, const Curves& curves,
                      std::optional<Interval> InputSettings::* member) {
    const auto turn = [=](InputSettings& settings, bool on) {
        const auto [first, last] = curves()->timeRange();
        const bool beforeEvent = member == &InputSettings::baseline && first < 0 && last > 0;
        const Interval rounded = {std::floor(first * 1000) / 1000, beforeEvent ? 0 : std::ceil(last * 1000) / 1000};
        settings.*member = on ? std::optional(rounded) : std::nullopt;
    };
    form.addSwitch(panel, label, [&form, member] { return (form.settings().*member).has_value(); }, turn);
    form.addRange(
        panel, label.text, [curves] { return curves() != nullptr ? qs(curves()->timeAxis().unit) : QString(); },
        member);
}

void addBand(InputForm& form, SettingsPanel& panel) {
    const auto choices = [] {
        Choices all = {{tr("No filter"), ""}};
        for (const NamedBand& band : namedBands()) {
            const QString name = qs(band.name).left(1).toUpper() + qs(band.name).mid(1);
            all.emplace_back(
                tr("%1, %2 to %3 Hz").arg(name, QLocale().toString(band.hertz.from), QLocale().toString(band.hertz.to)),
                band.name);
        }
        all.emplace_back(tr("Custom"), "custom");
        return all;
    };
    const auto get = [&form]() -> std::string {
        const auto named = std::ranges::find(namedBands(), form.settings().band, &NamedBand::hertz);
        return !form.settings().band ? "" : named == namedBands().end() ? "custom" : named->name;
    };
    const auto set = [](InputSettings& settings, const std::string& name) {
        const auto named = std::ranges::find(namedBands(), name, &NamedBand::name);
        settings.band =
            name.empty() ? std::nullopt : std::optional(named == namedBands().end() ? Interval{1, 30} : named->hertz);
        settings.envelope = settings.envelope && settings.band;
    };
    form.showIf(form.addChoice(panel,
                               {tr("Frequency band"),
                                tr("A zero-phase FIR band-pass filter. From 0 Hz, it is a low-pass filter.")},
                               choices, get, set),
                [&form] { return form.preview().evenlySampled || form.settings().band; });
    form.addRange(panel, tr("Band"), [] { return "Hz"; }, &InputSettings::band);
    form.showIf(form.addSwitch(panel,
                               {tr("Use its amplitude envelope"),
                                tr("The band's strength over time. Unlike the signal itself, it does not "
                                   "cancel when trials of different phase are averaged.")},
                               &InputSettings::envelope),
                [&form] { return form.settings().band.has_value(); });
}

void addExclusions(InputForm& form, SettingsPanel& panel, const Curves& curves) {
    const auto items = [=, &form] {
        Names names = curves() != nullptr ? namesOf(curves()->subjects()) : Names();
        names.insert(names.end(), form.settings().excluded.begin(), form.settings().excluded.end());
        std::vector<CheckList::Item> all;
        for (const std::string& name : distinctValues(names)) {
            all.push_back({name, std::ranges::count(form.settings().excluded, name) > 0});
        }
        return all;
    };
    form.addList(panel, {tr("Left out"), tr("A click on a curve leaves its subject out too.")}, 6, false, items,
                 [](InputSettings& s, const Names& names) { s.excluded = names; });
}

void addSignalSteps(InputForm& form, SettingsPanel& panel, const Curves& curves) {
    const auto ways = [] {
        return Choices{
            {tr("As recorded"), ""}, {tr("Average of the channels"), "average"}, {tr("Chosen channels"), "chosen"}};
    };
    const auto way = [&form]() -> std::string {
        const Names& reference = form.settings().reference;
        return reference.empty() ? "" : reference.front() == "average" ? "average" : "chosen";
    };
    form.addChoice(panel, {tr("Reference"), tr("The mean of the reference channels is subtracted from every channel.")},
                   ways, way, [&form](InputSettings& s, const std::string& chosen) {
                       s.reference.assign(chosen.empty() ? 0 : 1,
                                          chosen == "chosen" ? form.preview().variables.front().name : chosen);
                   });
    const auto channels =
        ticksOf(form, [&form] { return namesOf(form.preview().variables); }, &InputSettings::reference);
    form.showIf(form.addList(panel, {tr("Reference")}, 5, true, channels,
                             [](InputSettings& s, const Names& names) { s.reference = names; }),
                [=] { return way() == "chosen"; });

    form.addSwitch(
        panel, {tr("Resample")}, [&form] { return form.settings().resample.has_value(); },
        [=](InputSettings& s, bool on) {
            const std::span<const double> times = curves()->times(0, 0);
            const double perSecond = curves()->timeAxis().unit == "ms" ? 1000 : 1;
            s.resample =
                on ? std::optional(times.size() < 2 ? 128 : std::ceil(perSecond / (times[1] - times[0]) / 2 - 1e-6))
                   : std::nullopt;
        });
    form.addNumber(panel, {tr("New rate")}, "Hz", 2, &InputSettings::resample);
    addOptionalRange(form, panel,
                     {tr("Subtract a baseline"), tr("Each curve's mean over these times is subtracted from it.")},
                     curves, &InputSettings::baseline);
}

void addRejection(InputForm& form, SettingsPanel& panel) {
    form.addSwitch(
        panel, {tr("With a large amplitude"), tr("Judged on broadband voltages, before any narrow band or Laplacian.")},
        &InputSettings::rejectAbove, 200.0);
    form.addNumber(panel, {tr("Peak to peak above")}, "µV", 1, &InputSettings::rejectAbove);
    form.addSwitch(panel,
                   {tr("Far above the person's usual"), tr("The threshold comes from each person's own epochs.")},
                   &InputSettings::rejectOutliers);
    form.addSwitch(panel, {tr("With a flat channel")}, &InputSettings::rejectFlat);
}

void addVisitSteps(InputForm& form, SettingsPanel& panel, const Curves& curves) {
    const auto origins = [&form] {
        Choices all = {{tr("Automatic"), ""},
                       {tr("Each subject's first visit"), "first-visit"},
                       {tr("One origin for all"), "shared"}};
        for (const OfferedAttribute& attribute : form.preview().attributes) {
            all.emplace_back(tr("The column %1").arg(qs(attribute.name)), "=" + attribute.name);
        }
        return all;
    };
    const auto origin = [&form]() -> std::string {
        const InputSettings& s = form.settings();
        return !s.timeFrom.empty()                      ? "=" + s.timeFrom
               : s.timeOrigin == TimeOrigin::FirstVisit ? "first-visit"
               : s.timeOrigin == TimeOrigin::Shared     ? "shared"
                                                        : "";
    };
    const auto setOrigin = [](InputSettings& s, const std::string& chosen) {
        s.timeFrom = chosen.starts_with('=') ? chosen.substr(1) : "";
        s.timeOrigin = chosen == "first-visit" ? TimeOrigin::FirstVisit
                       : chosen == "shared"    ? TimeOrigin::Shared
                                               : TimeOrigin::Guess;
    };
    const auto tables = [&form] { return form.preview().tables; };
    form.showIf(
        form.addChoice(panel,
                       {tr("Count time from"),
                        tr("Automatic: dates count from each subject's first visit, and numbers stay as written.")},
                       origins, origin, setOrigin),
        tables);
    form.showIf(form.addSwitch(
                    panel, {tr("Merge close draws"), tr("Measurements soon after the first of them become one visit.")},
                    &InputSettings::mergeWithin, 0.5),
                tables);
    form.addNumber(panel, {tr("Within"), tr("In the unit of the times, which is days for dates.")}, {}, 3,
                   &InputSettings::mergeWithin);
    addOptionalRange(form, panel, {tr("Keep a time window")}, curves, &InputSettings::window);
    form.showIf(form.addSwitch(panel, {tr("Require a number of visits")}, &InputSettings::minVisits, 3), tables);
    form.addNumber(panel, {tr("At least")}, {}, 0, &InputSettings::minVisits);
}

void addAdjustments(InputForm& form, SettingsPanel& panel, const Curves& curves) {
    const auto variables = ticksOf(
        form, [=] { return curves() != nullptr ? namesOf(curves()->variables()) : Names(); },
        &InputSettings::logVariables);
    form.showIf(form.addList(panel, {tr("Logarithm"), tr("For positive measurements that span orders of magnitude.")},
                             5, false, variables, [](InputSettings& s, const Names& names) { s.logVariables = names; }),
                [&form] { return form.preview().tables || !form.settings().logVariables.empty(); });
    const auto covariates = [&form] {
        Names names = namesOf(form.preview().attributes);
        std::erase_if(names, [&](const std::string& name) {
            const auto column = std::ranges::find(form.preview().columns, name, &ColumnPreview::name);
            return isOneOf(name, {"file", "participant_id"}) ||
                   (column != form.preview().columns.end() && column->role == ColumnRole::Subject);
        });
        return names;
    };
    QWidget* const list = form.addList(
        panel, {tr("Covariates"), tr("Regressed out of every variable, so that they cannot be a common cause.")}, 5,
        false, ticksOf(form, covariates, &InputSettings::covariates), [](InputSettings& s, const Names& names) {
            s.covariates = names;
            std::erase_if(s.categories,
                          [&](const std::string& name) { return name != "none" && findName(names, name) < 0; });
        });
    form.showIf(list, [=] { return !covariates().empty(); });
    form.showIf(panel.parentWidget(), [=, &form] { return form.preview().tables || !covariates().empty(); });
}

} // namespace

void addPreparationControls(InputForm& form, SettingsPanel& panel, const Curves& curves) {
    addBand(form, panel);
    addCleaningControls(form, panel);
    form.addVariables(panel, tr("Variables"), 8);
    SettingsPanel& signal = *panel.addFold(tr("Reference, rate and baseline"));
    addSignalSteps(form, signal, curves);
    form.showIf(signal.parentWidget(), [&form] { return form.preview().evenlySampled; });
    SettingsPanel& rejection = *panel.addFold(tr("Reject epochs"));
    addRejection(form, rejection);
    form.showIf(rejection.parentWidget(), [&form] { return !form.preview().recordings.empty(); });
    addExclusions(form, *panel.addFold(tr("Leave out subjects")), curves);
    addVisitSteps(form, *panel.addFold(tr("Time")), curves);
    addAdjustments(form, *panel.addFold(tr("Logarithms and covariates")), curves);
}

} // namespace flingbn
