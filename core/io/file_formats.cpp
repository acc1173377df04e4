#include "core/io/file_formats.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <map>

namespace flingbn {

std::string_view fileNameOf(std::string_view path) {
    return path.substr(path.rfind('/') + 1);
}

std::string extensionOf(std::string_view path) {
    const std::string_view name = fileNameOf(path);
    return name.find('.') == std::string_view::npos ? "" : lowerCase(name.substr(name.rfind('.') + 1));
}

FileFormat formatOf(std::string_view path) {
    using enum FileFormat;
    static const std::map<std::string, FileFormat> formats = {
        {"csv", Delimited}, {"tsv", Delimited}, {"txt", Delimited}, {"tab", Delimited},    {"psv", Delimited},
        {"mot", Delimited}, {"sto", Delimited}, {"xls", Workbook},  {"ods", Workbook},     {"rds", RData},
        {"rda", RData},     {"rdata", RData},   {"xlsx", Workbook}, {"xlsm", Workbook},    {"sav", Spss},
        {"zsav", Spss},     {"por", Spss},      {"dta", Stata},     {"sas7bdat", Sas},     {"xpt", Sas},
        {"edf", Edf},       {"bdf", Edf},       {"rec", Edf},       {"vhdr", BrainVision}, {"set", Eeglab},
        {"fif", Fif},       {"gdf", Gdf},       {"cnt", Neuroscan}, {"raw", EgiBinary},    {"mff", Mff},
        {"xdf", Xdf},       {"mat", Matlab},    {"npy", NumPy},     {"npz", NumPy}};
    if (const auto known = formats.find(extensionOf(path)); known != formats.end()) {
        return known->second;
    }
    const std::string name = lowerCase(fileNameOf(path));
    const std::size_t mark = name.find(".rd.");
    return name.ends_with(".rd") || (mark != std::string::npos && isDigit(name[mark + 4])) ? Uci : Unknown;
}

bool isArchive(std::string_view path) {
    const std::string name = lowerCase(fileNameOf(path));
    return isOneOf(extensionOf(name), {"zip", "tar", "tgz"}) ||
           (extensionOf(name.substr(0, name.rfind('.'))) == "tar" && formatOf(name) == FileFormat::Unknown);
}

std::string refusalOf(std::string_view path) {
    struct Foreign {
        std::string_view extensions;
        const char* name;
        const char* remedy;
    };
    constexpr const char* exportIt = "Export it as EDF or BrainVision, or convert it with MNE-Python or EEGLAB.";
    constexpr const char* saveTable = "Save the table as xlsx or CSV.";
    static constexpr auto formats = std::to_array<Foreign>({
        {"21e pnt", "a Nihon Kohden recording", exportIt},
        {"e", "a Nicolet recording", exportIt},
        {"trc", "a Micromed recording", exportIt},
        {"erd", "a Natus recording", exportIt},
        {"lay", "a Persyst recording", exportIt},
        {"cdt dap rs3", "a Curry recording", exportIt},
        {"nxe", "an eXimia recording", exportIt},
        {"easy nedf", "a Neuroelectrics recording", exportIt},
        {"ds meg4 res4", "a CTF recording", "Save it as FIF with MNE-Python."},
        {"con sqd", "a KIT recording", "Save it as FIF with MNE-Python."},
        {"snirf nirs", "an fNIRS recording", "Save it as FIF with MNE-Python."},
        {"nwb", "a Neurodata Without Borders file", "Save its signals as a NumPy array or as EDF."},
        {"mefd", "a MEF recording", exportIt},
        {"nev ns1 ns2 ns3 ns4 ns5 ns6", "a Blackrock or Neuralynx recording", exportIt},
        {"ncs", "a Neuralynx recording", exportIt},
        {"smr smrx", "a Spike2 recording", exportIt},
        {"acq", "a Biopac recording", "Save it as EDF or as a MATLAB file."},
        {"adicht", "a LabChart recording", "Export it as EDF or as text."},
        {"hea", "a WFDB record", "Convert it to EDF with mit2edf."},
        {"erp", "an ERPLAB set of averages", "Export it as text, or open the EEGLAB epochs that it came from."},
        {"study", "an EEGLAB study", "Open the folder of its .set files."},
        {"c3d", "a C3D motion capture", "Export its curves as CSV."},
        {"h5 hdf5", "an HDF5 file", "Save its signals as a NumPy or MATLAB array."},
        {"pkl pickle", "a Python pickle", "Save an array as npz, or a table as CSV."},
        {"parquet feather", "an Apache Arrow table", saveTable},
        {"numbers", "an Apple Numbers workbook", saveTable},
        {"xlsb", "a binary Excel workbook", saveTable},
    });
    const std::string extension = extensionOf(path);
    if (extension == "flingbn") {
        return "This is an analysis, not data. Open it in the window, or use the commands figure and resume.";
    }
    for (const auto& [extensions, name, remedy] : formats) {
        if (std::ranges::count(words(extensions), extension) > 0) {
            return std::string("This is ") + name + ", which cannot be read. " + remedy;
        }
    }
    return {};
}

} // namespace flingbn
