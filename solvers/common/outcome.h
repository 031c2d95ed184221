#ifndef WCDP_SOLVERS_COMMON_OUTCOME_H_
#define WCDP_SOLVERS_COMMON_OUTCOME_H_

#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "solvers/common/sample_mean.h"
#include "solvers/common/stop_reason.pb.h"

namespace wcdp {

// Values that a method chose for itself. Given as settings, they lead to the
// same estimate without the pilot samples.
struct Fitted {
  std::optional<double> strength;
  std::optional<int> patience;
  std::optional<int> iterations;
  std::optional<int> varying_periods;
  // Whether the penalty is the ALP's.
  bool alp = false;
};

// The periods from `burn_in` up to `periods` are measured.
struct PathSpan {
  bool operator==(const PathSpan&) const = default;
  int measured() const { return periods - burn_in; }

  int burn_in;
  int periods;
};

// What a method found.
struct Outcome {
  void AddNote(absl::string_view more) {
    if (!more.empty()) absl::StrAppend(&note, note.empty() ? "" : "; ", more);
  }

  SampleMean estimate;
  StopReason stop_reason = CONVERGED;
  // What a reader must know in order to use the number.
  std::string note;
  // The standard deviation of one path's plain reward, where that is known. It
  // gives the error of a published mean that was printed without one.
  double path_deviation = 0;
  // False for a policy that is not known to be feasible: its number then says
  // nothing of the optimal value.
  bool bounds_optimum = true;
  Fitted fitted;
  // Tells the planner what a refinement will cost at least, where a rough
  // version has left that work undone.
  double undone_work = 0;
  // For a simulation under average reward.
  std::optional<PathSpan> span;
  // The number of its sample's first scenario.
  int first_scenario = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_OUTCOME_H_
