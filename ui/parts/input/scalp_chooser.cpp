#include "ui/parts/input/scalp_chooser.h"

#include "core/base/text.h"
#include "core/data/electrodes.h"
#include "core/data/variable_names.h"
#include "ui/figures/network/placement.h"
#include "ui/figures/scalp_map.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QDialog>
#include <QLabel>
#include <QPainter>
#include <QPushButton>
#include <set>

namespace flingbn {
namespace {

class ElectrodeButton : public QAbstractButton {
public:
    ElectrodeButton(const QString& name, QWidget* parent) : QAbstractButton(parent) {
        setCheckable(true);
        setAccessibleName(name);
        setToolTip(plainToolTip(name));
        setCursor(Qt::PointingHandCursor);
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(hasFocus()    ? theme::text()
                            : isChecked() ? theme::accent()
                                          : theme::mutedText(),
                            hasFocus() ? 2 : 1));
        painter.setBrush(isChecked() ? theme::accent() : theme::surface());
        painter.drawEllipse(QRectF(rect()).adjusted(1, 1, -1, -1));
        QFont small = font();
        small.setPixelSize(
            std::clamp(static_cast<int>(1.35 * width() / std::max<qsizetype>(3, accessibleName().size())), 6, 12));
        painter.setFont(small);
        painter.setPen(isChecked() ? palette().highlightedText().color() : theme::text());
        painter.drawText(rect(), Qt::AlignCenter, accessibleName());
    }

    bool hitButton(const QPoint& point) const override {
        return QLineF(point, QRectF(rect()).center()).length() <= width() / 2.0;
    }
};

class Head : public QWidget {
public:
    std::vector<ElectrodeButton*> buttons;

    explicit Head(const std::vector<Variable>& placed) : points_(placeNodes(placed, NetworkLayout::Scalp).points) {
        setMinimumSize(500, 500);
        std::ranges::for_each(shownNames(placed), [this](const std::string& name) {
            buttons.push_back(new ElectrodeButton(qs(name), this));
        });
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        paintHeadOutline(painter, QRectF(rect()).center(), radius(), screenStyle(*this));
    }

    void resizeEvent(QResizeEvent* /*event*/) override {
        double nearest = 0.17;
        for (std::size_t a = 0; a < points_.size(); ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                nearest = std::min(nearest, QLineF(points_[a], points_[b]).length());
            }
        }
        const double size = std::max(14.0, nearest * radius());
        for (std::size_t i = 0; i < points_.size(); ++i) {
            buttons[i]->setGeometry(
                QRectF(QRectF(rect()).center() + radius() * points_[i] - QPointF(size, size) / 2, QSizeF(size, size))
                    .toRect());
        }
    }

private:
    double radius() const { return std::min(width(), height()) / 2.24; }

    std::vector<QPointF> points_;
};

// The channel nearest to each of the 19 sites, so that caps with other names have the preset too.
std::set<std::size_t> tenTwenty(const std::vector<Variable>& placed) {
    const std::vector<std::string> sites = {"fp1", "fp2", "f7", "f3", "fz", "f4", "f8", "t7", "c3", "cz",
                                            "c4",  "t8",  "p7", "p3", "pz", "p4", "p8", "o1", "o2"};
    const std::vector<std::string> keys = electrodeKeys(namesOf(placed));
    const std::vector<std::optional<Position>> places = standardPositions(sites);
    std::set<std::size_t> chosen;
    for (std::size_t site = 0; site < sites.size(); ++site) {
        const auto nearness = [&](const Variable& v) {
            const double cosine =
                v.position->x * places[site]->x + v.position->y * places[site]->y + v.position->z * places[site]->z;
            return cosine + (keys[&v - placed.data()] == sites[site] && cosine > 0.9 ? 1 : 0);
        };
        if (const auto nearest = std::ranges::max_element(placed, {}, nearness); nearness(*nearest) > 0.97) {
            chosen.insert(nearest - placed.begin());
        }
    }
    return chosen;
}

} // namespace

void chooseOnScalp(QWidget* parent, const std::vector<Variable>& channels, const std::vector<std::string>& ticked,
                   const std::function<void(const std::vector<std::string>&)>& chosen) {
    std::vector<Variable> placed = channels;
    std::erase_if(placed, [](const Variable& channel) { return !channel.position; });
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QObject::tr("Choose channels"));
    auto* head = new Head(placed);
    QLabel* const count = noteLabel();
    count->setWordWrap(false);
    QPushButton* const use = theme::primaryButton(QObject::tr("Use these channels"));
    const auto names = std::make_shared<std::vector<std::string>>(ticked);
    const auto show = [=] {
        for (std::size_t i = 0; i < placed.size(); ++i) {
            head->buttons[i]->setChecked(std::ranges::count(*names, placed[i].name) > 0);
        }
        count->setText(QObject::tr("%1 chosen").arg(names->size()));
        use->setEnabled(!names->empty());
    };
    for (std::size_t i = 0; i < placed.size(); ++i) {
        QObject::connect(head->buttons[i], &QAbstractButton::clicked, dialog, [=, name = placed[i].name](bool on) {
            std::erase(*names, name);
            names->insert(names->end(), on ? 1 : 0, name);
            show();
        });
    }
    auto* footer = new QHBoxLayout;
    const auto addPreset = [&](const QString& text, const std::vector<std::string>& preset) {
        auto* button = new QPushButton(text);
        button->setAutoDefault(false);
        footer->addWidget(button);
        QObject::connect(button, &QPushButton::clicked, dialog, [=] { *names = preset, show(); });
    };
    std::vector<std::string> usual;
    std::ranges::for_each(tenTwenty(placed), [&](std::size_t i) { usual.push_back(placed[i].name); });
    addPreset(QObject::tr("10-20 system"), usual);
    addPreset(QObject::tr("All"), namesOf(placed));
    addPreset(QObject::tr("None"), {});
    auto* cancel = new QPushButton(QObject::tr("Cancel"));
    footer->addWidget(count, 1);
    footer->addWidget(cancel);
    footer->addWidget(use);
    auto* column = new QVBoxLayout(dialog);
    column->addWidget(head, 1);
    column->addLayout(footer);
    QObject::connect(cancel, &QPushButton::clicked, dialog, &QDialog::reject);
    QObject::connect(use, &QPushButton::clicked, dialog, [=] {
        std::vector<std::string> inOrder = namesOf(channels);
        std::erase_if(inOrder, [&](const std::string& name) { return std::ranges::count(*names, name) == 0; });
        dialog->accept();
        chosen(inOrder);
    });
    show();
    dialog->resize(680, std::min(680, parent->window()->height() - 20));
    dialog->open();
}

} // namespace flingbn
