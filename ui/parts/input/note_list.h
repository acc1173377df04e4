#pragma once

#include <QTextBrowser>
#include <string>
#include <vector>

namespace flingbn {

/// Sentences under headings, which can be selected and copied. All text stays plain.
class NoteList : public QTextBrowser {
    Q_OBJECT
public:
    explicit NoteList(const QString& name);

    /// Leaves out the notes that the list has already, and returns how many it added. With none, it adds no heading.
    int addSection(const QString& heading, const std::vector<std::string>& notes);
};

} // namespace flingbn
