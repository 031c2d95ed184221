#include "solvers/finite/core/separable_value.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/strings/str_format.h"

namespace wcdp {

double NextPrice(const Model& model, const Multipliers& multipliers, Node node,
                 int constraint) {
  if (node.period() + 1 == model.horizon()) return 0;
  double mean = 0;
  for (const auto [after, chance] : model.Successors(node)) {
    for (const auto [next, share] : model.constraints()[constraint].carried_to)
      mean += chance * share * multipliers[after][next];
  }
  return model.discount() * mean;
}

SeparableValue SeparableValue::Zero(const Model& model) {
  SeparableValue zero{.constant = ByNode<double>(1)};
  for (const Project& project : model.projects()) {
    zero.projects.emplace_back(1, std::vector<double>(project.num_states()));
  }
  return zero;
}

double SeparableValue::AtStart(const Model& model) const {
  double mean = 0;
  for (const auto [node, chance] : model.signal().Starts()) {
    double sum = constant[node];
    for (int n = 0; n < model.num_projects(); ++n) {
      const Project& project = model.projects()[n];
      sum += project.copies * project.AtStart(projects[n][node]);
    }
    mean += chance * sum;
  }
  return mean;
}

double SeparableValue::Rounding(const Model& model) const {
  double size = 0;
  for (const auto [node, chance] : model.signal().Starts()) {
    size += chance * std::abs(constant[node]);
    for (int n = 0; n < model.num_projects(); ++n) {
      const Project& project = model.projects()[n];
      for (const auto [state, probability] : project.Starts())
        size += chance * project.copies * probability *
                std::abs(projects[n][node][state]);
    }
  }
  // Each period's residual is the difference of numbers of that size.
  const double rounding = 16 * std::numeric_limits<double>::epsilon() * size *
                          model.EffectivePeriods();
  const double value = AtStart(model);
  const bool shows =
      rounding > 1e-10 * std::max(std::abs(value), model.typical_reward());
  return (shows ? rounding : 0) + CancellationError(model, value);
}

SeparablePenalty::SeparablePenalty(const Model& model,
                                   const SeparableValue& value,
                                   Multipliers multipliers, bool supersolution)
    : start_value(value.AtStart(model)),
      rounding(value.Rounding(model)),
      multipliers(std::move(multipliers)),
      supersolution(supersolution) {
  const int stages = std::max(
      value.constant.size() - (model.horizon() ? model.num_signals() : 0),
      model.num_stages());
  for (const Node node : model.Nodes(stages))
    constant.stages.push_back(model.discount() *
                                  MeanAfter(model, node, value.constant) -
                              value.constant[node]);
  std::vector<double> next;
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    residuals.Add(stages, project.num_actions());
    for (const Node node : model.Nodes(stages)) {
      const Stage& stage = project.stage(node);
      MeanAfter(model, node, value.projects[n], &next);
      const std::vector<double>& present = value.projects[n][node];
      const absl::Span<double> row = residuals.Row(n, node);
      for (int x = 0; x < project.num_states(); ++x) {
        for (const int a : project.Actions(x)) {
          row[a] = stage.reward[a] +
                   model.discount() * stage.Expect(a, next.data()) - present[x];
        }
      }
    }
  }
}

void SeparablePenalty::ValueBalances(const Model& model) {
  if (!model.carries_over()) return;
  // A node's successors are changed only after it.
  for (const Node node : model.Nodes(constant.size())) {
    std::vector<double>& charges = balance_charges.stages.emplace_back();
    for (const int l : model.carried()) {
      const double price = NextPrice(model, multipliers, node, l);
      constant.at(node) += price * model.constraints()[l].budget(node);
      for (int n = 0; n < model.num_projects(); ++n) {
        const Stage& stage = model.projects()[n].stage(node);
        for (int a = 0; a < stage.reward.size(); ++a)
          residuals.Row(n, node)[a] -= price * stage.Usage(a)[l];
      }
      charges.push_back(multipliers.at(node)[l] =
                            std::max(0.0, multipliers[node][l] - price));
    }
  }
}

double LeastValue(const Model& model) {
  return std::min(model.least_reward(), -model.reward_scale()) *
         model.num_copies() * model.EffectivePeriods();
}

double CountActions(const Model& model, bool with_copies) {
  double count = 0;
  for (const Project& project : model.projects()) {
    count += static_cast<double>(with_copies ? project.copies : 1) *
             project.num_actions();
  }
  return count;
}

ActionTables RewardScores(const Model& model) {
  ActionTables scores;
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    scores.Add(project.num_rows(), project.num_actions());
    for (const Node node : model.Nodes(project.num_rows()))
      scores.SetRow(n, node, project.stage(node).reward);
  }
  return scores;
}

double CancellationError(const Model& model, double value) {
  const double periods =
      model.criterion() == Criterion::kAverage ? 1 : model.EffectivePeriods();
  const double cancelling =
      model.num_copies() * periods *
      std::min(model.greatest_reward(), -model.least_reward());
  // Each period adds the rounding of a number of that size.
  const double error =
      16 * std::numeric_limits<double>::epsilon() * cancelling * periods;
  return error > 1e-7 * std::max(std::abs(value), model.typical_reward())
             ? error
             : 0;
}

absl::Status NotExact(double value, double doubt) {
  return absl::FailedPreconditionError(
      absl::StrFormat("double precision only puts the value within %.2g of "
                      "%.7g, which is not exact",
                      doubt, value));
}

}  // namespace wcdp
