#include "ui/pages/data/recording_view.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/jobs/recording_set.h"
#include "core/numeric/dense.h"
#include "ui/figures/signals/signal_figures.h"
#include "ui/parts/input/input_form.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QCoreApplication>
#include <QGridLayout>
#include <QLabel>
#include <QScrollBar>
#include <QWheelEvent>
#include <cmath>

namespace flingbn {
namespace {

constexpr int stepsPerSecond = 10;
constexpr int leastRowPixels = 14;

bool overlaps(const NamedValue& stretch, const std::string& file, Interval seconds) {
    const std::optional<Interval> marked = parseInterval(stretch.value);
    return stretch.name == file && marked && marked->from < seconds.to - 1e-4 && marked->to > seconds.from + 1e-4;
}

/// Cleaning may leave fewer channels than the scroll bar counts.
SignalPage someRows(SignalPage page, int first, int count) {
    count = std::min(count, page.values.rows());
    first = std::min(first, page.values.rows() - count);
    page.values = block(page.values, first, 0, count, page.values.columns());
    page.channels = {page.channels.begin() + first, page.channels.begin() + first + count};
    page.bad.resize(count);
    return page;
}

QComboBox* namedBox(const QString& name) {
    auto* box = new QComboBox;
    box->setAccessibleName(name);
    box->setToolTip(name);
    return box;
}

} // namespace

RecordingView::RecordingView(InputForm& form)
    : form_(form), recording_(namedBox(tr("Recording shown"))), kind_(namedBox(tr("Signals or spectra"))),
      length_(namedBox(tr("Seconds shown"))), spacing_(namedBox(tr("Microvolts between rows"))),
      leftOut_(new QCheckBox(tr("Leave this person out"))), figure_(new FigureWidget(tr("Recording"))),
      time_(new QScrollBar(Qt::Horizontal)), channels_(new QScrollBar(Qt::Vertical)), work_(new BackgroundWork(this)) {
    layOut();
    figure_->installEventFilter(this);
    figure_->setHint([this](const Pointed& part) {
        return tr("%1. Click to mark it as bad, or to take the mark off.")
            .arg(qs(part.kind == Pointed::Kind::Channel ? form_.shownName(part.name) : part.name));
    });
    connect(figure_, &FigureWidget::partClicked, this, &RecordingView::mark);
    connect(recording_, &QComboBox::activated, this, [this] { automaticSpacing_ = 0; });
    for (QComboBox* const box : {recording_, length_}) {
        connect(box, &QComboBox::activated, this, [this] { fitScrollBars(), read(); });
    }
    connect(kind_, &QComboBox::activated, this, [this] { followForm(), fitScrollBars(), read(); });
    connect(spacing_, &QComboBox::activated, this, &RecordingView::draw);
    connect(time_, &QScrollBar::valueChanged, this, &RecordingView::read);
    connect(channels_, &QScrollBar::valueChanged, this, &RecordingView::read);
    connect(leftOut_, &QCheckBox::clicked, this, [this](bool on) {
        form_.edit([&](InputSettings& s) {
            std::erase(s.excluded, person());
            s.excluded.insert(s.excluded.end(), on ? 1 : 0, person());
        });
    });
    connect(work_, &BackgroundWork::failed, this, [this](const QString& message) {
        shown_ = {};
        figure_->setFigure(nullptr);
        figure_->setPlaceholder(message);
    });
    form.follow([this] { followForm(); });
}

void RecordingView::layOut() {
    kind_->addItems({tr("Signals"), tr("Spectra"), tr("Cleaned signals"), tr("Cleaned spectra")});
    for (const int seconds : {2, 5, 10, 20, 60}) {
        length_->addItem(tr("%1 s").arg(seconds), seconds);
    }
    length_->setCurrentIndex(2);
    spacing_->addItem(tr("Automatic scale"), 0);
    for (const int spacing : {10, 20, 50, 100, 200, 500, 1000, 5000}) {
        spacing_->addItem(tr("%1 µV").arg(spacing), spacing);
    }
    recording_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    recording_->setMinimumContentsLength(10);
    time_->setAccessibleName(tr("Time shown"));
    channels_->setAccessibleName(tr("Channels shown"));
    auto* bar = new QHBoxLayout;
    bar->addWidget(recording_, 1);
    for (QWidget* const control : std::initializer_list<QWidget*>{kind_, length_, spacing_, leftOut_}) {
        bar->addWidget(control);
    }
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, theme::gap, 0, 0);
    grid->setSpacing(2);
    bar->setSpacing(theme::gap);
    grid->addLayout(bar, 0, 0, 1, 2);
    grid->addWidget(figure_, 1, 0);
    grid->addWidget(channels_, 1, 1);
    grid->addWidget(time_, 2, 0);
    for (QScrollBar* const scroll : {time_, channels_}) {
        scroll->setFocusPolicy(Qt::StrongFocus);
    }
    grid->addWidget(noteLabel(tr("Click a channel's name, or an epoch, to mark it as bad.")), 3, 0, 1, 2);
}

void RecordingView::choose(const std::string& name) {
    wanted_ = qs(name);
    opened_.reset();
}

void RecordingView::showEvent(QShowEvent* /*event*/) {
    followForm();
}

bool RecordingView::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        fitScrollBars();
        read();
    } else if (event->type() == QEvent::Wheel) {
        const auto& wheel = *static_cast<QWheelEvent*>(event);
        const bool alongTime =
            wheel.angleDelta().x() != 0 || wheel.modifiers() != Qt::NoModifier || !channels_->isVisible();
        return QCoreApplication::sendEvent(alongTime ? time_ : channels_, event);
    }
    return false;
}

void RecordingView::followForm() {
    InputSettings wanted = withoutPreparation(form_.settings());
    wanted.resample = form_.settings().resample; // recordings at different rates cannot be planned without it
    wanted.variables.clear();
    // Those who are left out can still be looked at.
    std::erase_if(wanted.excluded, [this](const std::string& name) {
        return std::ranges::none_of(form_.preview().recordings, [&](const auto& own) {
            return own.samples == 0 && (own.person == name || own.name.starts_with(name));
        });
    });
    wanted = showsCleaned() ? form_.settings() : wanted;
    if (!isVisible()) {
        return;
    }
    if (opened_ == wanted) {
        draw();
    } else {
        open(wanted);
    }
}

void RecordingView::open(const InputSettings& settings) {
    opened_ = settings;
    set_.reset();
    shown_ = {};
    figure_->setFigure(nullptr);
    figure_->setPlaceholder(tr("Opening the recordings…"));
    const auto list = [settings](const Task& task) { return RecordingSet::open(settings, task); };
    work_->start(list, [this](std::shared_ptr<RecordingSet> set) {
        const QString earlier = wanted_.isEmpty() ? recording_->currentText() : std::exchange(wanted_, {});
        recording_->clear();
        std::ranges::for_each(set->listed(),
                              [this](const ListedRecording& listed) { recording_->addItem(qs(listed.name)); });
        recording_->setCurrentIndex(std::max(0, recording_->findText(earlier)));
        set_ = std::move(set);
        automaticSpacing_ = 0;
        fitScrollBars();
        read();
    });
}

bool RecordingView::showsCleaned() const {
    return kind_->currentIndex() > 1;
}

int RecordingView::rowsInView() const {
    return std::max(4, (figure_->height() - 70) / leastRowPixels);
}

const std::string& RecordingView::person() const {
    return set_->listed()[recording_->currentIndex()].recording.person;
}

void RecordingView::fitScrollBars() {
    if (!set_) {
        return;
    }
    const Recording& recording = set_->listed()[recording_->currentIndex()].recording;
    const int length = stepsPerSecond * length_->currentData().toInt();
    time_->setRange(0, static_cast<int>(std::clamp(
                           std::ceil(stepsPerSecond * recording.samples / recording.rate) - length, 0.0, 1e9)));
    time_->setPageStep(length);
    time_->setSingleStep(length / 10);
    channels_->setRange(0, std::max(0, static_cast<int>(recording.channels.size()) - rowsInView()));
    channels_->setPageStep(rowsInView());
    const bool traces = kind_->currentIndex() % 2 == 0;
    for (QWidget* const control : std::initializer_list<QWidget*>{length_, spacing_, time_}) {
        control->setVisible(traces);
    }
    channels_->setVisible(traces && channels_->maximum() > 0);
    leftOut_->setVisible(set_->people().size() > 1);
}

// While the scroll bar is dragged, each page that is read is shown, and then the latest is asked for.
void RecordingView::read() {
    behind_ = work_->busy();
    if (!set_ || behind_) {
        return;
    }
    const double start = 1.0 * time_->value() / stepsPerSecond;
    const auto work = [set = set_, recording = recording_->currentIndex(), traces = kind_->currentIndex() % 2 == 0,
                       cleaned = showsCleaned(), first = channels_->value(), count = rowsInView(),
                       seconds = Interval{start, start + length_->currentData().toInt()}](const Task& task) {
        if (cleaned) {
            return traces ? decltype(shown_)(someRows(set->cleanedPage(recording, seconds, task), first, count))
                          : set->cleanedSpectra(recording, task);
        }
        return traces ? decltype(shown_)(set->page(recording, first, count, seconds, task))
                      : set->spectra(recording, task);
    };
    work_->start(work, [this](decltype(shown_) shown) {
        shown_ = std::move(shown);
        draw();
        if (behind_) {
            read();
        }
    });
}

bool RecordingView::isMarked(const std::string& channel) const {
    return std::ranges::any_of(form_.settings().badChannels, [&](const NamedValue& mark) {
        return mark.value == channel && (mark.name == person() || qs(mark.name) == recording_->currentText());
    });
}

bool RecordingView::isMarked(Interval seconds) const {
    return std::ranges::any_of(form_.settings().badStretches, [&](const NamedValue& stretch) {
        return overlaps(stretch, recording_->currentText().toStdString(), seconds);
    });
}

void RecordingView::draw() {
    if (!set_) {
        return;
    }
    const auto withMarks = [this](auto shown) {
        for (std::size_t c = 0; c < shown.channels.size(); ++c) {
            shown.bad[c] = shown.bad[c] != 0 || isMarked(shown.channels[c].name) ? 1 : 0;
        }
        return shown;
    };
    leftOut_->setChecked(std::ranges::count(form_.settings().excluded, person()) > 0);
    if (const auto* const spectra = std::get_if<Spectra>(&shown_)) {
        figure_->setFigure(spectraFigure(withMarks(*spectra)));
    } else if (const auto* const read = std::get_if<SignalPage>(&shown_)) {
        SignalPage page = withMarks(*read);
        std::ranges::for_each(page.epochs, [this](SignalPage::Mark& epoch) {
            epoch.dropped = isMarked(epoch.seconds) || (epoch.dropped && showsCleaned());
        });
        automaticSpacing_ = automaticSpacing_ > 0 ? automaticSpacing_ : usualSpacing(page);
        figure_->setFigure(signalsFigure(std::move(page), spacing_->currentIndex() > 0 ? spacing_->currentData().toInt()
                                                                                       : automaticSpacing_));
    }
}

void RecordingView::mark(const Pointed& part) {
    form_.edit([&](InputSettings& s) {
        const std::string file = recording_->currentText().toStdString();
        if (part.kind == Pointed::Kind::Channel) {
            if (const NamedValue channel{file, part.name};
                std::erase(s.badChannels, channel) + std::erase(s.badChannels, NamedValue{person(), part.name}) == 0) {
                s.badChannels.push_back(channel);
            }
            return;
        }
        const Interval seconds = std::get<SignalPage>(shown_).epochs.at(part.index).seconds;
        if (std::erase_if(s.badStretches,
                          [&](const NamedValue& stretch) { return overlaps(stretch, file, seconds); }) == 0) {
            s.badStretches.push_back({file, significantText(seconds.from, 10) + ":" + significantText(seconds.to, 10)});
        }
    });
}

} // namespace flingbn
