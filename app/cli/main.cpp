#include "app/cli/data_verbs.h"
#include "app/cli/figure_verb.h"
#include "app/cli/fit_verbs.h"
#include "app/cli/look_verb.h"
#include "app/cli/simulate_verb.h"
#include "app/cli/verb.h"

int main(int argc, char** argv) try {
    using namespace flingbn::cli;
    const std::vector<VerbEntry> verbs = {
        {"info", "Say what the inputs hold", declareInfo},
        {"look", "Draw a recording, or show who is in the sample", declareLook},
        {"curves", "Write the prepared curves as a table", declareCurves},
        {"fit", "Fit the model", declareFit},
        {"figure", "Draw a figure of an analysis, or write its report", declareFigure},
        {"compare", "Fit two groups and test their difference", declareCompare},
        {"validate", "Test a saved network on new subjects", declareValidate},
        {"resume", "Finish an interrupted run, or add chains", declareResume},
        {"merge", "Join the outputs of --part runs", declareMerge},
        {"simulate", "Write curves with a known network", declareSimulate},
    };
    return dispatch(argc, argv, verbs);
} catch (...) { // Reporting an error failed too.
    return flingbn::cli::Failed;
}
