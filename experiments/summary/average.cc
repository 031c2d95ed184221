#include "experiments/summary/average.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

double Cube(double x) { return x * x * x; }

void SetUnseen(const Unseen& unseen, Estimate* estimate) {
  if (unseen.below > 0) estimate->set_unseen_below(unseen.below);
  if (unseen.above > 0) estimate->set_unseen_above(unseen.above);
}

// A limit or a caveat of any instance holds for the mean.
void MergeRemarks(absl::Span<const Estimate* const> instances, Estimate* mean) {
  std::vector<std::string> notes;
  bool everywhere = true;
  for (const Estimate* estimate : instances) {
    const StopReason reason = estimate->stop_reason();
    if (reason != mean->stop_reason() && reason != CONVERGED &&
        reason != PRECISION_REACHED)
      mean->set_stop_reason(reason);
    everywhere = everywhere && estimate->note() == mean->note();
    for (const absl::string_view part :
         absl::StrSplit(estimate->note(), "; ", absl::SkipEmpty())) {
      if (!absl::c_linear_search(notes, part)) notes.emplace_back(part);
    }
  }
  if (!everywhere)
    mean->set_note("in some instances: " + absl::StrJoin(notes, "; "));
}

}  // namespace

Estimate Describe(const std::string& name, const SampleMean& mean) {
  Estimate estimate;
  estimate.set_method(name);
  estimate.set_value(mean.value());
  estimate.set_standard_error(mean.sampling_error());
  estimate.set_samples(mean.samples());
  estimate.set_skewness(mean.skewness());
  SetUnseen(mean.unseen(), &estimate);
  return estimate;
}

Estimate Average(absl::Span<const Estimate* const> instances) {
  Estimate mean = *instances[0];
  MergeRemarks(instances, &mean);
  std::vector<double> values;
  double variance = 0;
  double third_moment = 0;
  double samples = 0;
  int sampled = 0;
  Unseen squares;
  for (const Estimate* estimate : instances) {
    values.push_back(estimate->value());
    variance += estimate->standard_error() * estimate->standard_error();
    third_moment += estimate->skewness() * Cube(estimate->standard_error());
    samples += estimate->samples();
    sampled += estimate->samples() > 0;
    squares.below += estimate->unseen_below() * estimate->unseen_below();
    squares.above += estimate->unseen_above() * estimate->unseen_above();
  }
  const auto count = static_cast<double>(values.size());
  const double error = std::sqrt(variance) / count;
  const Unseen unseen{std::sqrt(squares.below) / count,
                      std::sqrt(squares.above) / count};
  mean.set_value(Mean(values));
  mean.set_standard_error(unseen.Inflate(error));
  mean.set_samples(static_cast<int>(
      std::min<double>(samples, std::numeric_limits<int>::max())));
  SetUnseen(unseen, &mean);
  if (values.size() > 1)
    mean.set_instance_deviation(std::sqrt(Variance(values)));
  mean.clear_skewness();
  if (samples > 0) {
    mean.set_skewness(
        third_moment == 0 ? 0 : third_moment / Cube(std::sqrt(variance)));
    // Each instance's own mean costs one degree of freedom.
    const Range interval = unseen.Widen(ConfidenceInterval(
        mean.value(), error, mean.skewness(), mean.samples() - sampled + 1));
    mean.set_interval_low(interval.low);
    mean.set_interval_high(interval.high);
  }
  return mean;
}

void SkipForSomeInstances(const std::string& name, Row* row) {
  Row::Skipped& skipped = *row->add_skipped();
  skipped.set_method(name);
  skipped.set_reason("it has no value for some of the instances");
}

}  // namespace wcdp
