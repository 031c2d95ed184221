#ifndef WCDP_API_WCDP_H_
#define WCDP_API_WCDP_H_

// wcdp's C++ interface. This header, the messages Problem and Settings, and the
// wcdp command stay compatible from release to release; no other header does.

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/problem.pb.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// From JSON or the text format.
absl::StatusOr<Problem> ReadProblem(const std::string& path);

// Given the period and each copy's state, returns each copy's action, by its
// number within that state. Copies are listed project by project, and all is
// counted from 0. It is called from several threads, on scenarios in any order,
// so it must keep no state.
using PolicyFunction =
    std::function<std::vector<int>(int period, const std::vector<int>& states)>;

struct Interval {
  double value = 0;
  double standard_error = 0;
  // The 95% interval.
  double low = 0;
  double high = 0;
  // What a reader must know in order to use the number; mostly empty.
  std::string note;
};

struct Assessment {
  // A lower bound on the optimal value, unless the gap is infinite.
  Interval policy;
  // Upper bounds on it.
  Interval lagrangian;
  Interval information_practical;
  // From the policy to the last, on paired scenarios: the most that any other
  // policy could gain. Infinite where a joint state may have no feasible
  // action, since no sample can show that the policy never reaches one.
  Interval gap;
};

struct AssessOptions {
  uint64_t seed = 1;
  // Override those of `wcdp solve --preset=tight`.
  Settings settings;
};

// Fails, naming the period, if the policy ever breaks a constraint or names an
// action that does not exist or is forbidden.
absl::StatusOr<Assessment> AssessPolicy(const Problem& problem,
                                        const PolicyFunction& policy,
                                        const AssessOptions& options = {});

}  // namespace wcdp

#endif  // WCDP_API_WCDP_H_
