#include "experiments/summary/gaps.h"

#include <optional>

#include "absl/algorithm/container.h"
#include "experiments/rows.h"
#include "experiments/summary/average.h"

namespace wcdp {
namespace {

using Labels = google::protobuf::RepeatedPtrField<std::string>;

std::vector<Experiment::Gap> GapsOf(const Experiment& experiment) {
  if (experiment.gaps().empty()) return {Experiment::Gap()};
  return {experiment.gaps().begin(), experiment.gaps().end()};
}

void AddGap(const Experiment::Gap& gap, const Finding& policy,
            const Finding& bound, const Finding* baseline, TaskResult* result) {
  const auto add = [&](const std::string& name, const SampleMean& mean) {
    Estimate* estimate = result->mutable_row()->add_gaps();
    *estimate = Describe(name, mean);
    estimate->set_policy(policy.label);
    estimate->set_bound(bound.label);
    return estimate;
  };
  const GapNames names(gap);
  const Gap measured = MeasureGap(policy, bound, baseline);
  add(names.absolute, measured.distance);
  if (gap.over_bound()) {
    // Seen from the bound, the policy lies below.
    if (const auto below = MeasureGap(bound, policy, nullptr).percent)
      add(names.first, SampleMean(0) - *below)->set_over_bound(true);
  } else if (measured.percent) {
    add(names.first, *measured.percent);
  }
  if (measured.removed)
    add(names.second, *measured.removed)->set_baseline(gap.baseline());
}

void MeasureLeads(const std::vector<Finding>& findings, Role role,
                  TaskResult* result) {
  for (const Finding& one : findings) {
    for (const Finding& other : findings) {
      if (one.role != role || other.role != role || one.label == other.label)
        continue;
      Estimate& lead = *result->add_leads();
      lead = Describe(one.label, Lead(one, other));
      lead.set_baseline(other.label);
    }
  }
}

// Each instance's number that `matches`; none unless every instance's `list`
// has one.
template <typename List, typename Matches>
std::vector<const Estimate*> Collect(absl::Span<const TaskResult> instances,
                                     List list, Matches matches) {
  std::vector<const Estimate*> found;
  for (const TaskResult& instance : instances) {
    const auto& numbers = *list(instance);
    const auto number = absl::c_find_if(numbers, matches);
    if (number == numbers.end()) return {};
    found.push_back(&*number);
  }
  return found;
}

// Empty if none of them has a line in the row.
std::string Best(const Labels& labels, absl::Span<const TaskResult> instances,
                 const Row& row) {
  std::vector<std::string> candidates;
  std::vector<Figure> figures;
  for (const Estimate& estimate : row.estimates()) {
    if (!absl::c_linear_search(labels, estimate.method())) continue;
    candidates.push_back(estimate.method());
    figures.push_back({.value = estimate.value(),
                       .samples = estimate.samples(),
                       .unseen = {.above = estimate.unseen_above()}});
  }
  if (candidates.empty()) return "";
  return candidates[ChooseBest(
      figures, [&](int one, int other) -> std::optional<Figure> {
        const auto leads = Collect(
            instances, [](const TaskResult& result) { return &result.leads(); },
            [&](const Estimate& number) {
              return number.method() == candidates[one] &&
                     number.baseline() == candidates[other];
            });
        if (leads.empty()) return std::nullopt;
        return Pool(leads);
      })];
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
    const Finding* const baseline = FindFinding(findings, gap.baseline());
    for (const Finding& policy : findings) {
      if (gap.policy().empty() ? policy.role != Role::kPolicy
                               : policy.label != gap.policy())
        continue;
      for (const Finding& bound : findings) {
        if (gap.bound().empty() ? bound.role == Role::kPolicy
                                : bound.label != gap.bound())
          continue;
        AddGap(gap, policy, bound, baseline, result);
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
      const auto numbers = Collect(
          instances,
          [](const TaskResult& result) { return &result.row().gaps(); },
          matches);
      if (!numbers.empty()) {
        *row->add_gaps() = Average(numbers);
      } else if (absl::c_any_of(first.row().gaps(), matches)) {
        SkipForSomeInstances(name, row);
      }
    }
  }
}

}  // namespace wcdp
