#include "models/finite/field/held_out.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace wcdp {
namespace {

using Weights = ProjectMaker::Weights;

// The state is the gearbox's wear, and the last one a failure. The usages are
// technicians' days and the crane ship.
double MakeTurbine(ProjectMaker& maker, int /*number*/) {
  constexpr int kFailed = 11;
  const double output = maker.Uniform(20, 60);
  const double wear = maker.Uniform(0.05, 0.15);
  const double days = 1 + maker.Below(3);
  maker.StartIn(maker.Below(8));
  for (int x = 0; x < kFailed; ++x) {
    const double earns = output * (1 - 0.02 * x);
    const double fails = 0.0005 * (1 + x * x);
    maker.AddState();
    maker.AddAction(earns, {0, 0},
                    {{x, 1 - wear - fails}, {x + 1, wear}, {kFailed, fails}});
    maker.AddAction(0.5 * earns - 5, {days, 0},
                    {{std::max(x - 3, 0), 0.7}, {std::max(x - 1, 0), 0.3}});
    maker.AddAction(-60, {days + 2, 1}, {{0, 1}});
  }
  maker.AddState();
  maker.AddAction(0, {0, 0}, {{kFailed, 1}});
  maker.AddAction(-250, {days + 3, 1}, {{0, 0.8}, {kFailed, 0.2}});
  return 1;
}

// The state is a drug's stock, and an action a number of cases. The usages are
// dollars, to the cent, and lines of the day's order. The size is the worth of
// a day's demand.
double MakeDrug(ProjectMaker& maker, int /*number*/) {
  constexpr int kShelf = 20, kCase = 5;
  const double mean = maker.Uniform(0.8, 3);
  const std::vector<double> demand = PoissonChances(mean, 8);
  const double cost = std::rint(4000 * maker.LogNormal(0.6)) / 100;
  const double shortage = cost * maker.Uniform(1.5, 5);
  maker.StartIn(maker.Below(12));
  for (int x = 0; x <= kShelf; ++x) {
    maker.AddState();
    for (int cases = 0; cases <= 3 && x + kCase * cases <= kShelf; ++cases) {
      double reward = -0.03 * cost * x;
      Weights row;
      for (int asked = 0; asked < demand.size(); ++asked) {
        reward -= shortage * demand[asked] * std::max(asked - x, 0);
        row.emplace_back(std::max(x - asked, 0) + kCase * cases, demand[asked]);
      }
      maker.AddAction(reward, {cost * kCase * cases, cases > 0 ? 1.0 : 0.0},
                      row);
    }
  }
  return mean * cost;
}

// The state is an account's loyalty, and 0 is one that has left. The actions
// are nothing, a rebate and a visit, and the usages dollars and visits. The
// size is the monthly margin.
double MakeAccount(ProjectMaker& maker, int /*number*/) {
  constexpr int kLoyal = 8;
  const double margin = 500 * maker.LogNormal(0.8);
  const double drift = maker.Uniform(0.15, 0.4);
  const double responds = maker.Uniform(0.3, 0.8);
  const double rebate = std::rint(0.6 * margin);
  maker.StartIn(1 + maker.Below(kLoyal));
  maker.AddState();
  maker.AddAction(0, {0, 0}, {{0, 0.99}, {3, 0.01}});
  for (int x = 1; x <= kLoyal; ++x) {
    const double earns = margin * (0.6 + 0.05 * x);
    const double leaves = 0.25 / (x * x);
    const auto up = [&](int steps) { return std::min(x + steps, kLoyal); };
    maker.AddState();
    maker.AddAction(earns, {0, 0},
                    {{0, leaves}, {x - 1, drift}, {x, 1 - leaves - drift}});
    maker.AddAction(earns - rebate, {rebate, 0},
                    {{0, leaves / 4}, {up(1), responds}, {x, 1 - responds}});
    maker.AddAction(earns - 150, {150, 1},
                    {{0, leaves / 2}, {up(3), responds}, {x, 1 - responds}});
  }
  return margin;
}

constexpr int kBoroughs = 3;

// The state is a kitchen's last grade, and the weeks since. The reward is minus
// the expected illness. The usages are visits, and each borough's hours.
double MakeKitchen(ProjectMaker& maker, int number) {
  constexpr int kGrades = 3, kMemory = 16;
  const double diners = maker.LogNormal(0.5);
  const double lapses = maker.Uniform(0.02, 0.1);
  const std::vector<double> idle(1 + kBoroughs);
  std::vector<double> visit = idle;
  visit[0] = 1;
  const double hours = 2 + maker.Below(3);
  maker.StartIn(maker.Below(kGrades * kMemory));
  for (int grade = 0; grade < kGrades; ++grade) {
    // A poor grade makes the next visit longer, and the next lapse sooner.
    visit[1 + number % kBoroughs] = hours + grade;
    double lapsed = 0.05 * grade;
    for (int weeks = 0; weeks < kMemory; ++weeks) {
      const double clean = 1 - lapsed;
      maker.AddState();
      maker.AddAction(
          -diners * lapsed, idle,
          {{grade * kMemory + std::min(weeks + 1, kMemory - 1), 1}});
      maker.AddAction(
          -0.3 * diners * lapsed, visit,
          {{0, clean}, {kMemory, 0.6 * lapsed}, {2 * kMemory, 0.4 * lapsed}});
      lapsed += clean * lapses * (1 + grade);
    }
  }
  return 1;
}

constexpr int kSeasons = 10;

// The state counts a variety's plots so far, and those that beat the standard.
// An action sows none, one or two, and pays their expected yield.
double MakeVariety(ProjectMaker& maker, int /*number*/) {
  constexpr int kMostPlots = 2 * (kSeasons - 1);
  const double hope = maker.Uniform(0.5, 1.5);
  const double doubt = maker.Uniform(1, 2.5);
  const double worth = maker.Uniform(8, 12);
  const double acres = 1 + maker.Below(2);
  const auto state = [](int plots, int wins) {
    return plots * (plots + 1) / 2 + wins;
  };
  for (int plots = 0; plots <= kMostPlots; ++plots) {
    for (int wins = 0; wins <= plots; ++wins) {
      const auto odds = [&](int more_plots, int more_wins) {
        return (hope + wins + more_wins) / (hope + doubt + plots + more_plots);
      };
      const auto after = [&](int more_plots, int more_wins) {
        return plots + more_plots > kMostPlots
                   ? state(plots, wins)
                   : state(plots + more_plots, wins + more_wins);
      };
      const double first = odds(0, 0);
      const double both = first * odds(1, 1);
      const double neither = (1 - first) * (1 - odds(1, 0));
      maker.AddState();
      maker.AddAction(0, {0}, {{state(plots, wins), 1}});
      maker.AddAction(acres * worth * first, {acres},
                      {{after(1, 1), first}, {after(1, 0), 1 - first}});
      maker.AddAction(1.8 * acres * worth * first, {2 * acres},
                      {{after(2, 2), both},
                       {after(2, 1), 1 - both - neither},
                       {after(2, 0), neither}});
    }
  }
  return 1;
}

// The state is a satellite's images in store, and whether it is in view of a
// station. The usages are dishes, bandwidth and the relay's minutes.
double MakeSatellite(ProjectMaker& maker, int /*number*/) {
  constexpr int kStore = 14;
  const std::vector<double> taken = PoissonChances(maker.Uniform(0.6, 1.5), 4);
  const double worth = maker.Uniform(2, 8);
  const double in_view = maker.Uniform(0.3, 0.6);
  const double band = 2 + maker.Below(4);
  const double minutes = 1 + maker.Below(3);
  for (int x = 0; x <= kStore; ++x) {
    const auto send = [&](int images, const std::vector<double>& usage) {
      const int left = std::max(x - images, 0);
      Weights row;
      for (int count = 0; count < taken.size(); ++count) {
        const int next = 2 * std::min(left + count, kStore);
        row.emplace_back(next, taken[count] * (1 - in_view));
        row.emplace_back(next + 1, taken[count] * in_view);
      }
      maker.AddAction(worth * (x - left - 0.08 * left), usage, row);
    };
    for (const bool seen : {false, true}) {
      maker.AddState();
      send(0, {0, 0, 0});
      if (x == 0) continue;
      send(2, {0, 1, minutes});
      if (!seen) continue;
      send(3, {1, band, 0});
      send(6, {1, 2 * band + 1, 0});
    }
  }
  return 1;
}

}  // namespace

FieldRecipe Turbines() {
  return {MakeTurbine,
          [](double size) {
            return std::vector{std::max(6.0, std::rint(0.07 * size)),
                               OneIn(60, size)};
          },
          0.99};
}

FieldRecipe Pharmacy() {
  return {MakeDrug,
          [](double daily) {
            return std::vector{std::rint(daily), OneIn(400, daily)};
          },
          0.97};
}

FieldRecipe Retention() {
  return {MakeAccount,
          [](double margin) {
            return std::vector{std::rint(0.04 * margin), OneIn(14000, margin)};
          },
          0.99, 24};
}

FieldRecipe Inspections() {
  return {MakeKitchen,
          [](double size) {
            std::vector<double> limits(1 + kBoroughs,
                                       std::max(6.0, std::rint(0.18 * size)));
            limits[0] = OneIn(7.5, size);
            return limits;
          },
          0.96};
}

FieldRecipe Breeding() {
  return {MakeVariety, [](double size) { return std::vector{OneIn(2, size)}; },
          1, kSeasons};
}

FieldRecipe Downlinks() {
  return {MakeSatellite, [](double size) {
            return std::vector{OneIn(5, size), std::rint(1.3 * size),
                               std::rint(0.3 * size)};
          }};
}

}  // namespace wcdp
