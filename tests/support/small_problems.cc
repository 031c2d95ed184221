#include "tests/support/small_problems.h"

#include <vector>

#include "models/common/random.h"
#include "models/finite/restless_bandit.h"

namespace wcdp {
namespace {

class Generator {
 public:
  Generator(int seed, bool finite)
      : stream_(seed), seed_(seed), periods_(finite ? 4 : 0) {}

  Problem Make() {
    problem_.set_discount(
        periods_ > 0 && seed_ % 2 == 0 ? 1 : 0.5 + 0.3 * Uniform());
    if (periods_ > 0) problem_.set_horizon(periods_);
    for (int l = 0, count = seed_ % 7 == 6 ? 0 : 1 + Below(2); l < count; ++l) {
      problem_.add_constraints()->set_sense(
          static_cast<Problem::Constraint::Sense>(seed_ % 3 == 0 ? 0
                                                                 : Below(3)));
    }
    totals_.resize(problem_.constraints_size());
    for (int copies = 0; copies < 3;)
      copies += AddProject(copies == 0 ? 1 + Below(2) : 1);
    for (int l = 0; l < totals_.size(); ++l) {
      Problem::Constraint& constraint = *problem_.mutable_constraints(l);
      const int side = constraint.sense() == Problem::Constraint::AT_MOST ? 1
                       : constraint.sense() == Problem::Constraint::AT_LEAST
                           ? -1
                           : 0;
      if (periods_ == 0)
        constraint.set_budget(totals_[l] + side * (1 + Below(2)));
      for (int t = 0; t < periods_; ++t)
        constraint.add_budget_by_period(totals_[l] + side * Below(3));
    }
    return problem_;
  }

 private:
  double Uniform() { return stream_.Uniform(draws_++); }
  int Below(int count) { return static_cast<int>(Uniform() * count); }

  double Usage(int constraint) {
    const bool whole =
        seed_ % 4 < 2 || problem_.constraints(constraint).sense() ==
                             Problem::Constraint::EXACTLY;
    if (whole) return Below(3);
    return seed_ % 4 == 2 ? 0.3 * Below(6)
                          : 2.5 * Uniform() - (seed_ % 3 == 0 ? 0 : 0.5);
  }

  template <typename Target>
  void DrawOutcome(int states, int length, Target* target) {
    target->set_reward(4 * Uniform() - 1);
    double sum = 0;
    for (int k = 0, first = Below(states); k < length; ++k) {
      if (length < states) target->add_next_states((first + k) % states);
      target->add_next(Uniform());
      sum += target->next(k);
    }
    for (double& probability : *target->mutable_next()) probability /= sum;
  }

  // Every state's first action has the same usage, which the budgets allow.
  int AddProject(int copies) {
    Problem::Project& project = *problem_.add_projects();
    const int states = 2 + Below(2);
    project.set_copies(copies);
    project.set_initial_state(Below(states));
    std::vector<double> safe(totals_.size());
    for (int l = 0; l < safe.size(); ++l) {
      if (seed_ % 3 != 0) safe[l] = Usage(l);
      totals_[l] += copies * safe[l];
    }
    for (int x = 0; x < states; ++x) {
      Problem::State& state = *project.add_states();
      for (int a = 0, count = Below(6) == 0 ? 1 : 2 + Below(2); a < count;
           ++a) {
        Problem::Action& action = *state.add_actions();
        for (int l = 0; l < safe.size(); ++l)
          action.add_usage(a == 0 ? safe[l] : Usage(l));
        const int length = 1 + Below(states);
        DrawOutcome(states, length, &action);
        for (int t = 0; a > 0 && t < periods_; ++t)
          DrawOutcome(states, length, action.add_by_period());
      }
    }
    return copies;
  }

  RandomStream stream_;
  int seed_;
  int periods_;
  int draws_ = 0;
  Problem problem_;
  std::vector<double> totals_;
};

}  // namespace

Problem SmallProblem(int seed, bool finite) {
  return Generator(seed, finite).Make();
}

Problem SmallBandit(int seed, int projects, int states, double discount,
                    int active) {
  RestlessBandit bandit;
  bandit.set_projects(projects);
  bandit.set_states(states);
  bandit.set_discount(discount);
  bandit.set_active(active);
  return MakeRestlessBandit(bandit, RandomStream(seed)).value();
}

Problem SparseBandit(int seed, int projects, int states, double discount,
                     int active) {
  constexpr int kSuccessors = 4;
  Problem problem = SmallBandit(seed, projects, states, discount, active);
  const RandomStream draws = RandomStream(seed).Child("successors");
  int row = 0;
  for (Problem::Project& project : *problem.mutable_projects()) {
    for (Problem::State& state : *project.mutable_states()) {
      for (Problem::Action& action : *state.mutable_actions()) {
        action.clear_next();
        for (int k = 0; k < kSuccessors; ++k) {
          action.add_next_states(static_cast<int>((k + draws.Uniform(row, k)) *
                                                  states / kSuccessors));
          action.add_next(1.0 / kSuccessors);
        }
        ++row;
      }
    }
  }
  return problem;
}

}  // namespace wcdp
