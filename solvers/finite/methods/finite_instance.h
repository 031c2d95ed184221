#ifndef WCDP_SOLVERS_FINITE_METHODS_FINITE_INSTANCE_H_
#define WCDP_SOLVERS_FINITE_METHODS_FINITE_INSTANCE_H_

#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/model.h"
#include "solvers/finite/exact/counts/count_exact.h"
#include "solvers/finite/information/separable_bound.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/dynamic/dynamic_fluid.h"
#include "solvers/finite/lagrangian/lagrangian.h"
#include "solvers/finite/methods/finite_options.h"
#include "solvers/finite/methods/finite_solution.h"
#include "solvers/finite/policies/demand/learn_demand.h"
#include "solvers/finite/simulation/long_run/long_paths.h"

namespace wcdp {

// A finite problem, and the work that its methods share.
class FiniteInstance {
 public:
  using ModelType = Model;
  using Options = FiniteOptions;
  using Solution = FiniteSolution;
  static constexpr char kFamily[] = "finite projects";
  static constexpr bool kMaximizes = true;

  struct Keep {
    // See Model::WithoutMisfits.
    bool misfits = true;
    // See WithoutProhibitiveActions. Someone else's policy may take them.
    bool prohibitive_actions = false;
    ExactOptions exact;
  };

  FiniteInstance(Model model, const RandomStream& stream)
      : FiniteInstance(std::move(model), stream, Keep()) {}
  FiniteInstance(Model model, const RandomStream& stream, const Keep& keep);
  FiniteInstance(const FiniteInstance&) = delete;
  FiniteInstance& operator=(const FiniteInstance&) = delete;

  const Model& model() const { return model_; }
  const Knapsack& knapsack() const { return knapsack_; }
  // Merged.
  const Classes& classes();
  const RandomStream& stream() const { return stream_; }
  // Whether `exact` is to come with its policy.
  bool keeps_policy() const { return keep_exact_.policy; }
  double scale() const { return model_.reward_scale(); }

  // The optimal value. Once it is known, `exact_control` has the policies
  // evaluated on the joint states too, and the relaxations sample less.
  absl::StatusOr<std::shared_ptr<const ExactValue>> FindOptimum(
      double work_limit, bool with_policy);
  // The same by the counts of identical copies.
  absl::StatusOr<const CountOptimum*> FindCountOptimum(double work_limit);
  // Once either has found it, or it has been set.
  std::optional<double> optimum() const { return optimal_value_; }
  // Whether the optimum is known, and an upper bound equals it but for
  // rounding.
  bool MeetsOptimum(double bound) const {
    return optimum() && std::abs(bound - *optimum()) <= 1e-8 * std::abs(bound);
  }
  void set_optimum(double value) { optimal_value_ = value; }

  // The share of its work that a bound then gets, since it can add nothing.
  static constexpr double kBriefShare = 0.03;

  // information_trained's last result, if it has run.
  const std::optional<SampleMean>& trained_bound() const {
    return trained_bound_;
  }
  void set_trained_bound(const SampleMean& bound) { trained_bound_ = bound; }

  // The policy of a fit, or a greedy or planned one that did better.
  struct Chosen {
    const MarkovPolicy* policy;
    // The same, to save.
    FinitePolicy saved;
    std::optional<ControlVariate> control;
    // Its last evaluation.
    std::optional<std::pair<EvaluationOptions, Outcome>> evaluated;
  };
  struct Learnt {
    LearntDemand demand;
    Chosen chosen;
    // Once it is wanted.
    std::optional<Chosen> rollout;
  };
  // The draws, the effort and the tail's weight.
  using FitKey = std::tuple<FiniteOptions::Draws, double, double>;

  // The Lagrangian bound for some options, and what follows from it.
  struct Relaxed {
    std::shared_ptr<const Lagrangian> lagrangian;
    SeparablePenalty penalty;
    std::shared_ptr<const ScorePolicy> greedy;
    std::map<FiniteOptions::Draws, Transitions> transitions;
    std::map<FiniteOptions::Draws, SharedPaths> greedy_paths;
    // Null until it is wanted.
    std::unique_ptr<DynamicFluid> dynamic;
    std::map<FitKey, Chosen> fitted;
    std::map<FitKey, Learnt> learnt;
  };

  // Each computes once, and fails if the initial state has no feasible action.
  absl::StatusOr<Relaxed*> Relax(const LagrangianOptions& options,
                                 double work_limit = HUGE_VAL);
  absl::StatusOr<GuidedSimulation> Simulator(const FiniteOptions& options);
  absl::StatusOr<Chosen*> Fit(const FiniteOptions& options);
  absl::StatusOr<Learnt*> Learn(const FiniteOptions& options);

  // The same under average reward.
  bool average() const { return model_.criterion() == Criterion::kAverage; }
  absl::StatusOr<const AverageLagrangian*> RelaxAverage(
      const FiniteOptions& options);
  absl::StatusOr<AverageSimulation> AverageSimulator(
      const FiniteOptions& options);

  // A problem of surrogates.h, and the options as they apply to it.
  struct Reduction {
    FiniteInstance& instance;
    FiniteOptions options;
  };
  // To a window of so many periods, or without them to a discount.
  absl::StatusOr<Reduction> Reduce(const FiniteOptions& options,
                                   std::optional<int> periods);

 private:
  Model model_;
  Knapsack knapsack_;
  RandomStream stream_;
  ExactOptions keep_exact_;
  std::map<LagrangianOptions, Relaxed> relaxed_;
  std::optional<absl::StatusOr<ExactValue>> control_;
  std::shared_ptr<const ExactValue> optimum_;
  std::optional<double> optimal_value_;
  std::optional<Classes> classes_;
  // Under average reward with a signal: see Model::Folded.
  std::optional<Model> folded_;
  std::optional<Classes> folded_classes_;
  std::optional<CountOptimum> count_optimum_;
  // By the given multipliers.
  std::map<std::vector<double>, AverageLagrangian> average_relaxed_;
  std::optional<Transitions> average_transitions_;
  // By those, and by the window. Each has its best multipliers beside it.
  std::map<std::pair<std::vector<double>, std::optional<int>>,
           std::pair<std::unique_ptr<FiniteInstance>, std::vector<double>>>
      surrogates_;
  double exact_work_ = 0;
  double exact_allowance_ = 0;
  std::optional<SampleMean> trained_bound_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_FINITE_INSTANCE_H_
