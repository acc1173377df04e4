#pragma once

#include "app/cli/verb.h"

// The verbs that run the sampler or join its output.
namespace flingbn::cli {

void declareFit(Verb& verb);
void declareCompare(Verb& verb);
void declareResume(Verb& verb);
void declareValidate(Verb& verb);
void declareMerge(Verb& verb);

} // namespace flingbn::cli
