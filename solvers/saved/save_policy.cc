#include "solvers/saved/save_policy.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "solvers/saved/demand_rule.h"

namespace wcdp {
namespace {

void SetNumber(const SampleMean& mean, SavedPolicy::Number* number) {
  const Figure figure = Report(mean);
  number->set_value(figure.value);
  number->set_standard_error(figure.standard_error());
  number->set_interval_low(figure.interval().low);
  number->set_interval_high(figure.interval().high);
  number->set_samples(figure.samples);
}

void SetLine(const Line& line, SavedPolicy::Number* number) {
  number->set_method(line.label);
  SetNumber(line.outcome.estimate, number);
  if (!line.outcome.note.empty()) number->set_note(line.outcome.note);
}

bool HasPolicy(const Line& line) {
  if (const auto* finite = std::get_if<FiniteSolution>(&line.solution))
    return !std::holds_alternative<std::monostate>(finite->policy);
  const auto* network = std::get_if<NetworkSolution>(&line.solution);
  return network != nullptr &&
         (network->start_policy != nullptr || network->pairs != nullptr);
}

// Each action has `width` numbers.
void SaveByAction(
    const Problem& problem, const Model& model, const ActionTables& numbers,
    int width,
    google::protobuf::RepeatedPtrField<SavedPolicy::ByPeriod>* saved) {
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    SavedPolicy::ByPeriod& table = *saved->Add();
    for (const Node node :
         model.Nodes(std::max<int>(numbers.stages(n), project.num_rows()))) {
      SavedPolicy::Period& period = *table.add_periods();
      for (int x = 0; x < project.num_states(); ++x) {
        for (int listed = 0;
             listed < problem.projects(n).states(x).actions_size(); ++listed) {
          const std::optional<int> action = project.FindAction(node, x, listed);
          for (int k = 0; k < width; ++k)
            period.add_values(action ? numbers.Row(n, node)[*action * width + k]
                                     : 0);
        }
      }
    }
  }
}

void SaveByPeriod(const ByNode<std::vector<double>>& table,
                  SavedPolicy::ByPeriod* saved) {
  for (const std::vector<double>& stage : table.stages)
    saved->add_periods()->mutable_values()->Add(stage.begin(), stage.end());
}

void SaveScores(const Problem& problem, const Model& model,
                const ActionTables& scores, const Multipliers& prices,
                SavedPolicy::Scores* saved) {
  SaveByAction(problem, model, scores, 1, saved->mutable_projects());
  SaveByPeriod(prices, saved->mutable_prices());
}

void SaveInteractions(const Problem& problem, const Model& model,
                      const QuadraticPolicy& policy,
                      SavedPolicy::Interactions* saved) {
  const QuadraticScores& rule = policy.rule();
  SaveScores(problem, model, rule.scores, policy.prices(),
             saved->mutable_scores());
  SaveByAction(problem, model, rule.loads, rule.factors(),
               saved->mutable_loads());
  SaveByPeriod(rule.weights, saved->mutable_weights());
}

void SaveDemand(const Problem& problem, const Model& model,
                const DemandValue& value, bool rollout,
                SavedPolicy::DemandRule* saved) {
  SaveDemandRule(value, rollout, saved);
  SaveScores(problem, model, value.scores, value.prices,
             saved->mutable_scores());
}

void SaveRoute(const Problem& problem, const Model& model,
               const RoutePolicy& policy, SavedPolicy::Route* saved) {
  for (const auto& [place, actions] : policy.route()) {
    const auto& [period, states] = place;
    SavedPolicy::Stop& stop = *saved->add_stops();
    if (model.horizon()) stop.set_period(period);
    stop.mutable_states()->Add(states.begin(), states.end());
    for (int c = 0; c < actions.size(); ++c)
      stop.add_actions(model.copy(c).stage(Node(period)).listed[actions[c]]);
  }
  SaveScores(problem, model, *policy.elsewhere().scores(),
             policy.elsewhere().prices(), saved->mutable_scores());
}

void SaveWindow(const FluidWindow& window, SavedPolicy::LpUpdate* saved) {
  saved->set_window(window.periods);
  saved->set_tail(window.tail);
  saved->set_anchored(window.anchored);
  for (const ByNode<std::vector<double>>& values : window.terminal_values)
    SaveByPeriod(values, saved->add_terminal_values());
}

void SaveCuts(const ValueCuts& cuts, SavedPolicy::Cuts* saved) {
  for (const std::vector<ValueCut>& own : cuts.by_node.stages) {
    auto& numbers = *saved->mutable_nodes()->add_periods()->mutable_values();
    for (const ValueCut& cut : own) {
      numbers.Add(cut.constant);
      numbers.Add(cut.prices.begin(), cut.prices.end());
      numbers.Add(cut.values.begin(), cut.values.end());
    }
  }
}

void SaveTable(const ActionTable& table, SavedPolicy::Table* saved) {
  for (const ByNode<std::vector<double>>& lists : table.balances)
    SaveByPeriod(lists, saved->add_balances());
  for (const std::vector<int>& actions : table.joint_actions)
    saved->add_joint_actions()->mutable_actions()->Add(actions.begin(),
                                                       actions.end());
  for (const std::vector<int>& choices : table.choices.stages)
    saved->add_periods()->mutable_choices()->Add(choices.begin(),
                                                 choices.end());
}

}  // namespace

absl::StatusOr<const Line*> ChoosePolicy(const Solution& solution,
                                         const std::string& label) {
  if (!label.empty()) {
    WCDP_ASSIGN_OR_RETURN(const Line* line, solution.Require(label));
    if (!HasPolicy(*line))
      return BadInput(label, " gives no policy that can be saved");
    return line;
  }
  for (const Line& line : solution.lines) {
    if (line.role == Role::kExact && HasPolicy(line)) return &line;
  }
  const Line* best = solution.Find(solution.best_policy);
  if (best != nullptr && HasPolicy(*best)) return best;
  // A policy that remembers or draws has no rule to save, so the next takes its
  // place.
  const auto assured = [&](const Line& line) {
    const Range interval = line.figure().interval();
    return solution.maximizes() ? interval.low : -interval.high;
  };
  best = nullptr;
  for (const Line& line : solution.lines) {
    if (line.role == Role::kPolicy && HasPolicy(line) &&
        (best == nullptr || assured(line) > assured(*best)))
      best = &line;
  }
  if (best != nullptr) return best;
  for (const Line& line : solution.lines) {
    if (HasPolicy(line))
      return absl::FailedPreconditionError(
          absl::StrCat("no policy is known to meet the constraints in every "
                       "period; to have one all the same, name it, such as ",
                       line.label));
  }
  return absl::FailedPreconditionError(
      solution.best_policy.empty()
          ? "no method gave a policy"
          : "no method gave a policy that can be saved");
}

SavedPolicy DescribePolicy(const Solution& solution, const Line& line) {
  SavedPolicy saved;
  saved.set_format_version(kFormatVersion);
  saved.set_method(line.role == Role::kExact ? "optimal_policy" : line.label);
  SavedPolicy::Bracket& bracket = *saved.mutable_bracket();
  if (solution.in_costs) bracket.set_in_costs(true);
  SetLine(line, bracket.mutable_policy());
  bracket.mutable_policy()->set_method(saved.method());
  for (const std::string& warning : solution.warnings)
    bracket.add_warnings(warning);
  if (solution.best_bound.empty()) return saved;
  SetLine(*solution.Find(solution.best_bound), bracket.mutable_bound());
  const std::vector<Finding> findings = solution.Findings();
  if (const Finding* policy = FindFinding(findings, line.label)) {
    const Gap gap = MeasureGap(
        *policy, *FindFinding(findings, solution.best_bound), nullptr);
    SetNumber(gap.distance, bracket.mutable_gap());
    if (gap.percent) SetNumber(*gap.percent, bracket.mutable_gap_percent());
  }
  return saved;
}

absl::StatusOr<SavedPolicy> SavePolicy(const Problem& problem,
                                       const Solution& solution,
                                       const std::string& label) {
  WCDP_ASSIGN_OR_RETURN(const Line* line, ChoosePolicy(solution, label));
  const auto& instance = std::get<FiniteInstance>(*solution.instance);
  const Model& model = instance.model();
  SavedPolicy saved = DescribePolicy(solution, *line);
  *saved.mutable_problem() = problem;
  if (model.lost_misfits()) saved.set_without_misfits(true);
  if (!instance.knapsack().quick_is_exact()) saved.set_marginal_search(true);
  if (model.reward_floor()) saved.set_reward_floor(*model.reward_floor());
  const FinitePolicy& policy = std::get<FiniteSolution>(line->solution).policy;
  if (const auto* scores =
          std::get_if<std::shared_ptr<const ScorePolicy>>(&policy)) {
    SaveScores(problem, model, *(*scores)->scores(), (*scores)->prices(),
               saved.mutable_scores());
  } else if (const auto* quadratic =
                 std::get_if<std::shared_ptr<const QuadraticPolicy>>(&policy)) {
    SaveInteractions(problem, model, **quadratic, saved.mutable_interactions());
  } else if (const auto* by_demand =
                 std::get_if<std::shared_ptr<const DemandPolicy>>(&policy)) {
    SaveDemand(problem, model, (*by_demand)->value(), /*rollout=*/false,
               saved.mutable_demand());
  } else if (const auto* ahead =
                 std::get_if<std::shared_ptr<const RolloutPolicy>>(&policy)) {
    SaveDemand(problem, model, (*ahead)->value(), /*rollout=*/true,
               saved.mutable_demand());
  } else if (const auto* counted =
                 std::get_if<std::shared_ptr<const CountTablePolicy>>(
                     &policy)) {
    SaveTable((*counted)->table(), saved.mutable_count_table());
  } else if (const auto* fluid =
                 std::get_if<std::shared_ptr<const LpUpdatePolicy>>(&policy)) {
    SaveWindow((*fluid)->window(), saved.mutable_lp_update());
  } else if (const auto* routed =
                 std::get_if<std::shared_ptr<const RoutePolicy>>(&policy)) {
    SaveRoute(problem, model, **routed, saved.mutable_route());
  } else if (const auto* reserving =
                 std::get_if<std::shared_ptr<const ReservingPolicy>>(&policy)) {
    const ScorePolicy& plain = (*reserving)->plain();
    saved.mutable_reserving()->set_cycle((*reserving)->cycle());
    SaveScores(problem, model, *plain.scores(), plain.prices(),
               saved.mutable_reserving()->mutable_scores());
  } else if (const auto* by_cuts =
                 std::get_if<std::shared_ptr<const CutPolicy>>(&policy)) {
    SaveCuts((*by_cuts)->cuts(), saved.mutable_cuts());
  } else {
    SaveTable(std::get<std::shared_ptr<const TablePolicy>>(policy)->table(),
              saved.mutable_table());
  }
  EscapeInvalidUtf8(&saved);
  return saved;
}

absl::StatusOr<SavedPolicy> SavePolicy(const Network& network,
                                       const Solution& solution,
                                       const std::string& label) {
  WCDP_ASSIGN_OR_RETURN(const Line* line, ChoosePolicy(solution, label));
  const auto& found = std::get<NetworkSolution>(line->solution);
  const NetworkModel& model =
      std::get<NetworkInstance>(*solution.instance).model();
  SavedPolicy saved = DescribePolicy(solution, *line);
  *saved.mutable_network() = network;
  if (found.pairs != nullptr) {
    for (int t = 0; t < model.periods(); ++t) {
      const auto first = found.pairs->splits().begin() + t * model.shares();
      saved.mutable_pair_prices()
          ->mutable_splits()
          ->add_periods()
          ->mutable_values()
          ->Add(first, first + model.shares());
    }
    return saved;
  }
  WCDP_RETURN_IF_ERROR(CheckCanBeSaved(found.solves));
  const std::unique_ptr<BidPricePolicy> policy = found.start_policy();
  WCDP_RETURN_IF_ERROR(policy->Resolve(0, model.capacities));
  for (int leg = 0; leg < model.legs(); ++leg) {
    SavedPolicy::ByPeriod& table = *saved.mutable_bid_prices()->add_legs();
    for (int t = 0; t < model.periods(); ++t) {
      SavedPolicy::Period& period = *table.add_periods();
      for (int seats = 1; seats <= model.capacities[leg]; ++seats)
        period.add_values(policy->Price(leg, t, seats));
    }
  }
  return saved;
}

absl::Status CheckCanBeSaved(int solves) {
  if (solves == 1) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat("solves is ", solves,
                   ", but only a policy that computes its bid prices once can "
                   "be saved; set it to 1"));
}

}  // namespace wcdp
