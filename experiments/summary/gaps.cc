#include "experiments/summary/gaps.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "absl/algorithm/container.h"
#include "experiments/summary/average.h"

namespace wcdp {
namespace {

using Labels = google::protobuf::RepeatedPtrField<std::string>;

// As a share of a value, the least difference that is not rounding.
constexpr double kRounding = 1e-9;
constexpr double kExactPrecision = 1e-10;

std::vector<Experiment::Gap> GapsOf(const Experiment& experiment) {
  if (experiment.gaps().empty()) return {Experiment::Gap()};
  return {experiment.gaps().begin(), experiment.gaps().end()};
}

void MeasureGap(const Experiment::Gap& gap, const Finding& policy,
                const Finding& bound, const Finding* baseline,
                TaskResult* result) {
  const auto add = [&](const std::string& name, const SampleMean& mean) {
    Estimate* estimate = result->mutable_row()->add_gaps();
    *estimate = Describe(name, mean);
    estimate->set_policy(policy.label);
    estimate->set_bound(bound.label);
    return estimate;
  };
  const GapNames names(gap);
  SampleMean distance = bound.upward - policy.upward;
  // Two exact values of one optimum differ by the precision of their
  // iterations.
  const bool closed = distance.samples() == 0 &&
                      std::abs(distance.value()) <=
                          kExactPrecision * std::abs(bound.upward.value());
  if (closed) distance = SampleMean(0);
  add(names.absolute, distance);

  // A ratio is left out where its denominator cannot be told from 0.
  const double rounding = kRounding * std::abs(bound.upward.value());
  const auto is_positive = [&](const SampleMean& mean) {
    return mean.value() > rounding + mean.standard_error();
  };
  const SampleMean size = policy.upward * (policy.upward.value() < 0 ? -1 : 1);
  if (is_positive(size)) add(names.first, distance / size * 100);
  if (baseline != nullptr && baseline != &bound &&
      is_positive(baseline->upward - policy.upward)) {
    add(names.second, closed ? SampleMean(100)
                             : (baseline->upward - bound.upward) /
                                   (baseline->upward - policy.upward) * 100)
        ->set_baseline(baseline->label);
  }
}

void MeasureLeads(const std::vector<Finding>& findings, Role role,
                  TaskResult* result) {
  for (const Finding& one : findings) {
    for (const Finding& other : findings) {
      if (one.role != role || other.role != role || &one == &other) continue;
      Estimate& lead = *result->add_leads();
      lead = Describe(one.label, (one.upward - other.upward) *
                                     (role == Role::kPolicy ? 1 : -1));
      lead.set_baseline(other.label);
    }
  }
}

// The mean of the number that `matches`, if every instance's `list` has one.
template <typename List, typename Matches>
std::optional<Estimate> AverageOf(absl::Span<const TaskResult> instances,
                                  List list, Matches matches) {
  std::vector<const Estimate*> found;
  for (const TaskResult& instance : instances) {
    const auto& numbers = *list(instance);
    const auto number = absl::c_find_if(numbers, matches);
    if (number == numbers.end()) return std::nullopt;
    found.push_back(&*number);
  }
  return Average(found);
}

// Empty if none of them has a line in the row.
std::string Best(const Labels& labels, absl::Span<const TaskResult> instances,
                 const Row& row) {
  std::vector<const Estimate*> candidates;
  for (const Estimate& estimate : row.estimates()) {
    if (absl::c_linear_search(labels, estimate.method()))
      candidates.push_back(&estimate);
  }
  if (candidates.empty()) return "";
  absl::c_stable_partition(candidates, [](const Estimate* estimate) {
    return estimate->samples() == 0;
  });
  const Estimate* best = candidates[0];
  for (const Estimate* rival : candidates) {
    const std::optional<Estimate> lead = AverageOf(
        instances, [](const TaskResult& result) { return &result.leads(); },
        [&](const Estimate& number) {
          return number.method() == rival->method() &&
                 number.baseline() == best->method();
        });
    if (lead && (lead->samples() > 0 ? lead->interval_low() : lead->value()) >
                    kRounding * std::abs(best->value()))
      best = rival;
  }
  return best->method();
}

}  // namespace

void MeasureGaps(const Experiment& experiment,
                 const std::vector<Finding>& findings, TaskResult* result) {
  for (const Finding& finding : findings) {
    if (finding.role == Role::kExact) result->add_exact_values(finding.label);
    if (finding.role == Role::kPolicy) result->add_policies(finding.label);
    if (finding.role == Role::kBound) result->add_bounds(finding.label);
  }
  bool open_policy = false;
  bool open_bound = false;
  for (const Experiment::Gap& gap : GapsOf(experiment)) {
    open_policy = open_policy || gap.policy().empty();
    open_bound = open_bound || gap.bound().empty();
    const auto baseline =
        absl::c_find_if(findings, [&](const Finding& finding) {
          return finding.label == gap.baseline();
        });
    for (const Finding& policy : findings) {
      if (gap.policy().empty() ? policy.role != Role::kPolicy
                               : policy.label != gap.policy())
        continue;
      for (const Finding& bound : findings) {
        if (gap.bound().empty() ? bound.role == Role::kPolicy
                                : bound.label != gap.bound())
          continue;
        MeasureGap(gap, policy, bound,
                   baseline == findings.end() ? nullptr : &*baseline, result);
      }
    }
  }
  if (open_policy) MeasureLeads(findings, Role::kPolicy, result);
  if (open_bound) MeasureLeads(findings, Role::kBound, result);
}

void ChooseGaps(const Experiment& experiment,
                absl::Span<const TaskResult> instances, Row* row) {
  const TaskResult& first = instances[0];
  const std::string best_policy = Best(first.policies(), instances, *row);
  std::string best_bound = Best(first.exact_values(), instances, *row);
  if (best_bound.empty()) best_bound = Best(first.bounds(), instances, *row);
  for (const Experiment::Gap& gap : GapsOf(experiment)) {
    const std::string& policy =
        gap.policy().empty() ? best_policy : gap.policy();
    const std::string& bound = gap.bound().empty() ? best_bound : gap.bound();
    const GapNames names(gap);
    for (const std::string& name :
         {names.absolute, names.first, names.second}) {
      const auto matches = [&](const Estimate& number) {
        return number.method() == name && number.policy() == policy &&
               number.bound() == bound;
      };
      if (auto mean = AverageOf(
              instances,
              [](const TaskResult& result) { return &result.row().gaps(); },
              matches)) {
        *row->add_gaps() = *std::move(mean);
      } else if (absl::c_any_of(first.row().gaps(), matches)) {
        SkipForSomeInstances(name, row);
      }
    }
  }
}

}  // namespace wcdp
