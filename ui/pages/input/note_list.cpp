#include "ui/pages/input/note_list.h"

#include "ui/pages/input/reading.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

namespace flingbn {

NoteList::NoteList(const QString& name) {
    setAccessibleName(name);
    setFrameShape(QFrame::NoFrame);
    setTabChangesFocus(true);
    viewport()->setAutoFillBackground(false);
    document()->setDocumentMargin(2);
}

void NoteList::addSection(const QString& heading, const std::vector<std::string>& notes) {
    if (notes.empty()) {
        return;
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
    for (const std::string& note : notes) {
        cursor.insertBlock(block, {});
        cursor.insertText(withoutFlags(qs(note)), {});
    }
    moveCursor(QTextCursor::Start);
}

} // namespace flingbn
