#include "models/finite/field/familiar.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "models/common/portable_math.h"

namespace wcdp {
namespace {

using Weights = ProjectMaker::Weights;

// The state is the age of the last report.
double MakeSensor(ProjectMaker& maker, int /*number*/) {
  constexpr int kOldest = 39;
  const double arrives = maker.Uniform(0.3, 0.95);
  const double weight = maker.Uniform(0.5, 2);
  for (int age = 0; age <= kOldest; ++age) {
    const int older = std::min(age + 1, kOldest);
    maker.AddState();
    maker.AddAction(-weight * (age + 1), {0}, {{older, 1}});
    maker.AddAction(-weight * (age + 1), {1},
                    {{0, arrives}, {older, 1 - arrives}});
  }
  return 1;
}

// State 0 is an empty bay. The others are a car's periods left and its need.
double MakeBay(ProjectMaker& maker, int /*number*/) {
  constexpr int kLongestStay = 8, kGreatestNeed = 6;
  const auto state = [](int stay, int need) {
    return 1 + (stay - 1) * (kGreatestNeed + 1) + need;
  };
  const double empty = maker.Uniform(0.2, 0.4);
  const double fine = maker.Uniform(0.2, 0.6);
  Weights arrival = {{0, empty}};
  for (int stay = 1; stay <= kLongestStay; ++stay) {
    for (int need = 1; need <= kGreatestNeed; ++need)
      arrival.emplace_back(state(stay, need),
                           (1 - empty) / (kLongestStay * kGreatestNeed));
  }
  maker.AddState();
  maker.AddAction(0, {0}, arrival);
  for (int stay = 1; stay <= kLongestStay; ++stay) {
    for (int need = 0; need <= kGreatestNeed; ++need) {
      maker.AddState();
      for (int charge = 0; charge <= std::min(need, 1); ++charge) {
        const int left = need - charge;
        maker.AddAction(
            0.5 * charge - (stay == 1 ? fine * left * left : 0), {1.0 * charge},
            stay == 1 ? arrival : Weights{{state(stay - 1, left), 1}});
      }
    }
  }
  return 1;
}

// The state is the condition, from best to worst. The actions are to wait,
// maintain, repair and replace. The size is the deck's area.
double MakeBridge(ProjectMaker& maker, int /*number*/) {
  constexpr std::array<double, 7> kDelays = {0, 1, 3, 7, 15, 40, 120};
  constexpr std::array<int, 8> kStarts = {0, 1, 2, 2, 3, 3, 4, 5};
  const double area = maker.LogNormal(0.7);
  const double wear = maker.Uniform(0.08, 0.25);
  const double traffic = area * maker.LogNormal(0.5);
  const auto price = [&](double each) {
    return 100 * std::rint(each * area / 100);
  };
  maker.StartIn(kStarts[maker.Below(kStarts.size())]);
  for (int x = 0; x < kDelays.size(); ++x) {
    const double reward = -1e4 * traffic * kDelays[x];
    const int worse = std::min<int>(x + 1, kDelays.size() - 1);
    maker.AddState();
    maker.AddAction(reward, {0}, {{x, 1 - wear}, {worse, wear}});
    maker.AddAction(reward, {price(2e4)},
                    {{x, 1 - wear / 3}, {worse, wear / 3}});
    maker.AddAction(
        reward, {price(2.5e5)},
        {{std::min(x, std::max(x - 2, 1)), 0.8}, {std::max(x - 1, 0), 0.2}});
    maker.AddAction(reward, {price(9e5)}, {{0, 1}});
  }
  return area;
}

constexpr int kDistricts = 4;

// The state is what the last call found, and how long ago that was. The reward
// is the chance that the patient takes the medicine.
double MakePatient(ProjectMaker& maker, int number) {
  constexpr int kMemory = 10;
  const double resumes = maker.Uniform(0.02, 0.2);
  const double persists = maker.Uniform(0.7, 0.97);
  const std::array<double, 2> after_call = {
      resumes + maker.Uniform(0.1, 0.5),
      std::min(0.99, persists + maker.Uniform(0, 0.1))};
  const std::vector<double> idle(1 + kDistricts);
  std::vector<double> call = idle;
  call[0] = call[1 + number % kDistricts] = 1;
  for (int found = 0; found < 2; ++found) {
    double belief = after_call[found];
    for (int since = 0; since < kMemory; ++since) {
      maker.AddState();
      maker.AddAction(
          belief, idle,
          {{found * kMemory + std::min(since + 1, kMemory - 1), 1}});
      maker.AddAction(belief, call, {{0, 1 - belief}, {kMemory, belief}});
      belief = belief * persists + (1 - belief) * resumes;
    }
  }
  return 1;
}

// The state is the waiting list's length, and an action a number of operations.
double MakeSpeciality(ProjectMaker& maker, int /*number*/) {
  constexpr int kLongest = 10;
  const std::vector<double> referrals =
      PoissonChances(maker.Uniform(0.6, 1.6), 5);
  const double hours = 1 + maker.Below(4);
  const double beds = maker.Below(3);
  const double gain = maker.Uniform(3, 10);
  const double waiting = maker.Uniform(0.5, 2);
  for (int x = 0; x <= kLongest; ++x) {
    maker.AddState();
    for (int treated = 0; treated <= std::min(x, 4); ++treated) {
      double reward = gain * treated - waiting * (x - treated);
      Weights row;
      for (int count = 0; count < referrals.size(); ++count) {
        const int list = x - treated + count;
        reward -= 10 * referrals[count] * std::max(list - kLongest, 0);
        row.emplace_back(std::min(list, kLongest), referrals[count]);
      }
      maker.AddAction(reward, {hours * treated, beds * treated}, row);
    }
  }
  return 1;
}

constexpr int kWeeks = 8;

// The state counts the weeks on show and the sales in them. The rate of demand
// has a gamma prior, so a week's sales are negative binomial.
double MakeProduct(ProjectMaker& maker, int /*number*/) {
  constexpr int kMostSales = 8;
  const double prior_shape = maker.Uniform(1, 2);
  const double prior_rate = maker.Uniform(0.6, 1.2);
  const double margin = maker.Uniform(1, 2);
  for (int weeks = 0, x = 0; weeks < kWeeks; ++weeks) {
    const int states = kMostSales * weeks + 1;
    for (int sold = 0; sold < states; ++sold, ++x) {
      const double shape = prior_shape + sold, rate = prior_rate + weeks;
      Weights row;
      double chance = PortablePow(rate / (rate + 1), shape), left = 1;
      for (int sales = 0; sales < kMostSales; ++sales) {
        row.emplace_back(x + states + sales, chance);
        left -= chance;
        chance *= (shape + sales) / (sales + 1) / (rate + 1);
      }
      row.emplace_back(x + states + kMostSales, std::max(left, 0.0));
      maker.AddState();
      maker.AddAction(0, {0}, {{x, 1}});
      maker.AddAction(margin * shape / rate, {1},
                      weeks + 1 < kWeeks ? row : Weights{{x, 1}});
    }
  }
  return 1;
}

}  // namespace

FieldRecipe Freshness() {
  return {MakeSensor, [](double size) { return std::vector{OneIn(6, size)}; },
          0.97};
}

FieldRecipe Chargers() {
  return {MakeBay,
          [](double size) { return std::vector{std::rint(0.4 * size)}; }, 0.97};
}

FieldRecipe Bridges() {
  return {MakeBridge,
          [](double area) { return std::vector{1000 * std::rint(18 * area)}; },
          0.96, 20};
}

FieldRecipe Outreach() {
  return {.make_project = MakePatient,
          .budgets =
              [](double size) {
                std::vector<double> calls(1 + kDistricts,
                                          std::floor(size / 25));
                calls[0] = OneIn(5, size);
                return calls;
              },
          .minimums = kDistricts};
}

FieldRecipe Theatres() {
  return {MakeSpeciality, [](double size) {
            return std::vector{std::rint(2.7 * size), std::rint(1.1 * size)};
          }};
}

FieldRecipe Assortment() {
  return {MakeProduct, [](double size) { return std::vector{OneIn(4, size)}; },
          1, kWeeks};
}

}  // namespace wcdp
