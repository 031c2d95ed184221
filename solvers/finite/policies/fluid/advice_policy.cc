#include "solvers/finite/policies/fluid/advice_policy.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

double ShareOf(uint32_t word) { return (word + 0.5) * 0x1p-32; }

class AdvicePolicy : public Policy {
 public:
  AdvicePolicy(const Classes& classes, const Knapsack& knapsack,
               const AverageLagrangian& relaxed, AdviceRule rule)
      : classes_(classes),
        knapsack_(knapsack),
        rule_(rule),
        wishes_(relaxed.frequencies),
        fallbacks_(classes.moves()),
        mass_(classes.cells()) {
    const Model& model = classes.model();
    for (int k = 0; k < classes.size(); ++k) {
      const Project& project = classes.project(k);
      const absl::Span<const double> scores =
          relaxed.scores.Row(classes.first_project(k), kFirstNode);
      for (int x = 0; x < project.num_states(); ++x) {
        const int begin = project.first_action[x],
                  end = project.first_action[x + 1];
        double& mass = mass_[classes.first_cell(k) + x];
        for (int a = begin; a < end; ++a)
          mass += wishes_[classes.first_move(k) + a];
        const double best =
            *std::max_element(&scores[begin], scores.data() + end);
        for (int a = begin; a < end; ++a) {
          const int move = classes.first_move(k) + a;
          const double regret = (best - scores[a]) / model.reward_scale();
          // Even wishes leave out what is prohibitive.
          if (mass <= 1e-9 * classes.copies(k)) wishes_[move] = regret < 1e3;
          fallbacks_[move] = -1e-7 * regret / (1 + regret);
        }
      }
    }
  }

  std::unique_ptr<Agent> Start(const RandomStream& stream) const override {
    return std::make_unique<Adviser>(*this, stream);
  }

 private:
  class Adviser : public Agent {
   public:
    Adviser(const AdvicePolicy& policy, const RandomStream& stream)
        : policy_(policy),
          classes_(policy.classes_),
          model_(classes_.model()),
          stream_(stream),
          options_(model_.num_copies()),
          wished_(options_.size()),
          in_step_(options_.size()) {
      for (int c = 0; c < options_.size(); ++c)
        first_score_.push_back(first_score_.back() +
                               model_.copy(c).num_actions());
      scores_.resize(first_score_.back());
    }

    absl::Status Act(Node node, absl::Span<const int> states,
                     absl::Span<int> actions) override {
      CountWork(60.0 * states.size());
      const bool first = twins_.empty();
      twins_.resize(states.size());
      for (int c = 0; c < states.size(); ++c) {
        const auto words = stream_.Words(c, node.period());
        twins_[c] = first ? FirstTwin(c, states[c], words[0])
                          : NextTwin(c, states[c], words[0]);
        Wish(c, states[c], ShareOf(words[1]), ShareOf(words[2]));
      }
      WCDP_ASSIGN_OR_RETURN(
          const bool found,
          policy_.knapsack_.Solve(node, options_,
                                  std::vector<double>(model_.num_constraints()),
                                  actions));
      if (!found) return NoFeasibleAction(node);
      // An action's number tells its state too.
      for (int c = 0; c < states.size(); ++c)
        in_step_[c] = actions[c] == wished_[c];
      return absl::OkStatus();
    }

   private:
    int FirstTwin(int copy, int state, uint32_t word) const {
      if (policy_.rule_.twin != AdviceRule::Twin::kFromFrequencies)
        return state;
      return PickByWeight(
          &policy_.mass_[classes_.first_cell(classes_.of_copy(copy))],
          model_.copy(copy).num_states(), ShareOf(word));
    }

    int NextTwin(int copy, int state, uint32_t word) const {
      if (in_step_[copy] || policy_.rule_.twin == AdviceRule::Twin::kNone)
        return state;
      const Stage& stage = model_.copy(copy).stages[0];
      const int first = stage.first_next[wished_[copy]];
      return stage
          .next_state[first +
                      PickByWeight(&stage.probability[first],
                                   stage.first_next[wished_[copy] + 1] - first,
                                   ShareOf(word))];
    }

    double PriorityOf(int copy, int state, double luck) const {
      using enum AdviceRule::Priority;
      const AdviceRule::Priority priority = policy_.rule_.priority;
      if (priority == kInStep) return (twins_[copy] == state ? 2 : 1) + luck;
      if (priority == kAtRandom) return 1 + luck;
      const double place = 1.0 * copy / model_.num_copies();
      return priority == kFirstCopies ? 2 - place : 1 + place;
    }

    void Wish(int copy, int state, double share, double luck) {
      const Project& project = model_.copy(copy);
      const int first_move = classes_.first_move(classes_.of_copy(copy));
      const int first = project.first_action[twins_[copy]];
      wished_[copy] =
          first + PickByWeight(&policy_.wishes_[first_move + first],
                               project.first_action[twins_[copy] + 1] - first,
                               share);
      double* const scores = &scores_[first_score_[copy]];
      options_[copy] = ChoiceSet::InState(project, kFirstNode, state, scores);
      for (int a = options_[copy].begin; a < options_[copy].end; ++a)
        scores[a] = policy_.fallbacks_[first_move + a];
      if (const std::optional<int> action = project.FindAction(
              kFirstNode, state, project.stages[0].listed[wished_[copy]]))
        scores[*action] = PriorityOf(copy, state, luck);
    }

    const AdvicePolicy& policy_;
    const Classes& classes_;
    const Model& model_;
    const RandomStream stream_;
    // By copy.
    std::vector<ChoiceSet> options_;
    std::vector<int> twins_, wished_;
    std::vector<bool> in_step_;
    std::vector<size_t> first_score_ = {0};
    std::vector<double> scores_;
  };

  const Classes& classes_;
  const Knapsack& knapsack_;
  const AdviceRule rule_;
  // By move: the weight of a wish, and a tiny score for when that is refused.
  std::vector<double> wishes_, fallbacks_;
  // By cell.
  std::vector<double> mass_;
};

}  // namespace

std::unique_ptr<Policy> MakeAdvicePolicy(const Classes& classes,
                                         const Knapsack& knapsack,
                                         const AverageLagrangian& relaxed,
                                         AdviceRule rule) {
  return std::make_unique<AdvicePolicy>(classes, knapsack, relaxed, rule);
}

}  // namespace wcdp
