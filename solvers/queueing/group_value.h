#ifndef WCDP_SOLVERS_QUEUEING_GROUP_VALUE_H_
#define WCDP_SOLVERS_QUEUEING_GROUP_VALUE_H_

#include <vector>

#include "absl/status/status.h"
#include "models/queueing/queue_model.h"

namespace wcdp {

// Some classes with a server of their own, who costs a price in each period of
// work. A state is their lengths, as the digits of one number, and a *member*
// is a class's place in the group.
//
// For the values v, a member's *gain* is what serving it takes off the next
// period's expected discounted value. The *slack* is the period's cost, plus
// that value with nobody served, less v. In every state, slack >= 0 and slack +
// price >= each gain, however roughly v was solved. So v is a subsolution, in
// Brown and Haugh's word: it is at most the group's optimal cost.
class GroupValue {
 public:
  // v starts as the period's cost, which is a subsolution at any price. The
  // model must outlive this.
  GroupValue(const QueueModel& model, std::vector<int> classes);

  // Gauss-Seidel value iteration, from the present v.
  absl::Status Solve(double price);
  // About what that takes from the start, for so many classes.
  static double Work(const QueueModel& model, int size);

  const std::vector<int>& classes() const { return classes_; }
  int size() const { return static_cast<int>(classes_.size()); }
  int states() const { return static_cast<int>(values_.size()); }
  // What one more customer of a member adds to the state.
  int stride(int member) const { return strides_[member]; }
  int Length(int state, int member) const {
    return state / strides_[member] % (model_->buffer + 1);
  }

  double value(int state) const { return values_[state]; }
  double slack(int state) const { return scores_[state].slack; }
  // 0 if all are empty.
  double best_gain(int state) const { return scores_[state].best_gain; }
  // For a member that is not empty.
  double Gain(int state, int member) const {
    return services_[member] *
           (values_[state] - values_[state - strides_[member]]);
  }

 private:
  struct Score {
    double slack;
    double best_gain;
  };

  // Returns the largest change.
  double Sweep(double price);
  void Rescore();

  const QueueModel* model_;
  std::vector<int> classes_;
  // By member. The rates are times the discount.
  std::vector<int> strides_;
  std::vector<double> arrivals_, services_;
  // By state.
  std::vector<double> costs_, values_;
  std::vector<Score> scores_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_GROUP_VALUE_H_
