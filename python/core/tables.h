#ifndef WCDP_PYTHON_CORE_TABLES_H_
#define WCDP_PYTHON_CORE_TABLES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/solution.h"

namespace wcdp {

// Parts of models and solutions, laid out as NumPy's arrays are.

// The last index varies fastest.
template <typename T>
struct Tensor {
  std::vector<int64_t> shape;
  std::vector<T> cells;
};

// A table *by project and state* has NaN where a project has no such state.

// Each is for the line with this label, in a solution of a finite problem. A
// signal adds a first axis, or one after that of the periods.
//
// By project and state; or for `exact`, by each copy's state.
absl::StatusOr<Tensor<double>> ValueTensorOf(const Solution& solution,
                                             const std::string& label,
                                             int period);
// By period and constraint.
absl::StatusOr<Tensor<double>> MultiplierTensorOf(const Solution& solution,
                                                  const std::string& label);
// By project and state.
absl::StatusOr<Tensor<double>> IndexTensorOf(const Solution& solution,
                                             const std::string& label,
                                             int period);
// By each copy's state, and then by copy; -1 where nothing is feasible.
absl::StatusOr<Tensor<int>> ActionTensorOf(const Solution& solution,
                                           const std::string& label);

// By project and state, with NaN throughout a project that is not indexable.
absl::StatusOr<Tensor<double>> WhittleTensorOf(const Model& model);

// The arrays of a ProjectArrays, with sparse rows.
struct ProjectTensors {
  std::vector<double> initial_distribution;
  std::vector<int> first_pair = {0};
  std::vector<int> action;
  // By period and pair; and by constraint.
  Tensor<double> reward;
  Tensor<double> usage;
  std::vector<int64_t> first_next = {0};
  std::vector<int> next_state;
  std::vector<double> probability;
};
ProjectTensors TensorsOf(const Project& project);

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_TABLES_H_
