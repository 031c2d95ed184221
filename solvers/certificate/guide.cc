#include "solvers/certificate/guide.h"

#include <cmath>

#include "solvers/common/limits.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {
namespace {

constexpr int kGuideRounds = 40;
// Copies that are alike must not all change their minds at one price, so the
// last pays this much more than the first.
constexpr double kSurcharge = 0.02;

int SignOf(double number) { return (number > 0) - (number < 0); }

}  // namespace

std::vector<int> GuideActions(const Model& model, Node node,
                              absl::Span<const int> states,
                              const std::vector<std::vector<double>>& scores,
                              std::vector<double> prices,
                              std::vector<double> steps) {
  std::vector<int> actions(states.size()), ways(prices.size());
  for (int round = 0; round < kGuideRounds; ++round) {
    for (int c = 0; c < states.size(); ++c) {
      const Stage& stage = model.copy(c).stage(node);
      const int first = actions[c] = model.copy(c).first_action[states[c]];
      const double dearer = 1 + kSurcharge * (c + 1) / states.size();
      double best = -HUGE_VAL;
      for (int i = 0; i < scores[c].size(); ++i) {
        const double score =
            scores[c][i] - dearer * Dot(stage.Usage(first + i), prices);
        if (score <= best) continue;
        best = score;
        actions[c] = first + i;
      }
      CountWork(10 + 4.0 * scores[c].size());
    }
    std::vector<double> totals(prices.size());
    model.AddUsage(node, 0, actions, absl::MakeSpan(totals));
    bool moves = false;
    for (int l = 0; l < prices.size(); ++l) {
      const Constraint& constraint = model.constraints()[l];
      const double budget = constraint.budget(node),
                   excess = totals[l] - budget;
      int way = std::abs(excess) > 1e-9 * std::abs(budget) ? SignOf(excess) : 0;
      way = SignOf(constraint.ClampMultiplier(prices[l] + way * steps[l]) -
                   prices[l]);
      steps[l] *= way * ways[l] < 0 ? 0.5 : way * ways[l] > 0 ? 1.25 : 1;
      prices[l] = constraint.ClampMultiplier(prices[l] + way * steps[l]);
      ways[l] = way;
      moves = moves || way != 0;
    }
    if (!moves) break;
  }
  return actions;
}

}  // namespace wcdp
