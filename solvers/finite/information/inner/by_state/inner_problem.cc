#include "solvers/finite/information/inner/by_state/inner_problem.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact/exact.h"

namespace wcdp {
namespace {

// For one long scenario.
constexpr double kMostScenarioBytes = 4e9;

constexpr double kSinglePrecision = 1e-6;
constexpr double kMostPackedNumbers = 4e8;

}  // namespace

absl::StatusOr<Decomposition> Decomposition::Create(
    const Model& model, const SeparablePenalty& penalty,
    const std::vector<int>& kept, const HorizonRule& rule, bool pack) {
  const char* const instead =
      kept.empty() ? "lagrangian, or a truncation"
                   : "information_practical with no kept constraints";
  for (const int l : kept) {
    if (model.constraints()[l].carries_over())
      return absl::FailedPreconditionError(
          "kept_constraints does not take a budget that carries over");
  }
  Decomposition parts{model, penalty};
  for (int l = 0; l < model.num_constraints(); ++l) {
    if (std::find(kept.begin(), kept.end(), l) == kept.end())
      parts.priced.push_back(l);
  }
  std::map<PackedCopies::Shape, std::vector<int>> by_shape;
  for (Group& group : SplitIntoGroups(model, kept)) {
    const auto shape = pack && group.constraints.empty()
                           ? PackedCopies::ShapeOf(model.copy(group.copies[0]))
                           : std::nullopt;
    if (shape) {
      by_shape[*shape].push_back(group.copies[0]);
    } else {
      parts.groups.push_back(std::move(group));
    }
  }
  double numbers_left = kMostPackedNumbers;
  for (auto& [shape, copies] : by_shape) {
    const double numbers =
        PackedCopies::CountNumbers(model, penalty, copies, parts.priced.size());
    if (numbers > numbers_left) {
      for (const int c : copies) parts.groups.push_back({.copies = {c}});
      continue;
    }
    numbers_left -= numbers;
    for (const int c : copies) parts.packed_arcs += model.copy(c).num_actions();
    parts.packed.emplace_back(model, penalty, std::move(copies), parts.priced);
  }
  for (const Group& group : parts.groups) {
    WCDP_RETURN_IF_ERROR(CheckJointStates(model, group, instead));
    parts.group_arcs += group.constraints.empty()
                            ? model.copy(group.copies[0]).num_actions()
                            : CountJointActions(model, group);
  }
  const double periods = rule.LongPeriods(model);
  WCDP_RETURN_IF_ERROR(CheckSize(parts.group_arcs * periods,
                                 PathGraph::kMostArcs, "arcs in one scenario",
                                 instead));
  WCDP_RETURN_IF_ERROR(rule.CheckLength(model, instead));
  WCDP_RETURN_IF_ERROR(CheckSize(parts.PeriodBytes() * periods,
                                 kMostScenarioBytes, "bytes in one scenario",
                                 instead));
  return parts;
}

Decomposition Decomposition::With(SeparablePenalty other) const {
  auto own = std::make_unique<const SeparablePenalty>(std::move(other));
  Decomposition parts{model, *own, priced, groups, {}, group_arcs, packed_arcs};
  for (const PackedCopies& alike : packed)
    parts.packed.emplace_back(model, *own, alike.copies(), priced);
  parts.own_penalty = std::move(own);
  return parts;
}

double Decomposition::PeriodBytes() const {
  double bytes = PathGraph::kArcBytes * group_arcs;
  for (const PackedCopies& alike : packed) bytes += alike.PeriodBytes();
  return bytes;
}

InnerProblem::InnerProblem(const Decomposition& decomposition,
                           const Scenario& scenario)
    : decomposition_(decomposition), scenario_(scenario) {
  const Model& model = decomposition.model;
  const SeparablePenalty& penalty = decomposition.penalty;

  for (const Group& group : decomposition.groups) {
    graphs_.emplace_back(model, group, decomposition.priced,
                         decomposition.residual, scenario);
  }
  for (const PackedCopies& alike : decomposition.packed)
    searches_.emplace_back(&packed_.emplace_back(alike, scenario));
  for (int t = 0; t < scenario.periods(); ++t) {
    constant_ += scenario.weight(t) * penalty.Constant(scenario.node(t));
    for (const int l : decomposition.priced) {
      constraints_.push_back(&model.constraints()[l]);
      budgets_.push_back(model.constraints()[l].budget(scenario.node(t)));
      weights_.push_back(scenario.weight(t));
      start_.push_back(penalty.multipliers[scenario.node(t)][l]);
    }
  }
  const std::vector<int>& priced = decomposition.priced;
  for (int k = 0; k < priced.size(); ++k) {
    if (model.constraints()[priced[k]].carries_over())
      carried_
          .emplace_back(model, penalty, scenario, priced[k], k, priced.size())
          .Clamp(absl::MakeSpan(start_));
  }
}

double InnerProblem::SumOfGraphs(absl::Span<const double> prices,
                                 absl::Span<double> usage) {
  double value = constant_;
  for (int i = 0; i < size(); ++i)
    value +=
        weights_[i] * (prices[i] * budgets_[i] +
                       (constraint(i).carries_over()
                            ? 0
                            : std::abs(prices[i]) * constraint(i).tolerance));
  for (const CarriedPrices& carried : carried_)
    value += carried.ToleranceIncome(prices);
  for (PathGraph& graph : graphs_)
    value += graph.BestPath(scenario_, prices, usage);
  return value;
}

ConvexFunction::Slope InnerProblem::Probe(const std::vector<double>& prices,
                                          std::vector<double>* direction) {
  const absl::Span<double> usage = absl::MakeSpan(*direction);
  std::fill(usage.begin(), usage.end(), 0.0);
  CountWork(15.0 * size());
  Slope slope{SumOfGraphs(prices, usage), 0};
  for (PathSearch& search : searches_) slope.value += search.Sum(prices, usage);
  for (int i = 0; i < size(); ++i) {
    const double scale = constraint(i).scale;
    const double slack = budgets_[i] - usage[i];
    const bool met =
        std::abs(slack) <= kSinglePrecision * scale + constraint(i).tolerance;
    const bool blocked = prices[i] == 0 && !constraint(i).carries_over() &&
                         constraint(i).ClampMultiplier(-slack) == 0;
    // Without the period's weight, so that late prices move as fast as early
    // ones.
    (*direction)[i] = met || blocked ? 0 : slack / (scale * scale);
    if (!constraint(i).carries_over())
      slope.steepness += weights_[i] * slack * (*direction)[i];
  }
  for (const CarriedPrices& carried : carried_) {
    carried.Deflect(prices, absl::MakeSpan(*direction));
    for (int t = 0; t < scenario_.periods(); ++t) {
      const int i = carried.Place(t);
      const double slack = (*direction)[i] * constraint(i).scale;
      slope.steepness += weights_[i] * slack * slack;
    }
  }
  return slope;
}

void InnerProblem::Clamp(std::vector<double>* prices) const {
  for (int i = 0; i < size(); ++i) {
    if (!constraint(i).carries_over())
      (*prices)[i] = constraint(i).ClampMultiplier((*prices)[i]);
  }
  for (const CarriedPrices& carried : carried_)
    carried.Clamp(absl::MakeSpan(*prices));
}

double InnerProblem::Evaluate(absl::Span<const double> prices) {
  std::vector<double> usage(size());
  double value = SumOfGraphs(prices, absl::MakeSpan(usage));
  for (const PackedPaths& paths : packed_) value += paths.Evaluate(prices);
  return value;
}

absl::StatusOr<InnerProblem::LpSolution> InnerProblem::SolveLp() const {
  if (!packed_.empty())
    return absl::InternalError("the inner LP needs unpacked copies");
  const int priced = static_cast<int>(decomposition_.priced.size());
  LinearProgram lp(decomposition_.model.reward_scale());
  std::vector<std::vector<LinearProgram::Term>> budgets(size());
  for (const PathGraph& graph : graphs_) {
    std::vector<std::vector<LinearProgram::Term>> flows(
        graph.first_vertex(scenario_.periods()) + 1);
    for (int t = 0; t < scenario_.periods(); ++t) {
      for (int vertex = graph.first_vertex(t);
           vertex < graph.first_vertex(t + 1); ++vertex) {
        for (int a = graph.first_arc(vertex); a < graph.first_arc(vertex + 1);
             ++a) {
          const int column = lp.AddColumn(
              0, kInfinity, scenario_.weight(t) * graph.arc(a).residual);
          flows[vertex].push_back({column, 1});
          flows[graph.arc(a).head].push_back({column, -1});
          for (int k = 0; k < priced; ++k) {
            budgets[t * priced + k].push_back(
                {column, graph.Usage(a)[k] / constraint(k).scale});
          }
        }
        lp.AddRow(vertex == 0, vertex == 0, std::move(flows[vertex]));
      }
    }
  }
  // A column for each balance that a period leaves.
  for (const CarriedPrices& carried : carried_) {
    const Constraint& own = constraint(carried.Place(0));
    for (int t = 1; t <= scenario_.periods(); ++t) {
      const bool last = t == scenario_.periods();
      const int column = lp.AddColumn(
          -own.tolerance / own.scale, kInfinity,
          last ? 0 : -scenario_.weight(t) * carried.charge(t) * own.scale);
      budgets[carried.Place(t - 1)].push_back({column, 1});
      if (!last) budgets[carried.Place(t)].push_back({column, -1});
    }
  }
  std::vector<int> rows(size());
  for (int i = 0; i < size(); ++i) {
    const Constraint& own = constraint(i);
    const Node node = scenario_.node(i / priced);
    rows[i] = lp.AddRow(
        (own.carries_over() ? budgets_[i] : own.Floor(node)) / own.scale,
        (own.carries_over() ? budgets_[i] : own.Ceiling(node)) / own.scale,
        std::move(budgets[i]));
  }
  WCDP_RETURN_IF_ERROR(lp.Solve());
  LpSolution solution{constant_ + lp.objective(), start_};
  for (int i = 0; i < size(); ++i) {
    // A period whose weight has all but vanished keeps its starting price.
    if (weights_[i] < 1e-12) continue;
    solution.prices[i] = lp.dual(rows[i]) / constraint(i).scale / weights_[i];
  }
  Clamp(&solution.prices);
  return solution;
}

}  // namespace wcdp
