#include "experiments/ranking/rank.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "experiments/rows.h"
#include "models/common/status_macros.h"
#include "solvers/common/sample_mean.h"

namespace wcdp {
namespace {

// A policy's gap on one instance.
struct ScoredGap {
  // What the means take. A gap below 0 is noise.
  double shifted() const { return 1 + std::max(0.0, percent.value()); }

  SampleMean percent;
  // What one standard error of the bound adds to it.
  double bound_effect;
};

// By the instance's number.
using GapsByInstance = std::map<int, ScoredGap>;

struct Contender {
  std::string name;
  bool entrant;
  GapsByInstance gaps;
};

double ShiftedMean(const GapsByInstance& gaps) {
  double sum = 0;
  for (const auto& [instance, gap] : gaps) sum += std::log(gap.shifted());
  return std::exp(sum / std::ssize(gaps)) - 1;
}

// Of the shifted mean of `own`, less that of `other` unless it is empty. The
// two have the same instances, which are independent.
double ErrorOfMean(const GapsByInstance& own,
                   const GapsByInstance& other = {}) {
  double variance = 0;
  std::map<int, ScoredGap> effects;
  for (const auto& [gaps, sign] : {std::pair(&own, 1), std::pair(&other, -1)}) {
    if (gaps->empty()) continue;
    const double scale = sign * (1 + ShiftedMean(*gaps)) / std::ssize(*gaps);
    for (const auto& [instance, gap] : *gaps) {
      ScoredGap& effect =
          effects.try_emplace(instance, ScoredGap{SampleMean(0), 0})
              .first->second;
      effect.percent = effect.percent + gap.percent * (scale / gap.shifted());
      effect.bound_effect += gap.bound_effect * (scale / gap.shifted());
    }
  }
  for (const auto& [instance, effect] : effects)
    variance += std::pow(effect.percent.standard_error(), 2) +
                std::pow(effect.bound_effect, 2);
  return std::sqrt(variance);
}

GapsByInstance SharedWith(GapsByInstance own, const GapsByInstance& other) {
  std::erase_if(
      own, [&](const auto& entry) { return !other.contains(entry.first); });
  return own;
}

Contender& Find(const std::string& name, bool entrant,
                std::vector<Contender>* contenders) {
  const auto known = absl::c_find_if(
      *contenders, [&](const Contender& one) { return one.name == name; });
  return known != contenders->end()
             ? *known
             : contenders->emplace_back(Contender{name, entrant});
}

absl::Status AddInstance(const Row& row, Ranking* ranking,
                         std::vector<Contender>* contenders) {
  const Estimate* const bracket =
      FindNumber(row, GapNames(Experiment::Gap()).absolute);
  const Estimate* const bound =
      bracket == nullptr ? nullptr : FindNumber(row, bracket->bound());
  if (bound == nullptr || bound->value() == 0)
    return BadInput(
        "it has no gap to a bound other than 0, so nothing can be ranked on "
        "it");
  const int number = ranking->instances_size();
  Ranking::Instance& instance = *ranking->add_instances();
  instance.set_name(row.case_());
  instance.set_series(row.scores().series());
  instance.set_copies(row.scores().copies());
  *instance.mutable_bound() = *bound;
  instance.mutable_bound()->clear_settings();
  for (const Row::Skipped& skipped : row.scores().skipped()) {
    *instance.add_skipped() = skipped;
    Find(skipped.method(), /*entrant=*/true, contenders);
  }

  const double per_unit =
      (row.in_costs() ? -100 : 100) / std::abs(bound->value());
  std::vector<double> shifted;
  const auto add = [&](const std::string& name,
                       const Scores::OfPolicy& scores) {
    const SampleMean value(
        std::vector<double>(scores.values().begin(), scores.values().end()));
    const ScoredGap gap{
        (SampleMean(bound->value()) - value) * per_unit,
        per_unit * bound->standard_error() * value.value() / bound->value()};
    Find(name, scores.entrant(), contenders).gaps.emplace(number, gap);
    shifted.push_back(gap.shifted());
    Ranking::Result& result = *instance.add_results();
    result.set_policy(name);
    result.set_value(value.value());
    result.set_value_error(value.standard_error());
    result.set_scenarios(value.samples());
    result.set_gap_percent(gap.percent.value());
    result.set_gap_error(
        std::hypot(gap.percent.standard_error(), gap.bound_effect));
    if (scores.has_note()) result.set_note(scores.note());
  };
  for (const Scores::OfPolicy& scores : row.scores().policies()) {
    if (scores.values_size() < 2 ||
        scores.values_size() != row.scores().policies(0).values_size() ||
        !absl::c_all_of(scores.values(),
                        [](float value) { return std::isfinite(value); }))
      return BadInput(
          scores.policy(),
          " needs a finite value on each scenario, and on at least two");
    if (scores.policy() == bracket->policy()) add(kBestOfOurs, scores);
    add(scores.policy(), scores);
  }
  for (int i = 0; i < shifted.size(); ++i)
    instance.mutable_results(i)->set_ratio(shifted[i] /
                                           *absl::c_min_element(shifted));
  return absl::OkStatus();
}

Ranking::Place PlaceOf(const Contender& own,
                       const std::vector<Contender>& all) {
  Ranking::Place place;
  place.set_policy(own.name);
  place.set_entrant(own.entrant);
  place.set_instances(static_cast<int>(own.gaps.size()));
  if (own.gaps.empty()) return place;
  place.set_mean_gap_percent(ShiftedMean(own.gaps));
  place.set_mean_gap_error(ErrorOfMean(own.gaps));
  double worst = -HUGE_VAL;
  for (const auto& [instance, gap] : own.gaps)
    worst = std::max(worst, gap.percent.value());
  place.set_worst_gap_percent(worst);
  for (const Contender& other : all) {
    const GapsByInstance mine = SharedWith(own.gaps, other.gaps),
                         theirs = SharedWith(other.gaps, own.gaps);
    if (mine.empty()) continue;
    Ranking::Difference& difference = *place.add_differences();
    difference.set_other(other.name);
    difference.set_points(ShiftedMean(mine) - ShiftedMean(theirs));
    difference.set_error(ErrorOfMean(mine, theirs));
  }
  return place;
}

bool HasEntrant(const Row& row) {
  return absl::c_any_of(
             row.scores().policies(),
             [](const Scores::OfPolicy& scores) { return scores.entrant(); }) ||
         absl::c_any_of(
             row.scores().skipped(),
             [](const Row::Skipped& skipped) { return skipped.failed(); });
}

}  // namespace

bool IsSuite(const ResultTable& table) {
  return !table.rows().empty() &&
         absl::c_all_of(table.rows(),
                        [](const Row& row) { return row.has_scores(); });
}

absl::StatusOr<Ranking> Rank(const ResultTable& table, const std::string& set) {
  Ranking ranking;
  ranking.set_format_version(table.format_version());
  ranking.set_suite(table.experiment());
  ranking.set_set(set);
  const bool entered = absl::c_any_of(table.rows(), HasEntrant);
  std::vector<Contender> contenders;
  for (const Row& row : table.rows()) {
    if (entered && !HasEntrant(row)) continue;
    WCDP_RETURN_IF_ERROR(
        At(row.case_(), AddInstance(row, &ranking, &contenders)));
  }
  const auto key = [](const Contender& one) {
    return std::pair(-std::ssize(one.gaps),
                     one.gaps.empty() ? 0 : ShiftedMean(one.gaps));
  };
  absl::c_stable_sort(contenders,
                      [&](const Contender& one, const Contender& other) {
                        return key(one) < key(other);
                      });
  int rank = 0;
  for (int i = 0; i < contenders.size(); ++i) {
    Ranking::Place& place = *ranking.add_places();
    place = PlaceOf(contenders[i], contenders);
    // Equal ones share a rank.
    if (i == 0 || key(contenders[i]) != key(contenders[i - 1])) rank = i + 1;
    if (place.instances() == ranking.instances_size()) place.set_rank(rank);
  }
  return ranking;
}

}  // namespace wcdp
