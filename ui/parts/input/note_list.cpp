#include "ui/parts/input/note_list.h"

#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

namespace flingbn {

NoteList::NoteList(const QString& name) {
    setAccessibleName(name);
    setFrameShape(QFrame::NoFrame);
    setTabChangesFocus(true);
    setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard); // The caret shows the focus.
    viewport()->setAutoFillBackground(false);
    document()->setDocumentMargin(2);
}

int NoteList::addSection(const QString& heading, const std::vector<std::string>& notes) {
    QStringList listed = toPlainText().split('\n');
    QStringList fresh;
    for (const std::string& note : notes) {
        if (const QString text = qs(note); !listed.contains(text)) {
            listed << text;
            fresh << text;
        }
    }
    if (fresh.isEmpty()) {
        return 0;
    }
    QTextCursor cursor(document());
    cursor.movePosition(QTextCursor::End);
    QTextBlockFormat block;
    block.setBottomMargin(theme::gap / 2.0);
    QTextCharFormat bold;
    bold.setFontWeight(QFont::Bold);
    if (document()->isEmpty()) {
        cursor.setBlockFormat(block);
    } else {
        QTextBlockFormat spaced = block;
        spaced.setTopMargin(theme::margin);
        cursor.insertBlock(spaced);
    }
    cursor.insertText(heading, bold);
    for (const QString& note : fresh) {
        cursor.insertBlock(block, {});
        cursor.insertText(note, {});
    }
    moveCursor(QTextCursor::Start);
    return static_cast<int>(fresh.size());
}

} // namespace flingbn
