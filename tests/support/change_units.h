#ifndef WCDP_TESTS_SUPPORT_CHANGE_UNITS_H_
#define WCDP_TESTS_SUPPORT_CHANGE_UNITS_H_

#include "experiments/experiment.pb.h"

namespace wcdp {

// Every reward, fare or cost times `factor`. A control problem must give its
// costs in `every_period`.
ModelDefinition Scaled(ModelDefinition model, double factor);

// Each state of a finite problem gains an action like its first, but for the
// reward.
ModelDefinition WithProhibitiveActions(ModelDefinition model, double reward);

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_CHANGE_UNITS_H_
