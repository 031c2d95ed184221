#include "solvers/finite/simulation/regret.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/magnitudes.h"
#include "models/common/portable_math.h"

namespace wcdp {
namespace {

// A state's usable actions, but for those that one of higher score can replace.
void ListCandidates(const Model& model, int n, Node node, int state,
                    const ActionTables* scores, std::vector<int>* candidates) {
  const Project& project = model.projects()[n];
  candidates->clear();
  for (const int a : project.Actions(state)) {
    if (project.usable[a]) candidates->push_back(a);
  }
  if (scores == nullptr || candidates->size() < 2) return;
  const absl::Span<const double> score = scores->Row(n, node);
  const Stage& stage = project.stage(node);
  std::sort(candidates->begin(), candidates->end(),
            [&](int a, int b) { return score[a] > score[b]; });
  auto kept = candidates->begin();
  for (const int a : *candidates) {
    if (std::none_of(candidates->begin(), kept, [&](int b) {
          return score[b] > score[a] &&
                 model.CanReplace(stage.Usage(b), stage.Usage(a));
        }))
      *kept++ = a;
  }
  candidates->erase(kept, candidates->end());
}

// A regret is *foreshadowed* by smaller ones that are within this factor of it.
constexpr double kNearRegret = 10;
// A tight budget forces the small regrets on a policy before the large ones. So
// many are a warning.
constexpr int kEnoughWarnings = 10;
// A state is hard to reach if its likeliest path has less of a chance.
constexpr double kRarePath = 0.01;
constexpr double kLongestWait = 1000;

struct Exposure {
  // For each state that can be reached, its worst regret in any period.
  std::vector<double> regrets;
  // The worst in a state that is hard to reach, and that the one before it does
  // not foreshadow.
  double behind_rare_event = 0;
  // The most that the chance of an unlikely move in one period can be.
  double rare_moves = 0;
  // The sum over the copies of their worst regrets.
  double together = 0;
  // Whether any transition on the way is left to chance.
  bool random = false;
};

// Visits a project's states by Dijkstra's algorithm, the likeliest path first.
class LikeliestPaths {
 public:
  struct Path {
    bool operator<(const Path& other) const {
      return std::tie(chance, state) < std::tie(other.chance, other.state);
    }

    double chance;
    int state;
    double regret_before;
  };

  LikeliestPaths(const Model& model, const Project& project)
      : patience_(1 - 1 / std::min(model.EffectivePeriods(), kLongestWait)),
        chances_(project.num_states(), -1),
        done_(project.num_states()) {
    for (const auto [state, probability] : project.Starts())
      Offer({probability, state, 0});
  }

  std::optional<Path> Next() {
    for (; !open_.empty(); open_.pop()) {
      if (done_[open_.top().state]) continue;
      done_[open_.top().state] = true;
      return open_.top();
    }
    return std::nullopt;
  }

  // An action that leaves the copy where it is can be tried again.
  void Extend(const Path& path, double regret, const Stage& stage, int action) {
    double stays = 0;
    for (const Stage::Arc arc : stage.Arcs(action)) {
      if (arc.state == path.state) stays = arc.probability;
    }
    const double tries = path.chance / (1 - patience_ * stays);
    for (const Stage::Arc arc : stage.Arcs(action))
      Offer({tries * arc.probability, arc.state, regret});
  }

 private:
  void Offer(const Path& path) {
    if (done_[path.state] || path.chance <= chances_[path.state]) return;
    chances_[path.state] = path.chance;
    open_.push(path);
  }

  const double patience_;
  std::vector<double> chances_;
  std::vector<bool> done_;
  std::priority_queue<Path> open_;
};

double ChanceOfRareMove(const Stage& stage, int action) {
  double chance = 0;
  for (const Stage::Arc arc : stage.Arcs(action))
    chance += arc.probability < kRarePath ? arc.probability : 0;
  return chance;
}

// The largest regret that too few others foreshadow.
double LargestUnwarned(std::vector<double> regrets) {
  std::sort(regrets.begin(), regrets.end());
  for (auto regret = regrets.rbegin();; ++regret) {
    const auto place = [&](double size) {
      return std::lower_bound(regrets.begin(), regrets.end(), size);
    };
    if (place(*regret) - place(*regret / kNearRegret) < kEnoughWarnings)
      return *regret;
  }
}

void AddProject(const Model& model, const SeparablePenalty& penalty,
                const ActionTables* scores, int n, Exposure* exposure) {
  const Project& project = model.projects()[n];
  LikeliestPaths paths(model, project);
  std::vector<int> candidates;
  const int stages = std::max(penalty.constant.size(),
                              scores == nullptr ? 1 : scores->stages(n));
  std::vector<std::pair<const Stage*, int>> moves;
  double rare_moves = 0, worst = 0;
  while (const std::optional<LikeliestPaths::Path> path = paths.Next()) {
    const int x = path->state;
    double regret = 0;
    moves.clear();
    const int first =
        std::min(project.first_period[x], model.LastPeriod(stages));
    for (int row = first * model.num_signals(); row < stages; ++row) {
      const Node node = model.signal().AtRow(row);
      const Stage& stage = project.stage(node);
      const absl::Span<const double> residuals = penalty.residuals.Row(n, node);
      const std::vector<double>& prices = penalty.multipliers[node];
      const auto priced = [&](int a) {
        return residuals[a] - Dot(prices, stage.Usage(a));
      };
      // A penalty other than the Lagrangian's can also differ between states.
      double best = 0;
      for (const int a : project.Actions(x)) best = std::max(best, priced(a));
      ListCandidates(model, n, node, x, scores, &candidates);
      for (const int a : candidates) {
        regret = std::max({regret, best, best - priced(a)});
        exposure->random = exposure->random || stage.Arcs(a).size() > 1;
        moves.emplace_back(&stage, a);
      }
    }
    std::sort(moves.begin(), moves.end());
    moves.erase(std::unique(moves.begin(), moves.end()), moves.end());
    for (const auto& [stage, a] : moves) {
      paths.Extend(*path, regret, *stage, a);
      rare_moves = std::max(rare_moves, ChanceOfRareMove(*stage, a));
    }
    if (path->chance < kRarePath && regret > kNearRegret * path->regret_before)
      exposure->behind_rare_event =
          std::max(exposure->behind_rare_event, regret);
    if (regret > 1e-9 * model.reward_scale())
      exposure->regrets.push_back(regret);
    worst = std::max(worst, regret);
  }
  exposure->together += project.copies * worst;
  exposure->rare_moves += project.copies * rare_moves;
}

}  // namespace

std::vector<double> RareSignals(const Signal& signal, double periods) {
  std::vector<double> present(signal.size()), next(signal.size());
  for (const auto [node, chance] : signal.Starts())
    present[node.signal()] = chance;
  std::vector<double> entries = present;
  const int last = signal.size() == 1
                       ? 0
                       : static_cast<int>(std::min(periods - 1, kLongestWait));
  for (int t = 0; t < last; ++t) {
    absl::c_fill(next, 0);
    for (int s = 0; s < signal.size(); ++s) {
      for (const auto [after, chance] : signal.Successors(signal.At(t, s))) {
        const double flow = present[s] * chance;
        next[after.signal()] += flow;
        if (after.signal() != s) entries[after.signal()] += flow;
      }
    }
    present.swap(next);
  }
  // The periods beyond the last are taken to be like those before it.
  const double longer = std::max(1.0, periods / kLongestWait);
  for (double& count : entries) count *= longer;
  std::erase_if(entries,
                [](double count) { return count == 0 || count >= kRarePath; });
  return entries;
}

Risk RiskOfRegret(const Model& model, const SeparablePenalty& penalty,
                  const ActionTables* scores, const HorizonRule& rule) {
  // Nothing but the start is left to chance in the first period.
  if ((model.EffectivePeriods() == 1 || rule.truncation == 0) &&
      !model.random_start() && model.signal().Starts().size() == 1)
    return {};
  Exposure exposure{.random = model.random_start() || model.has_signal()};
  for (int n = 0; n < model.num_projects(); ++n)
    AddProject(model, penalty, scores, n, &exposure);
  double most_income = 0;
  for (const Node node : model.Nodes(penalty.multipliers.size())) {
    const std::vector<double>& prices = penalty.multipliers[node];
    double income = 0;
    for (int l = 0; l < prices.size(); ++l) {
      const Constraint& constraint = model.constraints()[l];
      const double unused = std::abs(prices[l]) * constraint.scale;
      if (!(constraint.has_floor() && constraint.has_ceiling()) &&
          unused > 1e-9 * model.reward_scale())
        exposure.regrets.push_back(unused);
      income += std::abs(prices[l] * constraint.budget(node));
    }
    most_income = std::max(most_income, income);
  }
  if (exposure.regrets.empty()) return {};
  const double sudden =
      std::max(exposure.behind_rare_event, LargestUnwarned(exposure.regrets));
  const Magnitudes regrets = Magnitudes::Of(std::move(exposure.regrets));
  const double tail_weight =
      model.horizon() ? 0 : PortablePow(model.discount(), rule.discounted);
  // With certain transitions, only the length of the tail is left to chance.
  return {.loss = (exposure.random ? 1 : tail_weight) * regrets.largest,
          .periods = model.EffectivePeriods(),
          .ordinary = std::min(regrets.typical, model.typical_reward()),
          .sudden = sudden,
          .rare_moves = {exposure.rare_moves * model.EffectivePeriods()},
          .tail = {penalty.start_value, tail_weight, model.discount()},
          .shared = {RareSignals(model.signal(), rule.TypicalPeriods(model)),
                     (exposure.together + most_income) / regrets.largest}};
}

}  // namespace wcdp
