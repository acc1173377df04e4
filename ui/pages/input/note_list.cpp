#include "ui/pages/input/note_list.h"

#include "ui/pages/input/reading.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

namespace flingbn {
namespace {

// The step "The analysis left out 3 subjects." repeats the notice "Left out 3 subjects: a, b and c."
bool repeats(const QString& note, const QStringList& listed) {
    const QString opening = "The analysis ";
    const QString gist =
        note.startsWith(opening) ? note.mid(opening.size()).chopped(note.endsWith('.') ? 1 : 0) : QString();
    return std::ranges::any_of(listed, [&](const QString& other) {
        return other == note || (!gist.isEmpty() && other.startsWith(gist, Qt::CaseInsensitive));
    });
}

} // namespace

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
        if (const QString text = withoutFlags(qs(note)); !repeats(text, listed)) {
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
