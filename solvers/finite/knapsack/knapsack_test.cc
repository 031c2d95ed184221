#include "solvers/finite/knapsack/knapsack.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/common/random.h"
#include "models/common/testing.h"
#include "models/common/vector_targets.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/knapsack/grid_kernel.h"
#include "solvers/finite/knapsack/marginal_search.h"
#include "solvers/finite/knapsack/proven_search.h"

namespace wcdp {
namespace {

enum UsageKind { kZeroOrOne, kTenths, kAnything };

// Each copy has one state, whose rewards are the scores.
Problem RandomKnapsack(int seed, UsageKind usage, int copies,
                       int constraints = 2) {
  const RandomStream random(seed);
  auto problem = Parse<Problem>("horizon: 1");
  if (usage == kZeroOrOne) constraints = 1;
  for (int l = 0; l < constraints; ++l) {
    problem.add_constraints()->set_sense(
        static_cast<Problem::Constraint::Sense>(
            usage == kAnything ? 2 * (seed >> l & 1) : (seed + l) % 3));
    problem.mutable_constraints(l)->set_budget(0);
  }
  for (int c = 0; c < copies; ++c) {
    Problem::State& state = *problem.add_projects()->add_states();
    for (int a = 0; a < 3; ++a) {
      Problem::Action& action = *state.add_actions();
      action.set_reward(random.Normal(c, a));
      action.add_next(1);
      for (int l = 0; l < constraints; ++l) {
        const double draw = random.Uniform(c, a, 1 + l);
        action.add_usage(usage == kZeroOrOne ? std::round(draw)
                         : usage == kTenths  ? 0.1 * std::floor(4 * draw)
                                             : draw - 0.2);
        if (a == 0)
          problem.mutable_constraints(l)->set_budget(
              problem.constraints(l).budget() + action.usage(l));
      }
    }
  }
  return problem;
}

std::vector<ChoiceSet> ChoicesOf(const Model& model) {
  std::vector<ChoiceSet> options;
  for (const Project& project : model.projects())
    options.push_back(ChoiceSet::InState(project, kFirstNode, 0,
                                         project.stages[0].reward.data()));
  return options;
}

double Score(const Model& model, const std::vector<int>& actions) {
  if (!model.IsFeasible(kFirstNode, actions)) return -HUGE_VAL;
  double sum = 0;
  for (int c = 0; c < actions.size(); ++c)
    sum += model.copy(c).stages[0].reward[actions[c]];
  return sum;
}

std::vector<double> SomePrices(const Model& model) {
  std::vector<double> prices;
  for (const Constraint& constraint : model.constraints())
    prices.push_back(constraint.ClampMultiplier(0.3));
  return prices;
}

double Solve(const Model& model,
             Knapsack::Search search = Knapsack::Search::kMarginal) {
  std::vector<int> actions(model.num_copies());
  EXPECT_TRUE(Must(Knapsack(model, search)
                       .Solve(kFirstNode, ChoicesOf(model), SomePrices(model),
                              absl::MakeSpan(actions))));
  return Score(model, actions);
}

double Ceiling(const Model& model) {
  std::vector<int> actions(model.num_copies());
  const double ceiling =
      Must(Knapsack(model).Ceiling(kFirstNode, ChoicesOf(model),
                                   SomePrices(model), absl::MakeSpan(actions)));
  EXPECT_NEAR(Score(model, actions), ceiling, 1e-7);
  return ceiling;
}

TEST(Knapsack, AgreesWithEnumeration) {
  constexpr int kCopies = 5;
  for (const UsageKind usage : {kZeroOrOne, kTenths, kAnything}) {
    for (int seed = 0; seed < 60; ++seed) {
      const Model model =
          Must(Model::Create(RandomKnapsack(seed, usage, kCopies)));
      // The best total when a copy takes an action.
      std::vector<std::vector<double>> best(kCopies,
                                            std::vector<double>(3, -HUGE_VAL));
      for (int code = 0; code < 243; ++code) {
        const std::vector<int> actions = {code % 3, code / 3 % 3, code / 9 % 3,
                                          code / 27 % 3, code / 81};
        for (int c = 0; c < kCopies; ++c)
          best[c][actions[c]] =
              std::max(best[c][actions[c]], Score(model, actions));
      }
      const double optimum = *std::max_element(best[0].begin(), best[0].end());
      EXPECT_NEAR(Solve(model), optimum, 1e-12);
      EXPECT_NEAR(Ceiling(model), optimum, 1e-12);

      const Knapsack knapsack(model);
      ASSERT_EQ(knapsack.can_complete(), usage != kAnything);
      if (usage == kAnything) continue;
      std::vector<std::vector<double>> rest;
      knapsack.Complete(kFirstNode, ChoicesOf(model), &rest);
      for (int c = 0; c < kCopies; ++c) {
        const std::vector<double>& rewards = model.copy(c).stages[0].reward;
        for (int a = 1; a < 3; ++a) {
          // Action 0 is always feasible. Exponentials make infinities
          // comparable.
          EXPECT_NEAR(
              std::exp(rest[c][a] + rewards[a] - rest[c][0] - rewards[0]) /
                  std::exp(optimum - best[c][0]),
              std::exp(best[c][a] - optimum), 1e-9);
        }
      }
    }
  }
}

TEST(BestMoves, EveryVectorTargetAgreesWithALoop) {
  const std::vector<GridMove> moves = {{0, 0.25}, {3, -0.5}, {7, 0.1}};
  std::vector<double> after(50);
  for (int i = 0; i < after.size(); ++i)
    after[i] = i % 3 == 0 ? RandomStream(1).Normal(i) : -HUGE_VAL;
  ForEachVectorTarget([&](const char* target) {
    for (int count = 1; count <= 40; ++count) {
      // The last entry must be left alone.
      std::vector<double> best(count + 1, 9), expected = best;
      for (int i = 0; i < count; ++i)
        expected[i] =
            std::max({after[i] + 0.25, after[i + 3] - 0.5, after[i + 7] + 0.1});
      BestMoves(moves, after.data(), count, best.data());
      EXPECT_EQ(best, expected) << target;
    }
  });
}

TEST(BestSum, EveryVectorTargetAgreesWithALoop) {
  std::vector<double> one(40), other(40);
  for (int i = 0; i < one.size(); ++i) {
    one[i] = i % 3 == 0 ? -HUGE_VAL : RandomStream(1).Normal(i);
    other[i] = 0.5 * i;
  }
  ForEachVectorTarget([&](const char* target) {
    double expected = -HUGE_VAL;
    for (int i = 0; i < one.size(); ++i) {
      expected = std::max(expected, one[i] + other[i]);
      EXPECT_EQ(BestSum(one.data(), other.data(), i + 1), expected) << target;
    }
  });
}

// A usage off the grid, on an action too poor to take, sends the same knapsack
// to the searches.
TEST(Knapsack, TheSearchesAgreeWithTheGrid) {
  for (int seed = 0; seed < 3; ++seed) {
    Problem problem = RandomKnapsack(seed, kTenths, 110);
    const double optimum = Ceiling(Must(Model::Create(problem)));
    *problem.mutable_projects(0)->mutable_states(0)->add_actions() =
        Parse<Problem::Action>("reward: -100 usage: [-0.0123, 0.1] next: 1");
    const Model model = Must(Model::Create(problem));
    EXPECT_NEAR(Ceiling(model), optimum, 1e-7);
    EXPECT_NEAR(Solve(model), optimum, 1e-7);
    EXPECT_NEAR(Solve(model, Knapsack::Search::kRepair), optimum,
                0.05 * optimum);
  }
}

double LpOptimum(const Model& model) {
  LinearProgram lp;
  std::vector<std::vector<LinearProgram::Term>> usages(model.num_constraints());
  for (const Project& project : model.projects()) {
    const Stage& stage = project.stages[0];
    std::vector<LinearProgram::Term> shares;
    for (int a = 0; a < project.num_actions(); ++a) {
      shares.push_back({lp.AddColumn(0, 1, stage.reward[a]), 1});
      for (int l = 0; l < usages.size(); ++l)
        usages[l].push_back({shares.back().column, stage.Usage(a)[l]});
    }
    lp.AddRow(1, 1, shares);
  }
  for (int l = 0; l < usages.size(); ++l) {
    const Constraint& constraint = model.constraints()[l];
    lp.AddRow(constraint.Floor(kFirstNode), constraint.Ceiling(kFirstNode),
              usages[l]);
  }
  EXPECT_TRUE(lp.Solve().ok());
  return lp.objective();
}

TEST(FindClearingPrices, GivesTheDualsOfTheLp) {
  for (const UsageKind usage : {kZeroOrOne, kTenths, kAnything}) {
    for (int seed = 0; seed < 60; ++seed) {
      const Model model = Must(Model::Create(RandomKnapsack(
          seed, usage, /*copies=*/2 + 3 * seed, /*constraints=*/1 + seed % 7)));
      const auto [prices, favourites] = FindClearingPrices(
          model, kFirstNode, ChoicesOf(model), SomePrices(model));
      // Prices of the right sign can do no better than the LP's optimum.
      double bound = 0;
      for (int l = 0; l < prices.size(); ++l) {
        EXPECT_EQ(model.constraints()[l].ClampMultiplier(prices[l]), prices[l]);
        bound += prices[l] * model.constraints()[l].budget(kFirstNode);
      }
      for (int c = 0; c < favourites.size(); ++c) {
        const Stage& stage = model.copy(c).stages[0];
        const auto priced = [&, &prices = prices](int a) {
          return stage.reward[a] - Dot(prices, stage.Usage(a));
        };
        EXPECT_NEAR(priced(favourites[c]),
                    std::max({priced(0), priced(1), priced(2)}), 1e-9);
        bound += priced(favourites[c]);
      }
      EXPECT_NEAR(bound, LpOptimum(model), 1e-5) << usage << " " << seed;
    }
  }
}

TEST(SearchMargin, IsExactWhereItSaysSoAndCloseElsewhere) {
  int proven = 0;
  for (const UsageKind usage : {kTenths, kAnything}) {
    for (int seed = 0; seed < 60; ++seed) {
      const Model model = Must(
          Model::Create(RandomKnapsack(seed, usage, /*copies=*/10 + seed / 2,
                                       /*constraints=*/1 + seed % 3)));
      const std::vector<ChoiceSet> options = ChoicesOf(model);
      std::vector<int> actions(options.size());
      const SearchResult result = SearchMargin(
          model, kFirstNode, options,
          FindClearingPrices(model, kFirstNode, options, SomePrices(model)),
          absl::MakeSpan(actions));
      ASSERT_TRUE(result.found);
      EXPECT_NEAR(Score(model, actions), Ceiling(model),
                  result.proven ? 1e-7 : 0.2)
          << usage << " " << seed;
      proven += result.proven;
    }
  }
  EXPECT_GE(proven, 100);
}

// Hundreds of copies tie at the prices, and only a change to another project
// can use up the budget.
TEST(Knapsack, LooksBeyondTiedCopies) {
  const Model model = Must(Model::Create(Parse<Problem>(R"pb(
    horizon: 1
    constraints { budget: 3007 }
    projects {
      copies: 900
      states {
        actions { usage: 0 next: 1 }
        actions { reward: 10 usage: 10.0001 next: 1 }
      }
    }
    projects {
      states {
        actions { usage: 0 next: 1 }
        actions { reward: 6 usage: 6.5 next: 1 }
      }
    })pb")));
  std::vector<ChoiceSet> options;
  options.reserve(model.num_copies());
  for (int c = 0; c < model.num_copies(); ++c)
    options.push_back(ChoicesOf(model)[model.project_of(c)]);
  std::vector<int> actions(options.size());
  ASSERT_TRUE(
      SearchMargin(model, kFirstNode, options,
                   FindClearingPrices(model, kFirstNode, options, {0.0}),
                   absl::MakeSpan(actions))
          .found);
  EXPECT_EQ(Score(model, actions), 3006);
}

TEST(Knapsack, IsNoWorseThanARepairUnderDozensOfConstraints) {
  for (int seed = 0; seed < 10; ++seed) {
    const Model model = Must(Model::Create(RandomKnapsack(
        4 * seed, kAnything, /*copies=*/200, /*constraints=*/25)));
    EXPECT_GE(Solve(model), Solve(model, Knapsack::Search::kRepair));
  }
}

// Usages near 1e8 that differ in their last digit, and a budget that must be
// met exactly or be missed by one.
TEST(SearchWithProof, AgreesWithEnumerationWhereAnLpCannotTellUsagesApart) {
  constexpr int kCopies = 6;
  int infeasible = 0;
  for (int seed = 0; seed < 100; ++seed) {
    const RandomStream random(seed);
    Problem problem =
        Parse<Problem>("horizon: 1 constraints { sense: EXACTLY }");
    double budget = seed % 2;
    for (int c = 0; c < kCopies; ++c) {
      Problem::State& state = *problem.add_projects()->add_states();
      for (int a = 0; a < 3; ++a) {
        Problem::Action& action = *state.add_actions();
        action.set_reward(random.Uniform(c, a));
        action.add_next(1);
        action.add_usage(a == 0 ? 0
                                : 1e8 * std::ceil(3 * random.Uniform(c, a, 1)) +
                                      std::floor(10 * random.Uniform(c, a, 2)));
      }
      budget += state.actions(c % 3).usage(0);
    }
    problem.mutable_constraints(0)->set_budget(budget);
    const Model model = Must(Model::Create(problem));
    double optimum = -HUGE_VAL;
    for (int code = 0; code < 729; ++code)
      optimum = std::max(
          optimum, Score(model, {code % 3, code / 3 % 3, code / 9 % 3,
                                 code / 27 % 3, code / 81 % 3, code / 243}));
    const AlikeCopies copies(ChoicesOf(model));
    const ProvenChoice whole =
        Must(SearchWithProof(model, kFirstNode, copies.groups(), {100000}));
    ASSERT_EQ(Must(IsFeasible(whole, kFirstNode)), optimum > -HUGE_VAL) << seed;
    if (optimum == -HUGE_VAL) {
      ++infeasible;
      continue;
    }
    std::vector<int> actions(kCopies);
    copies.HandOut(whole.counts, absl::MakeSpan(actions));
    EXPECT_EQ(Score(model, actions), optimum) << seed;
    EXPECT_NEAR(whole.ceiling, optimum, 1e-8) << seed;
    EXPECT_GE(
        Must(SearchWithProof(model, kFirstNode, copies.groups(), {3})).ceiling,
        optimum - 1e-12);
  }
  EXPECT_GT(infeasible, 0);
}

TEST(Knapsack, NamesConstraintsThatCannotBeMet) {
  const Model model = Must(Model::Create(Parse<Problem>(R"pb(
    horizon: 1
    constraints { name: "odd" sense: EXACTLY budget: 7 }
    projects {
      copies: 3
      states {
        actions { usage: 0 next: 1 }
        actions { usage: 3 next: 1 }
        actions { usage: 5 next: 1 }
      }
    })pb")));
  ExpectError(CheckFeasibleStart(model, Knapsack(model)),
              "('odd') cannot be met");
}

}  // namespace
}  // namespace wcdp
