#ifndef WCDP_MODELS_FINITE_MODEL_H_
#define WCDP_MODELS_FINITE_MODEL_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/flat_tables.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// A project's actions in one period. Actions are numbered across all of the
// project's states, so an action's number also tells its state.
struct Stage {
  absl::Span<const double> Usage(int action) const {
    return {usage.data() + action * num_constraints,
            static_cast<size_t>(num_constraints)};
  }

  // The mean of `values` at the state that follows `action`.
  double Expect(int action, const double* values) const {
    double sum = 0;
    for (int k = first_next[action]; k < first_next[action + 1]; ++k) {
      sum += probability[k] * values[next_state[k]];
    }
    return sum;
  }

  int num_constraints = 0;
  std::vector<double> reward;
  std::vector<double> usage;
  // Compressed sparse rows, with no zero probabilities.
  std::vector<int> first_next = {0};
  std::vector<int> next_state;
  std::vector<double> probability;
};

struct Project {
  int num_states() const { return static_cast<int>(first_action.size()) - 1; }
  int num_actions() const { return first_action.back(); }
  // In any one state.
  int MostActions() const;
  // Periods beyond the last stage repeat it.
  int StageIndex(int period) const {
    return std::min<int>(period, stages.size() - 1);
  }
  const Stage& stage(int period) const { return stages[StageIndex(period)]; }

  std::string name;
  int copies = 1;
  int initial_state = 0;
  // State x has the actions from first_action[x] up to first_action[x + 1].
  std::vector<int> first_action = {0};
  std::vector<Stage> stages;
  std::vector<std::string> state_names;
};

struct Constraint {
  double budget(int period) const {
    return budgets[std::min<int>(period, budgets.size() - 1)];
  }
  bool has_ceiling() const { return sense != Problem::Constraint::AT_LEAST; }
  bool has_floor() const { return sense != Problem::Constraint::AT_MOST; }

  // The least and the most total usage allowed, which may be infinite.
  double Floor(int period) const;
  double Ceiling(int period) const;

  // How far `total` usage lies outside the allowed range, rounding aside.
  double Violation(int period, double total) const {
    return std::max({0.0,
                     has_ceiling() ? total - budget(period) - tolerance : 0.0,
                     has_floor() ? budget(period) - tolerance - total : 0.0});
  }

  // Whether some total from `least` to `most` is allowed.
  bool CanBeMet(int period, double least, double most) const {
    return Violation(period, std::clamp(budget(period), least, most)) == 0;
  }

  // The nearest multiplier that keeps a bound valid: at least 0 for at-most, at
  // most 0 for at-least, any for an equality.
  double ClampMultiplier(double multiplier) const {
    if (!has_floor()) return std::max(multiplier, 0.0);
    return has_ceiling() ? multiplier : std::min(multiplier, 0.0);
  }

  std::string name;
  Problem::Constraint::Sense sense = Problem::Constraint::AT_MOST;
  std::vector<double> budgets;
  // The largest usage by one action, in size; 1 if there is none.
  double scale = 1;
  // Absorbs rounding, so that 0.1 + 0.2 meets a budget of 0.3.
  double tolerance = 0;
};

// A validated Problem, in the compact form that solvers read. A *unit* is one
// copy of a project.
class Model {
 public:
  static constexpr int kMostStates = 1'000'000;
  static constexpr int kMostUnits = 1'000'000;
  static constexpr int kMostConstraints = 1'000;
  // Over all projects and periods.
  static constexpr int64_t kMostNumbers = 200'000'000;

  // An error names the place in the problem and the rule that it breaks.
  static absl::StatusOr<Model> Create(const Problem& problem);

  double discount() const { return discount_; }
  std::optional<int> horizon() const { return horizon_; }
  // The horizon if anything varies by period, otherwise 1.
  int num_stages() const { return num_stages_; }

  const std::vector<Constraint>& constraints() const { return constraints_; }
  int num_constraints() const { return static_cast<int>(constraints_.size()); }
  const std::vector<Project>& projects() const { return projects_; }
  int num_projects() const { return static_cast<int>(projects_.size()); }

  // Units are numbered project by project.
  int num_units() const { return static_cast<int>(project_of_.size()); }
  int project_of(int unit) const { return project_of_[unit]; }
  const Project& unit(int unit) const { return projects_[project_of_[unit]]; }

  std::vector<int> InitialStates() const;

  // Adds the usage of the units from `first_unit` on to `totals`, by
  // constraint.
  void AddUsage(int period, int first_unit, absl::Span<const int> actions,
                absl::Span<double> totals) const;
  // Whether these totals meet every constraint.
  bool Allows(int period, absl::Span<const double> totals) const;
  // Whether one action for each unit does.
  bool IsFeasible(int period, absl::Span<const int> actions) const;

 private:
  Model() = default;

  double discount_ = 1;
  std::optional<int> horizon_;
  int num_stages_ = 1;
  std::vector<Constraint> constraints_;
  std::vector<Project> projects_;
  std::vector<int> project_of_;
  // The stages' usage once more, for AddUsage.
  FlatTables<double> usage_;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_MODEL_H_
