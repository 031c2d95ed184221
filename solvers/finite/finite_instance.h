#ifndef WCDP_SOLVERS_FINITE_FINITE_INSTANCE_H_
#define WCDP_SOLVERS_FINITE_FINITE_INSTANCE_H_

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/model.h"
#include "solvers/common/solver.h"
#include "solvers/finite/finite_options.h"
#include "solvers/finite/information/information_relaxation.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/lagrangian.h"
#include "solvers/finite/prohibitive_actions.h"

namespace wcdp {

// A finite problem, the methods that apply to it, and the work that they share.
class FiniteInstance {
 public:
  using ModelType = Model;
  using Options = FiniteOptions;
  static constexpr char kFamily[] = "finite projects";
  static constexpr bool kMaximizes = true;
  static const std::vector<Method<FiniteInstance>>& Methods();

  // See WithoutProhibitiveActions. Someone else's policy may take them.
  enum class Prohibitive { kDrop, kKeep };

  FiniteInstance(Model model, const RandomStream& stream,
                 Prohibitive prohibitive = Prohibitive::kDrop)
      : model_(prohibitive == Prohibitive::kKeep
                   ? std::move(model)
                   : WithoutProhibitiveActions(std::move(model))),
        knapsack_(model_),
        stream_(stream) {}
  FiniteInstance(const FiniteInstance&) = delete;
  FiniteInstance& operator=(const FiniteInstance&) = delete;

  const Model& model() const { return model_; }
  const Knapsack& knapsack() const { return knapsack_; }
  double scale() const { return model_.reward_scale(); }

  // The optimal value. Once it is known, `exact_control` has the policies
  // evaluated on the joint states too, and the relaxations sample less.
  absl::StatusOr<double> FindOptimum(double work_limit);
  std::optional<double> optimum() const { return optimum_; }

  // The Lagrangian bound for some options, and what follows from it.
  struct Relaxed {
    StopReason stop_reason;
    std::string note;
    Penalty penalty;
    std::unique_ptr<MarkovPolicy> greedy;
    std::map<FiniteOptions::Draws, Transitions> transitions;
  };

  // Both compute once, and fail if the initial state has no feasible action.
  absl::StatusOr<Relaxed*> Relax(const LagrangianOptions& options,
                                 double work_limit = HUGE_VAL);
  absl::StatusOr<GuidedSimulation> Simulator(const FiniteOptions& options);

 private:
  Model model_;
  Knapsack knapsack_;
  RandomStream stream_;
  std::map<LagrangianOptions, Relaxed> relaxed_;
  std::optional<absl::StatusOr<ExactValue>> control_;
  std::optional<double> optimum_;
  double exact_allowance_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_FINITE_INSTANCE_H_
