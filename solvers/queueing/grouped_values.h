#ifndef WCDP_SOLVERS_QUEUEING_GROUPED_VALUES_H_
#define WCDP_SOLVERS_QUEUEING_GROUPED_VALUES_H_

#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/status/status.h"
#include "models/queueing/queue_model.h"
#include "solvers/queueing/group_value.h"
#include "solvers/queueing/queue_events.h"

namespace wcdp {

// The Lagrangian relaxation of Brown and Haugh (2017), Section 5: each group of
// classes has a server of its own, at one price. The sum v of the groups'
// values, less price / (1 - discount), is a lower bound on the optimal cost.
//
// An action's *residual* is the period's cost, plus the expected discounted
// next v, less v. It is never negative, and any policy's cost is v at the start
// plus the expected discounted sum of its residuals. That needs only each
// group's own chain, so it holds though the events exclude each other.
class GroupedValues {
 public:
  // Each group's.
  using State = absl::InlinedVector<int, 8>;

  // The first group has the first `first_size` classes of `order`, and the
  // others have `size` each. Until a price is set, v is the period's cost.
  GroupedValues(const QueueModel& model, const std::vector<int>& order,
                int first_size, int size);

  absl::Status SetPrice(double price);
  // Sets the price up to `highest` that gives the best bound, by Brent's
  // method.
  absl::Status OptimizePrice(double highest);
  // About what that takes.
  static double Work(const QueueModel& model, int first_size, int size);

  const QueueModel& model() const { return *model_; }
  const std::vector<GroupValue>& groups() const { return groups_; }
  int GroupOf(int number) const { return places_[number].group; }
  double price() const { return price_; }
  double bound() const;

  State Empty() const { return State(groups_.size()); }
  int Length(const State& state, int number) const {
    const auto [group, member] = places_[number];
    return groups_[group].Length(state[group], member);
  }
  // A customer who finds the class full is lost.
  void Arrive(int number, State* state) const {
    if (Length(*state, number) < model_->buffer) Add(number, 1, state);
  }
  void Depart(int number, State* state) const { Add(number, -1, state); }

  // Serving a class that is not empty takes its gain off the idle residual.
  double IdleResidual(const State& state) const;
  double Gain(const State& state, int number) const {
    const auto [group, member] = places_[number];
    return groups_[group].Gain(state[group], member);
  }
  // 0 if all are empty.
  double BestGain(const State& state) const;
  // The class of that gain, which the greedy policy serves; or kNoClass.
  int BestClass(const State& state) const;

  // No state has a larger residual, when idle or under the greedy policy.
  double MostResidual(bool greedy) const;

 private:
  struct Place {
    int group;
    int member;
  };

  void Add(int number, int customers, State* state) const {
    const auto [group, member] = places_[number];
    (*state)[group] += customers * groups_[group].stride(member);
  }

  const QueueModel* model_;
  std::vector<GroupValue> groups_;
  // By class.
  std::vector<Place> places_;
  double price_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_GROUPED_VALUES_H_
