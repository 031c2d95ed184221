#include "tests/stress/excuses.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "absl/algorithm/container.h"
#include "absl/strings/match.h"
#include "tests/support/brute_force.h"
#include "tests/support/plain_problem.h"

namespace wcdp {
namespace {

class Sizes {
 public:
  void Add(double number) {
    if (number == 0 || std::isinf(number)) return;
    least_ = std::min(least_, std::abs(number));
    most_ = std::max(most_, std::abs(number));
  }
  double least() const { return least_; }
  bool wide() const { return most_ >= 1e6 * least_; }

 private:
  double least_ = HUGE_VAL, most_ = 0;
};

// Whether its states' first actions all use the same.
bool HasUsageForAllStates(const Problem::Project& project) {
  return absl::c_all_of(project.states(), [&](const Problem::State& state) {
    return absl::c_equal(state.actions(0).usage(),
                         project.states(0).actions(0).usage());
  });
}

}  // namespace

Excuses::Excuses(const Problem& problem)
    : patient_(!problem.has_horizon() && problem.discount() >= 0.99) {
  Sizes rewards, shared;
  shared.Add(1);
  for (const double chance : problem.signal().initial_distribution())
    shared.Add(chance);
  for (const Problem::SignalState& state : problem.signal().states()) {
    for (const double chance : state.next()) shared.Add(chance);
  }
  for (int s = 0; s < std::max(1, problem.signal().states_size()); ++s) {
    const Problem plain = UnderSignal(problem, s);
    for (const Problem::Project& project : plain.projects()) {
      for (const Problem::State& state : project.states()) {
        rewards.Add(TerminalReward(state, s));
        for (const Problem::Action& action : state.actions()) {
          rewards.Add(action.reward());
          for (const Problem::Period& period : action.by_period())
            rewards.Add(period.reward());
        }
      }
    }
    AddChances(plain, shared.least());
  }
  wide_range_ = wide_range_ || rewards.wide();
}

void Excuses::AddChances(const Problem& problem, double least_shared) {
  Sizes chances;
  chances.Add(least_shared);
  double least_joint_chance = least_shared;
  for (const Problem::Project& project : problem.projects()) {
    Sizes own;
    own.Add(1);
    const auto add = [&](const auto& action) {
      for (const double chance : action.next()) own.Add(chance);
    };
    for (const double chance : project.initial_distribution()) own.Add(chance);
    for (const Problem::State& state : project.states()) {
      for (const Problem::Action& action : state.actions()) {
        add(action);
        for (const Problem::Period& period : action.by_period()) add(period);
      }
    }
    chances.Add(own.least());
    least_joint_chance *= std::pow(own.least(), project.copies());
    rare_events_ =
        rare_events_ || std::pow(own.least(), project.states_size() - 1) < 1e-3;
    dead_ends_ = dead_ends_ || !HasUsageForAllStates(project);
  }
  const BruteForce brute(problem);
  for (int t = 0; t < std::max(1, problem.horizon()); ++t) {
    for (const BruteForce::Joint& states : brute.states()) {
      const auto is_forbidden = [&](const BruteForce::Joint& actions) {
        for (int c = 0; c < states.size(); ++c) {
          if (std::isinf(brute.ActionOf(c, t, states[c], actions[c]).reward()))
            return true;
        }
        return false;
      };
      dead_ends_ =
          dead_ends_ || absl::c_all_of(brute.Actions(t, states), is_forbidden);
    }
  }
  rare_events_ =
      rare_events_ || chances.least() <= 0.01 || least_joint_chance < 1e-3;
  wide_range_ = wide_range_ || chances.least() < 1e-6;
}

std::string Excuses::For(const std::string& method,
                         const std::string& reason) const {
  const auto says = [&](std::initializer_list<const char*> phrases) {
    return std::any_of(phrases.begin(), phrases.end(), [&](const char* phrase) {
      return absl::StrContains(reason, phrase);
    });
  };
  if (says({"needs a ", "needs average", "needs an ", "not indexable",
            "does not take"}))
    return "it does not apply";
  if (dead_ends_ &&
      says({"cannot be met", "no feasible", "meets the constraints"}))
    return "a dead end";
  if (rare_events_ &&
      says({"too rare", "still move", "had not settled", "like size"}))
    return "a rare event";
  if (wide_range_ &&
      says({"precision", "like size", "too far apart", "too widely",
            "still move", "pilot scenarios", "had not settled"}))
    return "a wide range";
  if (patient_ && method != "exact" && method != "lagrangian" &&
      says({"too large", "would take long"}))
    return "a long horizon";
  return "";
}

}  // namespace wcdp
