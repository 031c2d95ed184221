#ifndef WCDP_EXPERIMENTS_SUMMARY_AVERAGE_H_
#define WCDP_EXPERIMENTS_SUMMARY_AVERAGE_H_

#include <string>

#include "absl/types/span.h"
#include "experiments/result.pb.h"
#include "solvers/common/figure.h"
#include "solvers/common/sample_mean.h"

namespace wcdp {

// One instance's number, as a TaskResult holds it.
Estimate Describe(const std::string& name, const SampleMean& mean);

// The mean of one number over the instances.
Figure Pool(absl::Span<const Estimate* const> instances);

// The same as a line of a table, with its error and interval.
Estimate Average(absl::Span<const Estimate* const> instances);

// Records that some instances lack a number. A mean over the rest would be a
// mean of something else.
void SkipForSomeInstances(const std::string& name, Row* row);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_SUMMARY_AVERAGE_H_
