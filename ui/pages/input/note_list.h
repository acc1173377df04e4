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

    /// Does nothing if there are no notes.
    void addSection(const QString& heading, const std::vector<std::string>& notes);
};

} // namespace flingbn
