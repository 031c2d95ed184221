#include "solvers/certificate/separable_claims.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "solvers/certificate/claim_tables.h"
#include "solvers/finite/methods/lagrangian_methods.h"

namespace wcdp {
namespace {

constexpr double kMostAlpCells = 2e6;
// Over all copies' usages and all periods.
constexpr double kMostAlpCellSteps = 2e9;

// The checker allows this much for its own rounding, relative to each term.
constexpr double kCheckersRounding = 1.5e-15;

// Works out what the checker will make of some values, or a little more.
class Rehearsal {
 public:
  // `grid` may be null. All must outlive it.
  Rehearsal(const ClassLayout& layout, const SeparableValue& value,
            const Multipliers& multipliers, const RoundedGrid* grid)
      : layout_(layout),
        model_(layout.model()),
        value_(value),
        penalty_(model_, value, multipliers, /*supersolution=*/false),
        grid_(grid) {}

  double Bound() const {
    const int periods = model_.horizon().value_or(
        1 + model_.LastPeriod(std::max(penalty_.constant.size(),
                                       penalty_.multipliers.size())));
    double rest = 0;
    for (int t = periods - 1; t >= 0; --t) {
      double most = -HUGE_VAL;
      for (int signal = 0; signal < model_.num_signals(); ++signal)
        most = std::max(most, Ceiling(model_.signal().At(t, signal)));
      if (model_.criterion() == Criterion::kAverage) return most;
      rest = t + 1 == periods && !model_.horizon()
                 ? most / (1 - model_.discount())
                 : most + model_.discount() * rest;
    }
    return penalty_.start_value + rest;
  }

 private:
  // By class: the greatest residual of a copy's actions.
  std::vector<double> ClassResiduals(int copy, Node node) const {
    const Project& project = model_.copy(copy);
    const UsageClasses& classes = layout_.classes(copy, node);
    const auto& values = value_.projects[model_.project_of(copy)];
    std::vector<double> best(classes.size, -HUGE_VAL),
        sizes(project.num_states());
    for (const auto [next, chance] : model_.Successors(node)) {
      for (int x = 0; x < sizes.size(); ++x)
        sizes[x] += chance * std::abs(values[next][x]);
    }
    for (int x = 0; x < project.num_states(); ++x) {
      if (model_.horizon() && project.first_period[x] > node.period()) continue;
      for (const int a : project.Actions(x)) {
        if (!project.usable[a]) continue;
        const double size = std::abs(values[node][x]) +
                            project.stage(node).Expect(a, sizes.data());
        double& own = best[classes.class_of[a]];
        own = std::max(
            own, penalty_.Of(model_, copy, node)[a] + kCheckersRounding * size);
      }
    }
    return best;
  }

  // No feasible joint action has a greater residual.
  double Ceiling(Node node) const {
    const std::vector<double>& prices = penalty_.multipliers[node];
    const auto raised = [](double term) {
      return term + kCheckersRounding * std::abs(term);
    };
    double priced = 0;
    for (int l = 0; l < prices.size(); ++l)
      priced += raised(prices[l] * model_.constraints()[l].budget(node));
    std::vector<double> table(
        grid_ == nullptr ? 0 : grid_->budgets().table_size(), -HUGE_VAL),
        after = table;
    if (grid_ != nullptr) grid_->budgets().Start(node, table.data());
    for (int n = 0, copy = 0; n < model_.num_projects(); ++n) {
      const std::vector<double> residuals = ClassResiduals(copy, node);
      double best = -HUGE_VAL;
      std::vector<GridMove> moves;
      for (int k = 0; k < residuals.size(); ++k) {
        best = std::max(
            best,
            residuals[k] +
                raised(
                    -Dot(prices, layout_.classes(copy, node).usages.Usage(k))));
        if (grid_ != nullptr)
          moves.push_back({grid_->offsets(n, node)[k], residuals[k]});
      }
      const int copies = model_.projects()[n].copies;
      priced += copies * best;
      for (int i = 0; grid_ != nullptr && i < copies; ++i) {
        std::swap(table, after);
        grid_->budgets().AddCopy(moves, after.data(), table.data());
      }
      copy += copies;
    }
    if (grid_ != nullptr)
      priced = std::min(priced, table[grid_->budgets().origin()]);
    return priced + penalty_.constant[node] +
           2 * kCheckersRounding * std::abs(value_.constant[node]);
  }

  const ClassLayout& layout_;
  const Model& model_;
  const SeparableValue& value_;
  const SeparablePenalty penalty_;
  const RoundedGrid* const grid_;
};

Certificate::Claim MakeClaim(const char* method, double found,
                             const ClassLayout& layout,
                             const SeparableValue& value,
                             const Multipliers& multipliers,
                             const RoundedGrid* grid) {
  const Model& model = layout.model();
  const double proven = Rehearsal(layout, value, multipliers, grid).Bound();
  Certificate::Claim claim;
  claim.set_method(method);
  // The checker lets ten times this pass.
  const bool looser = proven > found + 1e-10 * std::abs(found);
  claim.set_value(looser ? proven : found);
  if (proven > found + 1e-7 * std::max(std::abs(found), model.typical_reward()))
    claim.set_note(absl::StrFormat(
        "the method's own bound is %.10g, which the checker cannot reach",
        model.ForUser(found)));
  WriteValues(model, value, multipliers, &claim);
  if (grid != nullptr) WriteUsages(layout, grid, &claim);
  return claim;
}

}  // namespace

absl::StatusOr<Certificate::Claim> ClaimLagrangian(
    FiniteInstance& instance, const FiniteOptions& options) {
  const Model& model = instance.model();
  WCDP_ASSIGN_OR_RETURN(const auto found, RunLagrangian(instance, options));
  SeparableValue value = found.solution.lagrangian->value;
  if (instance.average()) {
    // H is then the bias, which the signal has too.
    WCDP_ASSIGN_OR_RETURN(const auto* relaxed, instance.RelaxAverage(options));
    value.constant.stages =
        model.has_signal()
            ? relaxed->folded->lagrangian->value.projects.back()[kFirstNode]
            : std::vector<double>(1);
  }
  return MakeClaim("lagrangian", found.estimate.value(), ClassLayout(model),
                   value, found.solution.lagrangian->multipliers, nullptr);
}

absl::StatusOr<Certificate::Claim> ClaimAlp(FiniteInstance& instance,
                                            const FiniteOptions& options) {
  const Model& model = instance.model();
  WCDP_ASSIGN_OR_RETURN(const auto found, RunAlp(instance, options));
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                        instance.Relax(options.lagrangian));
  const ClassLayout layout(model);
  const std::optional<RoundedGrid> grid = RoundedGrid::Create(
      layout,
      std::min(kMostAlpCells, kMostAlpCellSteps / model.horizon().value_or(1) /
                                  layout.classes()),
      RoundedGrid::Rounding::kOutward);
  return MakeClaim("alp", found.estimate.value(), layout,
                   found.solution.alp->value, relaxed->penalty.multipliers,
                   grid ? &*grid : nullptr);
}

}  // namespace wcdp
