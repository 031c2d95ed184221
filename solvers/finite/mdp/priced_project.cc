#include "solvers/finite/mdp/priced_project.h"

#include <algorithm>
#include <cmath>

#include "solvers/common/limits.h"
#include "solvers/finite/mdp/discounted_chain.h"

namespace wcdp {
namespace {

constexpr int kMostPolicyIterations = 100000;
// Shares of a state's size.
constexpr double kRounding = 1e-15;
constexpr double kMostRounding = 1e-11;
constexpr double kHuge = 100;

struct Best {
  int action;
  double value;
};

// Keeps `action` unless another is better by more than rounding, so that policy
// iteration cannot cycle. The value is the maximum either way.
Best Improve(const Project& project, const Stage& stage, int state, int action,
             absl::Span<const double> multipliers, double discount,
             const std::vector<double>& next) {
  const auto value_of = [&](int a) {
    return stage.reward[a] - Dot(multipliers, stage.Usage(a)) +
           discount * stage.Expect(a, next.data());
  };
  const double current = value_of(action);
  Best best{action, current};
  for (const int a : project.Actions(state)) {
    if (a == action) continue;
    if (const double value = value_of(a); value > best.value) best = {a, value};
  }
  if (best.value - current <=
      1e-13 * (std::abs(current) + std::abs(stage.reward[action])))
    best.action = action;
  return best;
}

}  // namespace

PricedProject::PricedProject(const Model& model, const Project& project)
    : model_(model), project_(project) {}
PricedProject::PricedProject(PricedProject&&) noexcept = default;
PricedProject::~PricedProject() = default;

bool PricedProject::Solve(const Multipliers& multipliers) {
  const int stages = multipliers.size();
  const int states = project_.num_states();
  const bool finite = model_.horizon().has_value();
  policy_.stages.resize(
      stages, {project_.first_action.begin(), project_.first_action.end() - 1});
  values_.stages.resize(stages + (finite ? 1 : 0), std::vector<double>(states));
  bool changed = !finite && SolveStationary(multipliers.stages.back());
  std::vector<double> next;
  for (const Node node : model_.NodesBackward(values_.size() - 1)) {
    const Stage& stage = project_.stage(node);
    CountWork(SweepWork(stage));
    MeanAfter(model_, node, values_, &next);
    const std::vector<double>& prices = multipliers[node];
    std::vector<int>& policy = policy_.at(node);
    std::vector<double>& values = values_.at(node);
    for (int x = 0; x < states; ++x) {
      const Best best = Improve(project_, stage, x, policy[x], prices,
                                model_.discount(), next);
      changed = changed || best.action != policy[x];
      policy[x] = best.action;
      values[x] = best.value;
    }
  }
  return changed;
}

bool PricedProject::SolveStationary(absl::Span<const double> multipliers) {
  const Stage& stage = project_.stages.back();
  std::vector<int>& policy = policy_.stages.back();
  std::vector<double>& values = values_.stages.back();
  if (!chain_)
    chain_ = std::make_unique<DiscountedChain>(model_, project_, policy);
  std::vector<double> reward(values.size());
  double shortfall = 0;
  bool changed = true;
  int iterations = 0;
  const double scale = model_.reward_scale();
  const auto size = [&](int x) {
    return scale + std::abs(reward[x]) + std::abs(values[x]);
  };
  // The last values mostly point to the new policy already, which saves solving
  // for the old one.
  const std::vector<int> before = policy;
  for (int x = 0; x < values.size(); ++x)
    policy[x] = Improve(project_, stage, x, policy[x], multipliers,
                        model_.discount(), values)
                    .action;
  for (; changed && iterations < kMostPolicyIterations; ++iterations) {
    if (iterations > 0 && TimeIsUp()) break;
    CountWork(SweepWork(stage));
    for (int x = 0; x < values.size(); ++x) {
      reward[x] =
          stage.reward[policy[x]] - Dot(multipliers, stage.Usage(policy[x]));
    }
    values = chain_->Values(reward);
    // Gains below the linear solve's own error are noise, and could cycle. It
    // is a share of each state's own size, since one state may dwarf the rest.
    double noise = 0;
    for (int x = 0; x < values.size(); ++x) {
      noise = std::max(
          noise,
          std::abs(reward[x] +
                   model_.discount() * stage.Expect(policy[x], values.data()) -
                   values[x]) /
              size(x));
    }
    changed = false;
    shortfall = 0;
    for (int x = 0; x < values.size(); ++x) {
      const Best best = Improve(project_, stage, x, policy[x], multipliers,
                                model_.discount(), values);
      const double gain = best.value - values[x];
      const double rounding = std::max(16 * noise, kRounding) * size(x);
      // A huge value's rounding is no reason to raise all the others. That of
      // huge terms which cancel is, since it shows in the value.
      const bool huge =
          std::abs(values[x]) > kHuge * size(project_.initial_state);
      if (!huge || gain > std::min(rounding, kMostRounding * size(x)))
        shortfall = std::max(shortfall, gain);
      if (best.action != policy[x] && gain > rounding) {
        policy[x] = best.action;
        changed = true;
      }
    }
  }
  for (double& value : values) value += shortfall / (1 - model_.discount());
  return policy != before;
}

ByNode<std::vector<double>> PricedProject::Visits(Weights weights) const {
  ByNode<std::vector<double>> visits(
      policy_.size(), std::vector<double>(project_.num_states()));
  visits.stages[0] = StartDistribution(project_, weights);
  for (const Node node : model_.Nodes(visits.size() - 1)) {
    const Stage& stage = project_.stage(node);
    CountWork(SweepWork(stage) / 2);
    for (const auto [next, probability] : model_.Successors(node)) {
      const std::vector<double>& present = visits[node];
      const std::vector<int>& policy = policy_[node];
      std::vector<double>& later = visits.at(next);
      for (int x = 0; x < project_.num_states(); ++x) {
        if (present[x] == 0) continue;
        const double onward = model_.discount() * probability * present[x];
        for (const Stage::Arc arc : stage.Arcs(policy[x]))
          later[arc.state] += onward * arc.probability;
      }
    }
  }
  if (!model_.horizon())
    visits.stages.back() = chain_->Visits(visits.stages.back());
  return visits;
}

double SweepWork(const Stage& stage) {
  return 2.0 * stage.next_state.size() + 4.0 * stage.usage.size() +
         10.0 * stage.reward.size();
}

std::vector<double> StartDistribution(const Project& project, Weights weights) {
  const bool uniform = weights == Weights::kUniform;
  std::vector<double> start(project.num_states(),
                            uniform ? 1.0 / project.num_states() : 0);
  if (uniform) return start;
  for (const auto [state, probability] : project.Starts())
    start[state] = probability;
  return start;
}

std::vector<double> StageWeights(const Model& model, int stages) {
  std::vector<double> weights(stages, 1);
  for (int t = 1; t < stages; ++t)
    weights[t] = weights[t - 1] * model.discount();
  if (model.criterion() == Criterion::kDiscounted)
    weights.back() /= 1 - model.discount();
  return weights;
}

}  // namespace wcdp
