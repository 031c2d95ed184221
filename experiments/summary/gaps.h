#ifndef WCDP_EXPERIMENTS_SUMMARY_GAPS_H_
#define WCDP_EXPERIMENTS_SUMMARY_GAPS_H_

#include <string>
#include <vector>

#include "absl/types/span.h"
#include "experiments/experiment.pb.h"
#include "experiments/summary/task_result.pb.h"
#include "solvers/bracket.h"

namespace wcdp {

// Adds the lines of one gap to a row, under the names of its definition.
void ListGap(const Experiment::Gap& gap, const std::string& policy,
             const std::string& bound, const Gap& measured, Row* row);

// Measures, on one instance, all that ChooseGaps could need.
void MeasureGaps(const Experiment& experiment,
                 const std::vector<Finding>& findings, TaskResult* result);

// Adds the experiment's gaps to a case's row. Where a gap leaves its policy or
// its bound open, one is chosen for all the instances, by ChoosePair.
void ChooseGaps(const Experiment& experiment,
                absl::Span<const TaskResult> instances, Row* row);

// Adds the gaps of given policies and entrants that all the instances have.
void AddEntrantsGaps(absl::Span<const TaskResult> instances, Row* row);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_SUMMARY_GAPS_H_
