#include "app/cli/verb.h"

int main(int argc, char** argv) {
    using namespace flingbn::cli;
    const std::vector<VerbEntry> verbs = {};
    return dispatch(argc, argv, verbs);
}
