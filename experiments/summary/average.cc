#include "experiments/summary/average.h"

#include <cmath>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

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

Figure Pool(absl::Span<const Estimate* const> instances) {
  std::vector<Figure> figures;
  for (const Estimate* estimate : instances)
    figures.push_back({estimate->value(),
                       estimate->standard_error(),
                       estimate->skewness(),
                       estimate->samples(),
                       {estimate->unseen_below(), estimate->unseen_above()}});
  return Pool(figures);
}

Estimate Average(absl::Span<const Estimate* const> instances) {
  Estimate mean = *instances[0];
  MergeRemarks(instances, &mean);
  const Figure figure = Pool(instances);
  mean.set_value(figure.value);
  mean.set_standard_error(figure.standard_error());
  mean.set_samples(figure.samples);
  SetUnseen(figure.unseen, &mean);
  std::vector<double> values;
  for (const Estimate* estimate : instances)
    values.push_back(estimate->value());
  if (values.size() > 1)
    mean.set_instance_deviation(std::sqrt(Variance(values)));
  mean.clear_skewness();
  if (figure.samples > 0) {
    mean.set_skewness(figure.skewness);
    mean.set_interval_low(figure.interval().low);
    mean.set_interval_high(figure.interval().high);
  }
  return mean;
}

void SkipForSomeInstances(const std::string& name, Row* row) {
  Row::Skipped& skipped = *row->add_skipped();
  skipped.set_method(name);
  skipped.set_reason("it has no value for some of the instances");
}

}  // namespace wcdp
