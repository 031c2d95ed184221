#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_INNER_PROBLEM_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_INNER_PROBLEM_H_

#include <deque>
#include <memory>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/common/subgradient.h"
#include "solvers/finite/core/joint_space.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/inner/by_state/carried_prices.h"
#include "solvers/finite/information/inner/by_state/packed_paths.h"
#include "solvers/finite/information/inner/by_state/path_graph.h"
#include "solvers/finite/information/inner/by_state/path_search.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// Equations and sections are those of Ye, Zhu and Zhou.

// How the inner problem falls apart when the `kept` constraints stay in it and
// the others are priced. Keeping none gives the practical relaxation [22],
// keeping all the exact one [12], and keeping some that of Section V.
struct Decomposition {
  // Refuses groups that are too large. With `pack`, small copies that stand
  // alone go to the vector kernel.
  static absl::StatusOr<Decomposition> Create(const Model& model,
                                              const SeparablePenalty& penalty,
                                              const std::vector<int>& kept,
                                              const HorizonRule& rule,
                                              bool pack);

  // The same parts under another penalty, which they keep.
  Decomposition With(SeparablePenalty other) const;

  // Roughly the memory that each period of an InnerProblem takes.
  double PeriodBytes() const;

  const Model& model;
  const SeparablePenalty& penalty;
  std::vector<int> priced;
  std::vector<Group> groups;
  // One for each shape.
  std::vector<PackedCopies> packed;
  // At most this many arcs a period, in the groups and in the packed copies.
  double group_arcs = 0;
  double packed_arcs = 0;
  JointResidual residual = SeparableResidual(model, penalty);
  std::unique_ptr<const SeparablePenalty> own_penalty;
};

// The relaxed inner problem [21] on one scenario, as a convex function of the
// prices mu, which go by period and priced constraint:
//   sum of weight_t (constant_t + mu_t . budget_t)
//     + for each group, its best path with residuals e - mu_t . usage.
// At any prices of the right sign it is at least the exact inner optimum. See
// CarriedPrices for a budget that carries over.
class InnerProblem : public ConvexFunction {
 public:
  // Unusable if CheckOverdue fails afterwards.
  InnerProblem(const Decomposition& decomposition, const Scenario& scenario);
  // The same, for parts that are made for this scenario.
  InnerProblem(std::unique_ptr<const Decomposition> decomposition,
               const Scenario& scenario)
      : InnerProblem(*decomposition, scenario) {
    own_decomposition_ = std::move(decomposition);
  }
  InnerProblem(const InnerProblem&) = delete;
  InnerProblem& operator=(const InnerProblem&) = delete;

  const Decomposition& decomposition() const { return decomposition_; }
  const Scenario& scenario() const { return scenario_; }
  int size() const { return static_cast<int>(budgets_.size()); }

  // The penalty's multipliers.
  const std::vector<double>& start() const { return start_; }

  // In part in single precision, so its value must never be reported.
  Slope Probe(const std::vector<double>& prices,
              std::vector<double>* direction) override;
  void Clamp(std::vector<double>* prices) const override;

  // The value in double precision; -infinity if the kept constraints fail.
  double Evaluate(absl::Span<const double> prices);

  // The least value over all prices, as the optimum of the LP [25] in its flow
  // form, and prices that attain it. Needs a decomposition without packing.
  // FailedPrecondition if there is no least value.
  struct LpSolution {
    double objective;
    std::vector<double> prices;
  };
  absl::StatusOr<LpSolution> SolveLp() const;

 private:
  const Constraint& constraint(int i) const { return *constraints_[i]; }
  double SumOfGraphs(absl::Span<const double> prices, absl::Span<double> usage);

  std::unique_ptr<const Decomposition> own_decomposition_;
  const Decomposition& decomposition_;
  const Scenario& scenario_;
  std::vector<PathGraph> graphs_;
  // A deque, since each search points to its paths.
  std::deque<PackedPaths> packed_;
  std::vector<PathSearch> searches_;
  double constant_ = 0;
  std::vector<const Constraint*> constraints_;
  std::vector<double> budgets_, weights_, start_;
  std::vector<CarriedPrices> carried_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_INNER_PROBLEM_H_
