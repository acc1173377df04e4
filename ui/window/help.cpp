#include "ui/window/help.h"

#include "core/base/version.h"
#include "core/results/citation.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QDir>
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

void restyleTable(QTextTable& table) {
    QTextTableFormat format = table.format();
    format.setBorder(0);
    format.setBorderCollapse(true);
    format.setCellSpacing(0);
    format.setCellPadding(5);
    format.setTopMargin(6);
    format.setBottomMargin(10);
    table.setFormat(format);
    for (int row = 0; row < table.rows(); ++row) {
        for (int column = 0; column < table.columns(); ++column) {
            QTextTableCell cell = table.cellAt(row, column);
            QTextTableCellFormat rule = cell.format().toTableCellFormat();
            rule.setBottomBorder(1);
            rule.setBottomBorderStyle(QTextFrameFormat::BorderStyle_Solid);
            rule.setBottomBorderBrush(theme::line());
            cell.setFormat(rule);
        }
    }
    // After a code block, Qt starts a table's first cell with an empty line, and forgets that it is a heading.
    const QTextTableCell corner = table.cellAt(0, 0);
    QTextCursor cursor = corner.firstCursorPosition();
    if (cursor.block().text().isEmpty() && cursor.position() < corner.lastPosition()) {
        cursor.deleteChar();
        cursor.setPosition(corner.lastPosition(), QTextCursor::KeepAnchor);
        QTextCharFormat bold;
        bold.setFontWeight(QFont::Bold);
        cursor.mergeCharFormat(bold);
        cursor.setBlockFormat({});
    }
}

/// The pages of the manual in reading order, then any others.
QStringList manualPages() {
    QStringList pages =
        QString("tutorial.md eeg-example.md clinical-studies.md preparing-data.md recordings.md sample.md "
                "reading-a-result.md method.md benchmarks.md "
                "command-line.md file-formats.md")
            .split(' ');
    const QStringList present = QDir(":/docs").entryList({"*.md"});
    pages.append(present);
    pages.removeDuplicates();
    pages.removeIf([&](const QString& page) { return !present.contains(page); });
    return pages;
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
            if (!block.text().contains(QChar::ObjectReplacementCharacter)) {
                format.setLineHeight(120, QTextBlockFormat::ProportionalHeight);
            }
            if (format.headingLevel() > 0) {
                format.setTopMargin(18);
                format.setBottomMargin(8);
            } else if (format.hasProperty(QTextFormat::BlockCodeFence)) {
                format.setBackground(palette().window());
                format.setNonBreakableLines(false);
                format.setLineHeight(100, QTextBlockFormat::ProportionalHeight);
            }
            cursor.setBlockFormat(format);
        }
        for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
            if (auto* table = qobject_cast<QTextTable*>(frame)) {
                restyleTable(*table);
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
        for (const QString& name : manualPages()) {
            const QString path = "/docs/" + name;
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
