#ifndef WCDP_MODELS_FINITE_MODEL_H_
#define WCDP_MODELS_FINITE_MODEL_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/common/criterion.h"
#include "models/common/magnitudes.h"
#include "models/finite/constraint.h"
#include "models/finite/flat_tables.h"
#include "models/finite/problem.pb.h"
#include "models/finite/project.h"
#include "models/finite/read_project.h"
#include "models/finite/signal.h"

namespace wcdp {

// A validated Problem, in the compact form that solvers read. Each copy of a
// project has a state of its own.
class Model {
 public:
  static constexpr int kMostStates = kMostProjectStates;
  static constexpr int kMostCopies = 1'000'000;
  static constexpr int kMostConstraints = 1'000;
  // Periods times states of the signal.
  static constexpr int kMostNodes = 1'000'000;
  // Over all projects and periods.
  static constexpr int64_t kMostNumbers = kMostProblemNumbers;

  // An error names the place in the problem and the rule that it breaks.
  static absl::StatusOr<Model> Create(const Problem& problem);

  // The same, with projects from elsewhere than `frame`. `read` is as
  // ReadProject, for the project of that number.
  static absl::StatusOr<Model> CreateFrom(
      const Problem& frame, int num_projects,
      absl::FunctionRef<absl::StatusOr<Project>(int, int64_t*)> read);

  // For a model that a solver makes from another's parts.
  static absl::StatusOr<Model> CreateFrom(const Problem& frame,
                                          std::vector<Project> projects);
  // All but its projects.
  Problem Frame() const;

  // The same model after Signal::HeldFor.
  Model WithSignalHeld(int periods) const;
  // Its projects after FoldSignal, and last the signal as a project whose usage
  // is minus its budgets, against budgets of 0. Each copy then moves on its
  // own, so this is another problem. But it has the same Lagrangian bound, and
  // the same chain for each copy, and serves for nothing else.
  absl::StatusOr<Model> Folded() const;

  // The same model with its copies grouped into these projects. Its scales and
  // tolerances stay as they are.
  Model Regrouped(std::vector<Project> projects) const;

  // The same model after Project::DropActions.
  absl::StatusOr<Model> WithoutRewardsUpTo(double floor) const;
  // That floor, if this model came from there.
  std::optional<double> reward_floor() const { return reward_floor_; }
  // The same problem without its *misfits*: the actions that break a constraint
  // whatever the other copies do. A relaxation could take a fraction of one.
  absl::StatusOr<Model> WithoutMisfits() const;
  // Whether this model came from there, and lost any.
  bool lost_misfits() const { return lost_misfits_; }

  Criterion criterion() const { return criterion_; }
  // Whether the user gave costs. Solvers maximise rewards all the same, and
  // ForUser turns their numbers back.
  bool in_costs() const { return in_costs_; }
  double ForUser(double reward) const {
    return in_costs_ ? 0 - reward : reward;
  }
  // 1 under average reward.
  double discount() const { return discount_; }
  // Absent unless the criterion is kFinite.
  std::optional<int> horizon() const { return horizon_; }
  // The rows of a table that follows all stages and budgets: the signal's size,
  // times the horizon if anything varies by period or carries over.
  int num_stages() const { return num_stages_; }

  // Whether any copy draws its initial state.
  bool random_start() const { return random_start_; }
  // Whether none does, there is no signal, and every action has one next state.
  bool IsDeterministic() const;

  const Signal& signal() const { return signal_; }
  int num_signals() const { return signal_.size(); }
  bool has_signal() const { return signal_.size() > 1; }
  // See those of Signal.
  auto Nodes(int rows) const { return signal_.Nodes(rows); }
  auto NodesBackward(int rows) const { return signal_.NodesBackward(rows); }
  auto Successors(Node node) const { return signal_.Successors(node); }
  // The last period that has rows of its own in a table by node.
  int LastPeriod(int rows) const { return (rows - 1) / num_signals(); }

  // The sum of discount^t over all periods, or a little more.
  double EffectivePeriods() const;

  // The size of an ordinary reward: not a prohibitive or an unreachable one.
  // Every tolerance on rewards and values is relative to it.
  double reward_scale() const { return rewards_.scale; }
  double typical_reward() const { return rewards_.typical; }
  // Of the usable actions, and 0.
  double least_reward() const { return least_reward_; }
  double greatest_reward() const { return greatest_reward_; }

  const std::vector<Constraint>& constraints() const { return constraints_; }
  int num_constraints() const { return static_cast<int>(constraints_.size()); }
  // The constraints that carry over, in the order of a node's balances.
  const std::vector<int>& carried() const { return carried_; }
  bool carries_over() const { return !carried_.empty(); }
  const std::vector<Project>& projects() const { return *projects_; }
  int num_projects() const { return static_cast<int>(projects_->size()); }

  // Copies are numbered project by project.
  int num_copies() const { return static_cast<int>(project_of_.size()); }
  int project_of(int copy) const { return project_of_[copy]; }
  // The project that this is a copy of.
  const Project& copy(int copy) const { return projects()[project_of_[copy]]; }

  // Under a random start, the likeliest.
  std::vector<int> InitialStates() const;
  // Refuses a period, or a state for each copy, that the model does not have.
  absl::Status CheckStates(int period, absl::Span<const int> states) const;

  // Adds the usage of the copies from `first_copy` on to `totals`, by
  // constraint.
  void AddUsage(Node node, int first_copy, absl::Span<const int> actions,
                absl::Span<double> totals) const;
  // Whether these totals meet every constraint.
  bool Allows(Node node, absl::Span<const double> totals) const;
  // Whether one action for each copy does.
  bool IsFeasible(Node node, absl::Span<const int> actions) const;
  // Whether `usage` can stand in for `other` in any feasible joint action.
  bool CanReplace(absl::Span<const double> usage,
                  absl::Span<const double> other) const;

 private:
  Model() = default;
  // Takes the projects, and fills in all that follows from them and the
  // budgets.
  absl::Status Finish(std::vector<Project> projects);
  // Its first step.
  void ListUsage(const std::vector<Project>& projects);

  Criterion criterion_ = Criterion::kDiscounted;
  bool in_costs_ = false;
  double discount_ = 1;
  std::optional<int> horizon_;
  Signal signal_;
  int num_stages_ = 1;
  bool random_start_ = false;
  std::optional<double> reward_floor_;
  bool lost_misfits_ = false;
  Magnitudes rewards_;
  double least_reward_ = 0;
  double greatest_reward_ = 0;
  std::vector<Constraint> constraints_;
  std::vector<int> carried_;
  // Shared, so that a model is cheap to copy.
  std::shared_ptr<const std::vector<Project>> projects_;
  std::vector<int> project_of_;
  // The stages' usage once more, for AddUsage.
  FlatTables<double> usage_;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_MODEL_H_
