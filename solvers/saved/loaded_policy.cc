#include "solvers/saved/loaded_policy.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "models/finite/model.h"
#include "models/network/network_model.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/core/listed_actions.h"
#include "solvers/finite/exact/counts/count_table_policy.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/exact/table_policy.h"
#include "solvers/finite/policies/demand/demand_policy.h"
#include "solvers/finite/policies/demand/rollout_policy.h"
#include "solvers/finite/policies/fitted/quadratic_policy.h"
#include "solvers/finite/policies/fluid/cut_policy.h"
#include "solvers/finite/policies/fluid/lp_update_policy.h"
#include "solvers/finite/policies/planned/route_policy.h"
#include "solvers/finite/policies/reserving/reserving_policy.h"
#include "solvers/finite/policies/score_policy.h"
#include "solvers/network/bid_price_policies.h"
#include "solvers/network/pair_values.h"
#include "solvers/saved/demand_rule.h"

namespace wcdp {
namespace {

absl::Status CheckLength(absl::string_view field, int length, int wanted) {
  if (length == wanted) return absl::OkStatus();
  return BadInput(field, " has length ", length, "; it must have ", wanted);
}

// Sums of a table's numbers must stay finite.
constexpr double kLargestTerm = 1e200;
// A cut's are also multiplied by usages and balances.
constexpr double kLargestCutNumber = 1e100;

absl::Status CheckTable(const SavedPolicy::ByPeriod& table, int width,
                        double largest = kLargestTerm) {
  if (table.periods().empty()) return BadInput("periods is empty");
  for (const SavedPolicy::Period& period : table.periods()) {
    WCDP_RETURN_IF_ERROR(CheckLength("values", period.values_size(), width));
    for (const double value : period.values()) {
      if (!(std::abs(value) < largest))
        return BadInput("values has ", value,
                        ", which is too large or no number");
    }
  }
  return absl::OkStatus();
}

const google::protobuf::RepeatedField<double>& InPeriod(
    const SavedPolicy::ByPeriod& table, int period) {
  return table.periods(std::min(period, table.periods_size() - 1)).values();
}

absl::Status CheckRows(const Model& model, int rows) {
  if (rows == 1 || rows % model.num_signals() == 0) return absl::OkStatus();
  return BadInput("periods has length ", rows,
                  "; it must be 1, or have an entry for each of the signal's ",
                  model.num_signals(), " states in each period");
}

// Appends one project's table, by the model's numbers for its actions.
absl::Status ReadProjectTable(const Model& model,
                              const Problem::Project& source,
                              const Project& project,
                              const SavedPolicy::ByPeriod& table, int width,
                              double largest, ActionTables* numbers) {
  std::vector<int> first_listed = {0};
  for (const Problem::State& state : source.states())
    first_listed.push_back(first_listed.back() + state.actions_size());
  WCDP_RETURN_IF_ERROR(CheckTable(table, first_listed.back() * width, largest));
  WCDP_RETURN_IF_ERROR(CheckRows(model, table.periods_size()));
  const int n = numbers->owners();
  numbers->Add(std::max<int>(table.periods_size(), project.num_rows()),
               project.num_actions() * width);
  for (const Node node : model.Nodes(numbers->stages(n))) {
    const double* const row =
        table.periods(node.RowOf(table.periods_size())).values().data();
    for (int x = 0; x < project.num_states(); ++x) {
      for (const int a : project.Actions(x)) {
        const int listed = first_listed[x] + project.stage(node).listed[a];
        std::copy_n(row + listed * width, width,
                    numbers->Row(n, node).data() + a * width);
      }
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<ByNode<std::vector<double>>> ReadBalances(
    const SavedPolicy::ByPeriod& lists) {
  if (lists.periods().empty()) return BadInput("periods is empty");
  ByNode<std::vector<double>> balances;
  for (const SavedPolicy::Period& period : lists.periods()) {
    const auto& values = period.values();
    if (values.empty() ||
        !absl::c_all_of(values,
                        [](double value) { return std::isfinite(value); }) ||
        !absl::c_is_sorted(values))
      return BadInput("values must have finite numbers, in rising order");
    balances.stages.emplace_back(values.begin(), values.end());
  }
  return balances;
}

class LoadedFinitePolicy : public LoadedPolicy {
 public:
  LoadedFinitePolicy(SavedPolicy saved, Model model)
      : LoadedPolicy(std::move(saved)),
        model_(std::move(model)),
        knapsack_(model_, this->saved().marginal_search()
                              ? Knapsack::Search::kMarginal
                              : Knapsack::Search::kRepair) {}

  absl::Status ReadRule() {
    if (saved().has_scores())
      return At("scores", ReadScoreRule(saved().scores()));
    if (saved().has_table()) return At("table", ReadTableRule(saved().table()));
    if (saved().has_interactions())
      return At("interactions", ReadInteractions(saved().interactions()));
    if (saved().has_demand()) return At("demand", ReadDemand(saved().demand()));
    if (saved().has_reserving())
      return At("reserving", ReadReserving(saved().reserving()));
    if (saved().has_count_table())
      return At("count_table", ReadCountTable(saved().count_table()));
    if (saved().has_cuts()) return At("cuts", ReadCuts(saved().cuts().nodes()));
    if ((model_.has_signal() || model_.carries_over()) &&
        (saved().has_lp_update() || saved().has_route()))
      return BadInput(
          "an lp_update or a route takes no signal, and no budget that carries "
          "over");
    if (saved().has_lp_update())
      return At("lp_update", ReadWindow(saved().lp_update()));
    if (saved().has_route()) return At("route", ReadRoute(saved().route()));
    return BadInput(
        "a policy for a problem needs scores, interactions, demand, a table, a "
        "count_table, an lp_update, a route, cuts or reserving");
  }

  bool needs_period() const override { return NeedsPeriod(model_, *policy_); }

  absl::StatusOr<Decision> ActIn(const Context& context,
                                 absl::Span<const int> states) const override {
    WCDP_ASSIGN_OR_RETURN(const std::vector<int> actions,
                          ListedActions(model_, *policy_, context, states));
    Decision decision;
    if (needs_period()) decision.set_period(context.period);
    for (int c = 0; c < states.size(); ++c) {
      decision.add_actions(actions[c]);
      decision.add_action_names(saved()
                                    .problem()
                                    .projects(model_.project_of(c))
                                    .states(states[c])
                                    .actions(actions[c])
                                    .name());
    }
    return decision;
  }

 private:
  // Each action has `width` numbers.
  absl::StatusOr<ActionTables> ReadByAction(
      const char* field,
      const google::protobuf::RepeatedPtrField<SavedPolicy::ByPeriod>& tables,
      int width, double largest = kLargestTerm) const {
    WCDP_RETURN_IF_ERROR(
        CheckLength(field, tables.size(), model_.num_projects()));
    ActionTables numbers;
    for (int n = 0; n < model_.num_projects(); ++n)
      WCDP_RETURN_IF_ERROR(
          At(Place(field, n, ""),
             ReadProjectTable(model_, saved().problem().projects(n),
                              model_.projects()[n], tables[n], width, largest,
                              &numbers)));
    return numbers;
  }

  absl::StatusOr<Multipliers> ReadPrices(
      const SavedPolicy::Scores& rule) const {
    WCDP_RETURN_IF_ERROR(
        At("prices", CheckTable(rule.prices(), model_.num_constraints())));
    WCDP_RETURN_IF_ERROR(
        At("prices", CheckRows(model_, rule.prices().periods_size())));
    Multipliers prices;
    for (const SavedPolicy::Period& period : rule.prices().periods()) {
      std::vector<double>& stage = prices.stages.emplace_back();
      for (const Constraint& constraint : model_.constraints())
        stage.push_back(
            constraint.ClampMultiplier(period.values(stage.size())));
    }
    return prices;
  }

  absl::StatusOr<std::unique_ptr<ScorePolicy>> ReadScores(
      const SavedPolicy::Scores& rule) const {
    WCDP_ASSIGN_OR_RETURN(ActionTables scores,
                          ReadByAction("projects", rule.projects(), 1));
    WCDP_ASSIGN_OR_RETURN(Multipliers prices, ReadPrices(rule));
    return std::make_unique<ScorePolicy>(model_, knapsack_, std::move(scores),
                                         std::move(prices), /*scale=*/1);
  }

  absl::Status ReadScoreRule(const SavedPolicy::Scores& rule) {
    WCDP_ASSIGN_OR_RETURN(policy_, ReadScores(rule));
    return absl::OkStatus();
  }

  absl::Status ReadReserving(const SavedPolicy::Reserving& rule) {
    WCDP_ASSIGN_OR_RETURN(std::unique_ptr<ScorePolicy> plain,
                          At("scores", ReadScores(rule.scores())));
    WCDP_ASSIGN_OR_RETURN(auto reserved,
                          ReservedModel::Create(model_, rule.cycle()));
    policy_ = std::make_unique<ReservingPolicy>(std::move(reserved),
                                                std::move(plain));
    return absl::OkStatus();
  }

  absl::Status ReadRoute(const SavedPolicy::Route& rule) {
    Route route;
    for (const SavedPolicy::Stop& stop : rule.stops()) {
      const int period = model_.horizon() ? stop.period() : 0;
      std::vector<int> states(stop.states().begin(), stop.states().end());
      std::vector<int> actions(states.size());
      WCDP_RETURN_IF_ERROR(model_.CheckStates(period, states));
      WCDP_RETURN_IF_ERROR(FindActions(model_, Node(period), states,
                                       stop.actions(),
                                       absl::MakeSpan(actions)));
      route[{period, std::move(states)}] = std::move(actions);
    }
    WCDP_ASSIGN_OR_RETURN(std::unique_ptr<ScorePolicy> elsewhere,
                          At("scores", ReadScores(rule.scores())));
    policy_ = std::make_unique<RoutePolicy>(model_, std::move(route),
                                            std::move(elsewhere));
    return absl::OkStatus();
  }

  absl::Status ReadInteractions(const SavedPolicy::Interactions& rule) {
    // A total has products of a weight and two loads.
    constexpr double kLargestFactor = 1e60;
    const auto& periods = rule.weights().periods();
    const int factors = periods.empty() ? 0 : periods[0].values_size();
    if (factors > QuadraticScores::kMostFactors)
      return BadInput("weights has ", factors, " factors; the limit is ",
                      QuadraticScores::kMostFactors);
    WCDP_RETURN_IF_ERROR(
        At("weights", CheckTable(rule.weights(), factors, kLargestFactor)));
    WCDP_RETURN_IF_ERROR(At("weights", CheckRows(model_, periods.size())));
    QuadraticScores read;
    for (const SavedPolicy::Period& period : periods)
      read.weights.stages.emplace_back(period.values().begin(),
                                       period.values().end());
    WCDP_ASSIGN_OR_RETURN(
        read.scores,
        At("scores", ReadByAction("projects", rule.scores().projects(), 1)));
    WCDP_ASSIGN_OR_RETURN(read.loads, ReadByAction("loads", rule.loads(),
                                                   factors, kLargestFactor));
    WCDP_ASSIGN_OR_RETURN(Multipliers prices,
                          At("scores", ReadPrices(rule.scores())));
    policy_ = std::make_unique<QuadraticPolicy>(
        model_, knapsack_, std::move(read), std::move(prices));
    return absl::OkStatus();
  }

  absl::Status ReadDemand(const SavedPolicy::DemandRule& rule) {
    WCDP_ASSIGN_OR_RETURN(DemandValue value, ReadDemandRule(model_, rule));
    WCDP_ASSIGN_OR_RETURN(
        value.scores,
        At("scores", ReadByAction("projects", rule.scores().projects(), 1)));
    WCDP_ASSIGN_OR_RETURN(value.prices,
                          At("scores", ReadPrices(rule.scores())));
    auto plain = std::make_unique<DemandPolicy>(
        model_, knapsack_,
        std::make_shared<const DemandValue>(std::move(value)));
    if (rule.rollout()) {
      policy_ = std::make_unique<RolloutPolicy>(knapsack_, std::move(plain));
    } else {
      policy_ = std::move(plain);
    }
    return absl::OkStatus();
  }

  absl::StatusOr<ActionTable> ReadActionTable(const SavedPolicy::Table& rule,
                                              double states) const {
    ActionTable table;
    WCDP_RETURN_IF_ERROR(
        CheckLength("balances", rule.balances_size(),
                    static_cast<int>(model_.carried().size())));
    for (const SavedPolicy::ByPeriod& lists : rule.balances()) {
      WCDP_ASSIGN_OR_RETURN(table.balances.emplace_back(),
                            At("balances", ReadBalances(lists)));
    }
    states *= table.CountBalances();
    WCDP_RETURN_IF_ERROR(
        CheckSize(states, 1e9, "choices in a period", "scores"));
    for (const SavedPolicy::JointAction& joint : rule.joint_actions()) {
      WCDP_RETURN_IF_ERROR(
          CheckLength("actions", joint.actions_size(), model_.num_copies()));
      table.joint_actions.emplace_back(joint.actions().begin(),
                                       joint.actions().end());
    }
    if (rule.periods().empty()) return BadInput("periods is empty");
    WCDP_RETURN_IF_ERROR(CheckRows(model_, rule.periods_size()));
    for (const SavedPolicy::Choices& period : rule.periods()) {
      WCDP_RETURN_IF_ERROR(CheckLength("choices", period.choices_size(),
                                       static_cast<int>(states)));
      for (const int choice : period.choices()) {
        if (choice < ActionTable::kNone || choice >= rule.joint_actions_size())
          return BadInput("choices has ", choice, "; it must be from -1 to ",
                          rule.joint_actions_size() - 1);
      }
      table.choices.stages.emplace_back(period.choices().begin(),
                                        period.choices().end());
    }
    return table;
  }

  absl::Status ReadTableRule(const SavedPolicy::Table& rule) {
    const Group whole = Group::Whole(model_);
    WCDP_RETURN_IF_ERROR(CheckJointStates(model_, whole, "scores"));
    WCDP_ASSIGN_OR_RETURN(
        ActionTable table,
        ReadActionTable(rule, CountJointStates(model_, whole)));
    policy_ = std::make_unique<TablePolicy>(model_, std::move(table));
    return absl::OkStatus();
  }

  absl::Status ReadCountTable(const SavedPolicy::Table& rule) {
    Classes classes = Classes::Merged(model_);
    const double states = CountSpreads(classes);
    WCDP_RETURN_IF_ERROR(CheckSize(states, 1e7, "counts", "scores"));
    WCDP_ASSIGN_OR_RETURN(ActionTable table, ReadActionTable(rule, states));
    policy_ = std::make_unique<CountTablePolicy>(std::move(classes),
                                                 std::move(table));
    return absl::OkStatus();
  }

  absl::Status ReadCuts(const SavedPolicy::ByPeriod& nodes) {
    if (!model_.horizon()) return BadInput("needs a horizon");
    WCDP_RETURN_IF_ERROR(CheckLength("periods", nodes.periods_size(),
                                     *model_.horizon() * model_.num_signals()));
    Classes classes = Classes::Merged(model_);
    const int prices = model_.num_constraints(),
              width = 1 + prices + classes.cells();
    auto cuts = std::make_shared<ValueCuts>();
    for (const SavedPolicy::Period& node : nodes.periods()) {
      const auto& numbers = node.values();
      if (numbers.empty() || numbers.size() % width != 0 ||
          !absl::c_all_of(numbers, [](double number) {
            return std::abs(number) < kLargestCutNumber;
          }))
        return BadInput("values must have ", width,
                        " finite numbers for each of one or more cuts");
      std::vector<ValueCut>& own = cuts->by_node.stages.emplace_back();
      for (auto cut = numbers.begin(); cut != numbers.end(); cut += width)
        own.push_back({*cut,
                       {cut + 1, cut + 1 + prices},
                       {cut + 1 + prices, cut + width}});
    }
    policy_ = std::make_unique<CutPolicy>(std::move(classes), knapsack_,
                                          std::move(cuts));
    return absl::OkStatus();
  }

  absl::Status ReadWindow(const SavedPolicy::LpUpdate& rule) {
    FluidWindow window{.periods = rule.window(),
                       .tail = rule.tail(),
                       .anchored = rule.anchored()};
    if (window.tail && model_.criterion() != Criterion::kDiscounted)
      return BadInput("tail needs ", NameOf(Criterion::kDiscounted));
    if (!rule.terminal_values().empty())
      WCDP_RETURN_IF_ERROR(CheckLength("terminal_values",
                                       rule.terminal_values_size(),
                                       model_.num_projects()));
    for (int n = 0; n < rule.terminal_values_size(); ++n) {
      const SavedPolicy::ByPeriod& table = rule.terminal_values(n);
      WCDP_RETURN_IF_ERROR(
          At(Place("terminal_values", n, ""),
             CheckTable(table, model_.projects()[n].num_states())));
      ByNode<std::vector<double>>& values =
          window.terminal_values.emplace_back();
      for (const SavedPolicy::Period& period : table.periods())
        values.stages.emplace_back(period.values().begin(),
                                   period.values().end());
    }
    Classes classes = Classes::Merged(model_);
    WCDP_RETURN_IF_ERROR(LpUpdatePolicy::CheckFits(classes, window));
    WCDP_ASSIGN_OR_RETURN(
        policy_, LpUpdatePolicy::Create(std::move(classes), std::move(window)));
    return absl::OkStatus();
  }

  const Model model_;
  const Knapsack knapsack_;
  std::unique_ptr<MarkovPolicy> policy_;
};

class LoadedNetworkPolicy : public LoadedPolicy {
 public:
  LoadedNetworkPolicy(SavedPolicy saved, NetworkModel model)
      : LoadedPolicy(std::move(saved)), model_(std::move(model)) {}

  absl::Status ReadRule() {
    if (saved().has_pair_prices())
      return At("pair_prices", ReadSplits(saved().pair_prices().splits()));
    const SavedPolicy::BidPrices& rule = saved().bid_prices();
    WCDP_RETURN_IF_ERROR(
        CheckLength("bid_prices: legs", rule.legs_size(), model_.legs()));
    for (int leg = 0; leg < model_.legs(); ++leg)
      WCDP_RETURN_IF_ERROR(
          At(Place("bid_prices: legs", leg, ""),
             CheckTable(rule.legs(leg), model_.capacities[leg])));
    return absl::OkStatus();
  }

  bool needs_period() const override { return true; }

  absl::StatusOr<Decision> ActIn(const Context& context,
                                 absl::Span<const int> seats) const override {
    if (context.signal || !context.balances.empty())
      return BadInput("a network has no signal and no balances");
    const int period = context.period;
    WCDP_RETURN_IF_ERROR(CheckPeriodWithin(period, model_.periods()));
    if (seats.size() != model_.legs())
      return BadInput("states has length ", seats.size(),
                      "; it must have the seats left on each of the ",
                      model_.legs(), " legs");
    Decision decision;
    decision.set_period(period);
    for (int leg = 0; leg < model_.legs(); ++leg) {
      if (seats[leg] < 0 || seats[leg] > model_.capacities[leg])
        return BadInput("states[", leg, "] is ", seats[leg],
                        "; the seats left on this leg must be from 0 to ",
                        model_.capacities[leg]);
      decision.add_bid_prices(seats[leg] == 0 || pairs_
                                  ? HUGE_VAL
                                  : InPeriod(saved().bid_prices().legs(leg),
                                             period)[seats[leg] - 1]);
    }
    if (pairs_)
      pairs_->Prices(
          period + 1, seats,
          {decision.mutable_bid_prices()->mutable_data(), seats.size()});
    for (int j = 0; j < model_.itineraries(); ++j) {
      const bool accepts = Accepts(model_, decision.bid_prices(), j);
      decision.add_actions(accepts ? 1 : 0);
      decision.add_action_names(accepts ? "accept" : "refuse");
    }
    return decision;
  }

 private:
  absl::Status ReadSplits(const SavedPolicy::ByPeriod& table) {
    // They are kept in single precision, relative to the fares.
    WCDP_RETURN_IF_ERROR(At(
        "splits",
        CheckTable(table, model_.shares(), 1e6 * model_.fare_sizes.largest)));
    std::vector<double> splits;
    for (int t = 0; t < model_.periods(); ++t)
      splits.insert(splits.end(), InPeriod(table, t).begin(),
                    InPeriod(table, t).end());
    WCDP_ASSIGN_OR_RETURN(
        PairValues values,
        PairValues::Create(model_, std::move(splits), HUGE_VAL));
    pairs_.emplace(std::move(values));
    return absl::OkStatus();
  }

  const NetworkModel model_;
  std::optional<PairValues> pairs_;
};

template <typename Loaded, typename ModelType>
absl::StatusOr<std::unique_ptr<LoadedPolicy>> LoadAs(SavedPolicy saved,
                                                     ModelType model) {
  auto loaded = std::make_unique<Loaded>(std::move(saved), std::move(model));
  WCDP_RETURN_IF_ERROR(loaded->ReadRule());
  return loaded;
}

}  // namespace

absl::StatusOr<std::unique_ptr<LoadedPolicy>> LoadedPolicy::Load(
    SavedPolicy saved) {
  WCDP_RETURN_IF_ERROR(CheckFormatVersion(saved.format_version()));
  if (saved.has_network()) {
    WCDP_ASSIGN_OR_RETURN(NetworkModel model,
                          At("network", NetworkModel::Create(saved.network())));
    return LoadAs<LoadedNetworkPolicy>(std::move(saved), std::move(model));
  }
  if (!saved.has_problem())
    return BadInput("a saved policy needs its problem or its network");
  WCDP_ASSIGN_OR_RETURN(Model model,
                        At("problem", Model::Create(saved.problem())));
  if (saved.without_misfits()) {
    WCDP_ASSIGN_OR_RETURN(model, At("without_misfits", model.WithoutMisfits()));
  }
  if (saved.has_reward_floor()) {
    if (!std::isfinite(saved.reward_floor()))
      return BadInput("reward_floor is ", saved.reward_floor(),
                      "; it must be finite");
    WCDP_ASSIGN_OR_RETURN(
        model,
        At("reward_floor", model.WithoutRewardsUpTo(saved.reward_floor())));
  }
  return LoadAs<LoadedFinitePolicy>(std::move(saved), std::move(model));
}

}  // namespace wcdp
