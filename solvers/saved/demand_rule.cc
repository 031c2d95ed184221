#include "solvers/saved/demand_rule.h"

#include <cmath>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "absl/types/span.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

using Tables = std::vector<std::shared_ptr<const LoadTables>>;

// A score has products of three such numbers.
constexpr double kLargestNumber = 1e30;

template <typename Numbers>
absl::Status CheckNumbers(absl::string_view field, const Numbers& numbers,
                          size_t wanted) {
  if (numbers.size() != wanted)
    return BadInput(field, " has length ", numbers.size(), "; it must have ",
                    wanted);
  for (const double number : numbers) {
    if (!(std::abs(number) < kLargestNumber))
      return BadInput(field, " has ", number,
                      ", which is too large or no number");
  }
  return absl::OkStatus();
}

size_t StatesOfAllProjects(const Model& model) {
  size_t states = 0;
  for (const Project& project : model.projects())
    states += project.num_states();
  return states;
}

absl::StatusOr<std::shared_ptr<const LoadTables>> ReadTable(
    const Model& model, const SavedPolicy::DemandRule::Table& table) {
  WCDP_RETURN_IF_ERROR(CheckNumbers("values", table.values(),
                                    StatesOfAllProjects(model) * kLoads));
  LoadTables read;
  const float* next = table.values().data();
  for (const Project& project : model.projects()) {
    for (Loads& own : read.emplace_back(project.num_states())) {
      own = Loads::Map(next);
      next += kLoads;
    }
  }
  return std::make_shared<const LoadTables>(std::move(read));
}

absl::StatusOr<DemandValue::Period> ReadPeriod(
    const Model& model, const Tables& tables, bool rollout,
    const SavedPolicy::DemandRule::Period& period) {
  for (const int table : {period.loads(), period.slopes()}) {
    if (table < 0 || table >= tables.size())
      return BadInput("loads and slopes must be places among the ",
                      tables.size(), " tables, and one is ", table);
  }
  const size_t by_signal = size_t{kLoads} * model.num_signals();
  WCDP_RETURN_IF_ERROR(CheckNumbers("centres", period.centres(), by_signal));
  WCDP_RETURN_IF_ERROR(CheckNumbers("drifts", period.drifts(), by_signal));
  WCDP_RETURN_IF_ERROR(
      CheckNumbers("carry", period.carry(), size_t{kLoads} * kLoads));
  DemandValue::Period read;
  read.loads = tables[period.loads()];
  read.slopes = tables[period.slopes()];
  for (size_t first = 0; first < by_signal; first += kLoads) {
    read.centres.emplace_back(Demand::Map(period.centres().data() + first));
    read.drifts.emplace_back(Demand::Map(period.drifts().data() + first));
  }
  read.carry = decltype(read.carry)::Map(period.carry().data());
  if (!rollout) return read;
  WCDP_RETURN_IF_ERROR(
      CheckNumbers("offsets", period.offsets(), StatesOfAllProjects(model)));
  auto next = period.offsets().begin();
  for (const Project& project : model.projects()) {
    read.offsets.emplace_back(next, next + project.num_states());
    next += project.num_states();
  }
  return read;
}

}  // namespace

void SaveDemandRule(const DemandValue& value, bool rollout,
                    SavedPolicy::DemandRule* rule) {
  if (rollout) rule->set_rollout(true);
  rule->set_discount(value.discount);
  std::map<const LoadTables*, int> places;
  const auto place = [&](const LoadTables& table) {
    const auto [known, added] = places.try_emplace(&table, rule->tables_size());
    if (!added) return known->second;
    auto& numbers = *rule->add_tables()->mutable_values();
    for (const std::vector<Loads>& project : table) {
      for (const Loads& own : project)
        numbers.Add(own.data(), own.data() + kLoads);
    }
    return known->second;
  };
  for (const DemandValue::Period& period : value.periods) {
    SavedPolicy::DemandRule::Period& saved = *rule->add_periods();
    saved.set_loads(place(*period.loads));
    saved.set_slopes(place(*period.slopes));
    for (const Demand& centre : period.centres)
      saved.mutable_centres()->Add(centre.data(), centre.data() + kLoads);
    for (const Demand& drift : period.drifts)
      saved.mutable_drifts()->Add(drift.data(), drift.data() + kLoads);
    saved.mutable_carry()->Add(period.carry.data(),
                               period.carry.data() + period.carry.size());
    if (!rollout) continue;
    for (const std::vector<double>& own : period.offsets)
      saved.mutable_offsets()->Add(own.begin(), own.end());
  }
}

absl::StatusOr<DemandValue> ReadDemandRule(
    const Model& model, const SavedPolicy::DemandRule& rule) {
  if (model.carries_over())
    return BadInput("takes no budget that carries over");
  if (!(rule.discount() >= 0 && rule.discount() <= 1))
    return BadInput("discount is ", rule.discount(),
                    "; it must be from 0 to 1");
  if (rule.periods().empty()) return BadInput("periods is empty");
  Tables tables;
  for (int i = 0; i < rule.tables_size(); ++i) {
    WCDP_ASSIGN_OR_RETURN(
        tables.emplace_back(),
        At(Place("tables", i, ""), ReadTable(model, rule.tables(i))));
  }
  DemandValue value{rule.discount()};
  for (int t = 0; t < rule.periods_size(); ++t) {
    WCDP_ASSIGN_OR_RETURN(
        DemandValue::Period period,
        At(Place("periods", t, ""),
           ReadPeriod(model, tables, rule.rollout(), rule.periods(t))));
    value.periods.push_back(std::move(period));
  }
  return value;
}

}  // namespace wcdp
