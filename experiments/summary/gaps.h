#ifndef WCDP_EXPERIMENTS_SUMMARY_GAPS_H_
#define WCDP_EXPERIMENTS_SUMMARY_GAPS_H_

#include <string>
#include <vector>

#include "absl/types/span.h"
#include "experiments/experiment.pb.h"
#include "experiments/summary/task_result.pb.h"
#include "solvers/common/sample_mean.h"
#include "solvers/common/solver.h"

namespace wcdp {

// The three results of a gap: see Experiment.Gap.
struct GapNames {
  explicit GapNames(const Experiment::Gap& gap)
      : absolute("gap" + gap.suffix()),
        first("gap1_percent" + gap.suffix()),
        second("gap2_percent" + gap.suffix()) {}

  std::string absolute, first, second;
};

struct Finding {
  std::string label;
  Role role;
  // Negated for a minimisation, so that bounds always lie above policies.
  SampleMean upward;
};

// Measures, on one instance, all that ChooseGaps could need.
void MeasureGaps(const Experiment& experiment,
                 const std::vector<Finding>& findings, TaskResult* result);

// Adds the experiment's gaps to a case's row. Where a gap leaves its policy or
// its bound open, one is chosen for all the instances. Taking the best mean
// would favour a lucky sample. So exact numbers come first, then sampled ones
// as they are listed, and each displaces the choice so far only if it is better
// beyond the 95% interval of their paired difference.
void ChooseGaps(const Experiment& experiment,
                absl::Span<const TaskResult> instances, Row* row);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_SUMMARY_GAPS_H_
