#include "ui/window/help.h"

#include "core/data/version.h"
#include "core/results/citation.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFile>
#include <QLineEdit>
#include <QListWidget>
#include <QScreen>
#include <QShortcut>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace flingbn {
namespace {

constexpr int pictureWidth = 700;

QString resourceText(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

/// Shows Markdown with room to breathe, which Qt's own rendering lacks.
class MarkdownView : public QTextBrowser {
public:
    MarkdownView() {
        setFrameShape(QFrame::NoFrame);
        setOpenExternalLinks(true);
        document()->setDocumentMargin(24);
        connect(this, &QTextBrowser::sourceChanged, this, [this] { restyle(); });
    }

    QVariant loadResource(int type, const QUrl& name) override {
        QVariant found = QTextBrowser::loadResource(type, name);
        if (type != QTextDocument::ImageResource) {
            return found;
        }
        QImage picture = QImage::fromData(found.toByteArray());
        const double ratio = devicePixelRatioF();
        if (picture.width() > pictureWidth) {
            picture = picture.scaledToWidth(static_cast<int>(pictureWidth * ratio), Qt::SmoothTransformation);
            picture.setDevicePixelRatio(ratio);
        }
        return picture;
    }

    void restyle() {
        QTextCursor edit(document());
        edit.beginEditBlock();
        for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
            QTextCursor cursor(block);
            QTextBlockFormat format = block.blockFormat();
            if (format.headingLevel() > 0) {
                format.setTopMargin(18);
                format.setBottomMargin(8);
            } else if (format.hasProperty(QTextFormat::BlockCodeFence)) {
                format.setBackground(palette().window());
                format.setNonBreakableLines(false);
            }
            cursor.setBlockFormat(format);
        }
        for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
            if (auto* table = qobject_cast<QTextTable*>(frame)) {
                QTextTableFormat format = table->format();
                format.setBorderCollapse(true);
                format.setBorderBrush(theme::line());
                format.setCellPadding(5);
                format.setTopMargin(6);
                format.setBottomMargin(10);
                table->setFormat(format);
            }
        }
        edit.endEditBlock();
    }
};

class HelpWindow : public QDialog {
public:
    explicit HelpWindow(QWidget* parent) : QDialog(parent), topics_(new QListWidget), view_(new MarkdownView) {
        setObjectName("help");
        setWindowTitle("FLiNG-BN manual");
        topics_->setAccessibleName("Topics");
        topics_->setFixedWidth(13 * fontMetrics().height());
        topics_->setWordWrap(true);
        view_->setAccessibleName("Manual page");
        for (const char* name : {"tutorial", "preparing-data", "reading-a-result", "method", "benchmarks",
                                 "command-line", "file-formats", "architecture"}) {
            const QString path = QString("/docs/%1.md").arg(name);
            auto* item = new QListWidgetItem(resourceText(":" + path).section('\n', 0, 0).mid(2), topics_);
            item->setData(Qt::UserRole, QUrl("qrc:" + path));
        }
        auto* finder = new QLineEdit;
        finder->setPlaceholderText("Find on this page");
        finder->setAccessibleName("Find on this page");
        finder->setFixedWidth(topics_->width());
        auto* side = new QVBoxLayout;
        side->addWidget(finder);
        side->addWidget(topics_);
        auto* row = new QHBoxLayout(this);
        row->addLayout(side);
        row->addWidget(view_, 1);
        connect(topics_, &QListWidget::currentItemChanged, this,
                [this](const QListWidgetItem* item) { view_->setSource(item->data(Qt::UserRole).toUrl()); });
        connect(view_, &QTextBrowser::sourceChanged, this, [this](const QUrl& source) { markTopic(source); });
        connect(finder, &QLineEdit::returnPressed, this, [this, finder] {
            if (!view_->find(finder->text())) {
                view_->moveCursor(QTextCursor::Start);
                view_->find(finder->text());
            }
        });
        new QShortcut(QKeySequence::Find, this, [finder] { finder->setFocus(); });
        resize(QSize(1040, 760).boundedTo(screen()->availableSize() - QSize(40, 60)));
    }

    void showPage(const QString& page) {
        view_->setSource(QUrl("qrc:/docs/" + page));
        view_->setFocus();
    }

private:
    void markTopic(const QUrl& source) {
        const QSignalBlocker quiet(topics_);
        for (int row = 0; row < topics_->count(); ++row) {
            if (topics_->item(row)->data(Qt::UserRole).toUrl().fileName() == source.fileName()) {
                topics_->setCurrentRow(row);
            }
        }
    }

    QListWidget* topics_;
    MarkdownView* view_;
};

} // namespace

void showHelp(QWidget* parent, const QString& page) {
    auto* help = dynamic_cast<HelpWindow*>(parent->findChild<QDialog*>("help"));
    if (!help) {
        help = new HelpWindow(parent);
    }
    help->showPage(page);
    help->show();
    help->raise();
    help->activateWindow();
}

void showAbout(QWidget* parent) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("About FLiNG-BN");
    auto* view = new MarkdownView;
    view->setAccessibleName("About");
    view->setMarkdown(resourceText(":/resources/about.md").arg(qs(version()), qVersion(), qs(citation())));
    view->restyle();
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    auto* column = new QVBoxLayout(dialog);
    column->addWidget(view);
    column->addWidget(buttons);
    dialog->resize(620, 560);
    dialog->open();
}

} // namespace flingbn
