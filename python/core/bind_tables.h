#ifndef WCDP_PYTHON_CORE_BIND_TABLES_H_
#define WCDP_PYTHON_CORE_BIND_TABLES_H_

#include "python/core/conversions.h"

namespace wcdp {

// Tables with names: those that a problem is read from, and those of its plan.
void BindTables(py::module_& module);

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_BIND_TABLES_H_
