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
  Gap measured = MeasureGap(policy, bound, baseline);
  if (gap.over_bound()) {
    // Seen from the bound, the policy lies below.
    measured.percent = MeasureGap(bound, policy, nullptr).percent;
    if (measured.percent) measured.percent = SampleMean(0) - *measured.percent;
  }
  ListGap(gap, policy.label, bound.label, measured, result->mutable_row());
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

std::optional<Figure> Pooled(const std::vector<const Estimate*>& instances) {
  if (instances.empty()) return std::nullopt;
  return Pool(instances);
}

// The lines of a row from which a gap's policy or bound is chosen.
class Candidates {
 public:
  // A `named` one has no rivals.
  Candidates(const std::string& named, const Labels& labels,
             absl::Span<const TaskResult> instances, const Row& row)
      : instances_(instances) {
    for (const Estimate& estimate : row.estimates()) {
      if (named.empty() ? !absl::c_linear_search(labels, estimate.method())
                        : estimate.method() != named)
        continue;
      labels_.push_back(estimate.method());
      figures_.push_back(
          {.value = estimate.value(),
           .samples = estimate.samples(),
           .unseen = {.above = row.in_costs() ? estimate.unseen_below()
                                              : estimate.unseen_above()}});
    }
  }

  const std::vector<std::string>& labels() const { return labels_; }

  Rivals AsRivals() const {
    return {figures_, [this](int one, int other) {
              return Pooled(Collect(
                  instances_,
                  [](const TaskResult& result) { return &result.leads(); },
                  [&](const Estimate& number) {
                    return number.method() == labels_[one] &&
                           number.baseline() == labels_[other];
                  }));
            }};
  }

 private:
  absl::Span<const TaskResult> instances_;
  std::vector<std::string> labels_;
  std::vector<Figure> figures_;
};

}  // namespace

void ListGap(const Experiment::Gap& gap, const std::string& policy,
             const std::string& bound, const Gap& measured, Row* row) {
  const auto add = [&](const std::string& name, const SampleMean& mean) {
    Estimate* estimate = row->add_gaps();
    *estimate = Describe(name, mean);
    estimate->set_policy(policy);
    estimate->set_bound(bound);
    return estimate;
  };
  const GapNames names(gap);
  add(names.absolute, measured.distance);
  if (measured.percent) {
    Estimate* const percent = add(names.first, *measured.percent);
    if (gap.over_bound()) percent->set_over_bound(true);
  }
  if (measured.removed)
    add(names.second, *measured.removed)->set_baseline(gap.baseline());
}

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
  for (const Experiment::Gap& gap : GapsOf(experiment)) {
    const Candidates policies(gap.policy(), first.policies(), instances, *row);
    Candidates bounds(gap.bound(), first.exact_values(), instances, *row);
    if (bounds.labels().empty())
      bounds = Candidates(gap.bound(), first.bounds(), instances, *row);
    if (policies.labels().empty() || bounds.labels().empty()) continue;
    const auto numbers_of = [&](const std::string& name, Pair pair,
                                absl::Span<const TaskResult> some) {
      return Collect(
          some, [](const TaskResult& result) { return &result.row().gaps(); },
          [&](const Estimate& number) {
            return number.method() == name &&
                   number.policy() == policies.labels()[pair.policy] &&
                   number.bound() == bounds.labels()[pair.bound];
          });
    };
    const GapNames names(gap);
    const Pair best =
        ChoosePair(policies.AsRivals(), bounds.AsRivals(), [&](Pair pair) {
          return Pooled(numbers_of(names.absolute, pair, instances));
        });
    for (const std::string& name :
         {names.absolute, names.first, names.second}) {
      if (const auto numbers = numbers_of(name, best, instances);
          !numbers.empty()) {
        *row->add_gaps() = Average(numbers);
      } else if (!numbers_of(name, best, instances.first(1)).empty()) {
        SkipForSomeInstances(name, row);
      }
    }
  }
}

void AddEntrantsGaps(absl::Span<const TaskResult> instances, Row* row) {
  for (const Estimate& first : instances[0].entrants().gaps()) {
    const std::vector<const Estimate*> numbers = Collect(
        instances,
        [](const TaskResult& result) { return &result.entrants().gaps(); },
        [&](const Estimate& gap) { return gap.method() == first.method(); });
    if (numbers.empty()) continue;
    Estimate& mean = *row->add_gaps();
    mean = Average(numbers);
    for (const Estimate* number : numbers) {
      if (number->bound() != first.bound())
        mean.set_bound("each instance's best");
    }
  }
}

}  // namespace wcdp
