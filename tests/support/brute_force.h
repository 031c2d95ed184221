#ifndef WCDP_TESTS_SUPPORT_BRUTE_FORCE_H_
#define WCDP_TESTS_SUPPORT_BRUTE_FORCE_H_

#include <functional>
#include <map>
#include <vector>

#include "models/finite/problem.pb.h"

namespace wcdp {

// Solves a tiny Problem by listing every joint state and action. It reads the
// message directly, and shares no code with the model or the solvers.
class BruteForce {
 public:
  // A state, or an action's number within its state, for each copy.
  using Joint = std::vector<int>;
  using Value = std::function<double(int period, const Joint& states)>;
  using Rule = std::function<Joint(int period, const Joint& states)>;
  // One price for each constraint. Where given, constraints are priced and not
  // enforced.
  using Prices = std::function<std::vector<double>(int period)>;

  struct Future {
    std::vector<double> weights;
    std::function<int(int copy, int period, int state, int action)> next;
  };

  explicit BruteForce(Problem problem);

  const std::vector<Joint>& states() const { return states_; }
  const Joint& start() const { return start_; }
  Problem::Action ActionOf(int copy, int period, int state, int action) const;
  std::vector<Joint> Actions(int period, const Joint& states,
                             bool feasible_only = true) const;
  bool IsFeasible(int period, const Joint& states, const Joint& actions) const;

  // R + discount E[value] - value.
  double Residual(const Value& value, int period, const Joint& states,
                  const Joint& actions) const;

  // The optimal value, by value iteration or backward induction.
  Value Optimum(const Prices& prices = nullptr) const;
  double PolicyValue(const Rule& rule) const;

  // The greatest weighted sum of residuals, with the future known.
  double Inner(const Value& value, const Future& future,
               const Prices& prices = nullptr) const;

 private:
  double Slack(int constraint, int period, const Joint& states,
               const Joint& actions) const;
  double PricedSlack(const Prices& prices, int period, const Joint& states,
                     const Joint& actions) const;
  double Reward(int period, const Joint& states, const Joint& actions) const;
  // Over states().
  std::vector<double> Row(int period, const Joint& states,
                          const Joint& actions) const;
  Value Solve(
      const std::function<std::vector<Joint>(int, const Joint&)>& choices,
      const Prices& prices) const;

  Problem problem_;
  std::vector<Problem::Project> copies_;
  std::vector<Joint> states_;
  Joint start_;
};

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_BRUTE_FORCE_H_
