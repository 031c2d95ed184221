#include "solvers/finite/policies/rivals/rivals_policy.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/mdp/discounted_chain.h"
#include "solvers/finite/policies/rivals/price_lists.h"
#include "solvers/finite/simulation/path_walker.h"

namespace wcdp {
namespace {

// The policy is tried out at the start, and after rounds 1, 2, 4 and 8.
constexpr int kTrials = 5;
constexpr int kLearningRounds = 1 << (kTrials - 2);
// At an effort of 1: the periods of all paths in one round, and the most that
// all rounds and trials may cost.
constexpr double kRoundPeriods = 600;
constexpr double kMostWork = 1.5e9;
constexpr double kFewestRoundPeriods = 100;
constexpr double kMostPathPeriods = 300;
constexpr double kMostPrices = 2e7;
// For one action and list.
constexpr double kReplyWork = 2;
// A policy is tried on so many scenarios for each path of a round.
constexpr int kPilotsForPath = 8;

// A project's best replies to the lists of one pool.
struct Replies {
  // By state: the mean of the best score less its price.
  std::vector<double> gains;
  // By action: how often it is the best of its state.
  std::vector<double> shares;
};

Replies ReplyTo(const PriceLists& lists, const Project& project, int n,
                Node node, absl::Span<const double> scores) {
  Replies replies{std::vector<double>(project.num_states()),
                  std::vector<double>(project.num_actions())};
  const std::vector<int>& places = lists.places(n, node);
  double count = 0;
  lists.ForEach(n, node, [&](const double* list) {
    ++count;
    for (int x = 0; x < project.num_states(); ++x) {
      int best = project.first_action[x];
      double most = -HUGE_VAL;
      for (const int a : project.Actions(x)) {
        const double gain = scores[a] - list[places[a]];
        best = gain > most ? a : best;
        most = std::max(most, gain);
      }
      // A state that the budgets rule out is not met with such rivals.
      replies.gains[x] += most == -HUGE_VAL ? scores[best] : most;
      ++replies.shares[best];
    }
  });
  CountWork(kReplyWork * count * project.num_actions());
  for (double& gain : replies.gains) gain /= count;
  for (double& share : replies.shares) share /= count;
  return replies;
}

// The worth of those gains in every period, when the replies stay as they are.
std::vector<double> ForEver(const Model& model, const Project& project,
                            const Replies& replies) {
  // Its one action in each state mixes the replies.
  Project mixed{.stages = {Stage()}};
  Stage& rows = mixed.stages[0];
  for (int x = 0; x < project.num_states(); ++x) {
    for (const int a : project.Actions(x)) {
      if (replies.shares[a] == 0) continue;
      for (const Stage::Arc arc : project.stages.back().Arcs(a)) {
        rows.next_state.push_back(arc.state);
        rows.probability.push_back(replies.shares[a] * arc.probability);
      }
    }
    rows.first_next.push_back(static_cast<int>(rows.next_state.size()));
  }
  std::vector<int> actions(project.num_states());
  std::iota(actions.begin(), actions.end(), 0);
  return DiscountedChain(model, mixed, actions).Values(replies.gains);
}

// The scores are the residuals of a project's value. This moves that value by
// `step` of the way to the one that the lists give it.
void MoveValue(const Model& model, const PriceLists& lists, int n, double step,
               ActionTables* scores) {
  const Project& project = model.projects()[n];
  const int nodes = scores->stages(n);
  // Of the value. After a finite horizon it is 0.
  ByNode<std::vector<double>> changes(
      nodes + (model.horizon() ? 1 : 0),
      std::vector<double>(project.num_states()));
  std::vector<double> next, ahead(project.num_actions());
  for (const Node node : model.NodesBackward(nodes)) {
    const absl::Span<double> row = scores->Row(n, node);
    const bool stationary = node.period() + 1 == changes.size();
    if (stationary)
      changes.at(node) =
          ForEver(model, project, ReplyTo(lists, project, n, node, row));
    MeanAfter(model, node, changes, &next);
    const Stage& stage = project.stage(node);
    CountWork(2.0 * stage.next_state.size() + 20.0 * row.size());
    for (int a = 0; a < row.size(); ++a)
      ahead[a] = row[a] + model.discount() * stage.Expect(a, next.data());
    if (!stationary)
      changes.at(node) = ReplyTo(lists, project, n, node, ahead).gains;
    for (int x = 0; x < project.num_states(); ++x) {
      for (const int a : project.Actions(x))
        row[a] += step * (ahead[a] - changes[node][x] - row[a]);
    }
  }
}

// Rounds of learning from one policy on.
class Learner {
 public:
  Learner(const Simulation& simulation,
          std::shared_ptr<const ScorePolicy> policy, int paths, int periods)
      : simulation_(simulation),
        policy_(std::move(policy)),
        lists_(simulation.model, policy_->scores()->stages(0), paths, periods) {
  }

  const std::shared_ptr<const ScorePolicy>& policy() const { return policy_; }

  absl::Status GoOnTo(int rounds) {
    const Model& model = simulation_.model;
    for (; rounds_ < rounds; ++rounds_) {
      Simulation fresh = simulation_;
      fresh.stream = fresh.stream.Child("round").Child(rounds_);
      WCDP_RETURN_IF_ERROR(lists_.Draw(fresh, *policy_));
      ActionTables scores = *policy_->scores();
      // Shrinking steps average the rounds' noise away.
      ParallelFor(model.num_projects(), [&](int n) {
        MoveValue(model, lists_, n, 2.0 / (rounds_ + 3), &scores);
      });
      policy_ = std::make_shared<ScorePolicy>(
          model, simulation_.knapsack, std::move(scores), policy_->prices(),
          /*scale=*/1);
    }
    return absl::OkStatus();
  }

 private:
  const Simulation& simulation_;
  std::shared_ptr<const ScorePolicy> policy_;
  PriceLists lists_;
  int rounds_ = 0;
};

// How many paths each round can have. One period shows what the lists cost, and
// one path what the policy does, whose knapsacks may be dear only later.
absl::StatusOr<int> PlanPaths(const Simulation& pilot,
                              const ScorePolicy& greedy, int periods,
                              const LearningOptions& options) {
  const Model& model = pilot.model;
  const double fewest = std::max(2.0, std::ceil(kFewestRoundPeriods / periods));
  PriceLists trial(model, /*nodes=*/1, /*paths=*/1, /*periods=*/1);
  WCDP_RETURN_IF_ERROR(CheckSize(fewest * periods * trial.size(), kMostPrices,
                                 "prices in a round", "greedy_policy"));
  const Limits limits;
  WCDP_RETURN_IF_ERROR(trial.Draw(pilot, greedy));
  const double list_work =
      limits.work() + kReplyWork * CountActions(model, /*with_copies=*/true);
  const Limits walking;
  WCDP_RETURN_IF_ERROR(SimulatePath(pilot.transitions, greedy, kFirstNode,
                                    model.InitialStates(), periods,
                                    pilot.stream)
                           .status());
  const int pilots = options.rough ? 0 : kTrials * kPilotsForPath;
  const double path_work = kLearningRounds * periods * list_work +
                           (kLearningRounds + pilots) * walking.work();
  WCDP_RETURN_IF_ERROR(
      CheckWork(fewest * path_work, options.work_limit, "greedy_policy"));
  const double work = std::min(
      {options.effort * kMostWork, options.work_limit, AffordableWork() / 4});
  return static_cast<int>(std::max(
      fewest,
      std::min({options.effort * kRoundPeriods / periods, work / path_work,
                kMostPrices / periods / trial.size()})));
}

}  // namespace

absl::StatusOr<std::shared_ptr<const ScorePolicy>> LearnFromRivals(
    const Simulation& simulation, std::shared_ptr<const ScorePolicy> greedy,
    const LearningOptions& options) {
  const Model& model = simulation.model;
  const Simulation pilot = simulation.Pilot("rivals");
  const int periods = model.horizon().value_or(
      greedy->scores()->stages(0) +
      static_cast<int>(
          std::min(3 * model.EffectivePeriods(), kMostPathPeriods)));
  WCDP_ASSIGN_OR_RETURN(const int paths,
                        PlanPaths(pilot, *greedy, periods, options));
  Learner learner(pilot, greedy, paths, periods);
  if (options.rough) {
    WCDP_RETURN_IF_ERROR(learner.GoOnTo(kLearningRounds / 2));
    return learner.policy();
  }

  const auto try_out =
      [&](const ScorePolicy& policy) -> absl::StatusOr<SampleMean> {
    std::vector<double> values;
    WCDP_RETURN_IF_ERROR(PolicySampler(pilot, policy, options.horizon)
                             .Extend(kPilotsForPath * paths, &values));
    return SampleMean(std::move(values));
  };
  std::shared_ptr<const ScorePolicy> best = std::move(greedy);
  WCDP_ASSIGN_OR_RETURN(SampleMean best_value, try_out(*best));
  for (int rounds = 1; rounds <= kLearningRounds; rounds *= 2) {
    WCDP_RETURN_IF_ERROR(learner.GoOnTo(rounds));
    WCDP_ASSIGN_OR_RETURN(SampleMean value, try_out(*learner.policy()));
    const SampleMean lead = value - best_value;
    // More learning has the benefit of the doubt.
    if (lead.value() < -lead.sampling_error() - 1e-9 * model.reward_scale())
      continue;
    best = learner.policy();
    best_value = std::move(value);
  }
  return best;
}

}  // namespace wcdp
