#ifndef WCDP_PYTHON_CORE_BIND_SIMULATION_H_
#define WCDP_PYTHON_CORE_BIND_SIMULATION_H_

#include "python/core/conversions.h"

namespace wcdp {

// Adds what follows a problem period by period: whole paths of a policy, a
// learner's steps, and our own random policies.
void BindSimulation(py::module_& module);

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_BIND_SIMULATION_H_
