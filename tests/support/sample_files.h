#pragma once

#include <QTemporaryDir>
#include <map>
#include <string>
#include <vector>

// Small recordings in each format, written here from their specifications.
namespace flingbn::test {

/// The stored number of a channel's sample in every file below: a whole number from -100 to 100.
int storedSample(int channel, long long sample);

struct EdfSample {
    struct Signal {
        std::string label;
        std::string unit = "uV";
        int samples = 100;               ///< In each record, which lasts a second.
        std::string physicalMax = "500"; ///< For a stored 1000. The minima are the negatives.
    };

    std::vector<Signal> channels = {{"Fp1"}, {"Fp2"}, {"Cz"}};
    int records = 4;
    std::string statedRecords;            ///< If empty, the true number.
    std::vector<std::string> annotations; ///< Lists to follow each record's time stamp.
    std::vector<int> starts;              ///< Of each record, which makes the file EDF+D.
    bool bdf = false; ///< A signal labelled Status then has code 7 from sample 50 to 59 of each record.

    std::string bytes() const;
};

/// Fp1 and "A,B", 200 samples at 100 Hz and 0.5 µV a step, with a stimulus at sample 10 and a new segment at 100.
struct BrainVisionSample {
    std::string format = "INT_16"; ///< Or IEEE_FLOAT_32, or ASCII.
    bool multiplexed = true;

    std::string header() const;
    std::string markers() const;
    std::string data() const;
};

/// One channel, E1 at X = 0 and Y = 1, with 4 samples at 100 Hz: 1, 2, 3 and 4, unless they are in another file.
struct EeglabSample {
    std::string nose = "+X";
    std::string condition;
    std::string dataFile;
    std::string subject;
    bool marked = false; ///< Whether it is an epoch that is marked for rejection.

    std::string bytes() const;
};

/// C3, and C4 marked bad, at 100 Hz and 2 µV a step. Raw: 200 samples, with "go" at 0.5 s. Otherwise two epochs of 100
/// samples from -0.2 s, named left and right.
std::string fifSample(bool raw);

/// An average named "tone" of 100 samples from -0.2 s, of current source density. Its second channel has a long name
/// and is marked bad by a short one, a projection is pending, and its tags lead to the end of the file and back.
std::string fifAverageSample();

/// FP1 and CZ, 8 samples from `first` on.
std::string uciSample(const std::string& person, const std::string& condition, int first);

/// The XML files of a workbook with the sheets Notes and Visits. `rows` are the cells of Visits: numbers, text, or "@"
/// and the serial number of a date.
std::map<std::string, std::string> workbookSample(const std::vector<std::vector<std::string>>& rows);

/// A temporary folder to put files in.
class Folder {
public:
    /// Makes any folders on the way, and returns the file's path.
    std::string write(const std::string& name, const std::string& bytes) const;
    /// A zip file, or a gzipped tar file if the name ends in .gz.
    std::string pack(const std::string& name, const std::map<std::string, std::string>& members) const;
    std::string path(const std::string& name = {}) const;

private:
    QTemporaryDir folder_;
};

} // namespace flingbn::test
