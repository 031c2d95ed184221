#ifndef WCDP_SOLVERS_FINITE_CORE_SEPARABLE_VALUE_H_
#define WCDP_SOLVERS_FINITE_CORE_SEPARABLE_VALUE_H_

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "models/finite/flat_tables.h"
#include "models/finite/model.h"

namespace wcdp {

// A value for each node: see Node::RowOf.
template <typename T>
struct ByNode {
  ByNode() = default;
  explicit ByNode(int size, T value = T()) : stages(size, std::move(value)) {}

  int size() const { return static_cast<int>(stages.size()); }
  const T& operator[](Node node) const { return stages[node.RowOf(size())]; }

  T& at(Node node) { return stages[node.RowOf(size())]; }

  std::vector<T> stages;
};

// By state: the mean of a project's table over the nodes that follow one.
inline void MeanAfter(const Model& model, Node node,
                      const ByNode<std::vector<double>>& table,
                      std::vector<double>* mean) {
  mean->assign(table[node].size(), 0);
  for (const auto [next, probability] : model.Successors(node)) {
    for (int x = 0; x < mean->size(); ++x)
      (*mean)[x] += probability * table[next][x];
  }
}
inline double MeanAfter(const Model& model, Node node,
                        const ByNode<double>& table) {
  double mean = 0;
  for (const auto [next, probability] : model.Successors(node))
    mean += probability * table[next];
  return mean;
}

// From rows by period, with the signals' parts side by side, to rows by node.
template <typename T>
ByNode<std::vector<T>> SplitRows(const ByNode<std::vector<T>>& table,
                                 int signals) {
  ByNode<std::vector<T>> split;
  for (const std::vector<T>& row : table.stages) {
    const int width = static_cast<int>(row.size()) / signals;
    for (int s = 0; s < signals; ++s)
      split.stages.emplace_back(row.begin() + s * width,
                                row.begin() + (s + 1) * width);
  }
  return split;
}

// By node and constraint, in that period's own units of reward.
using Multipliers = ByNode<std::vector<double>>;

// What a unit that a constraint carries over from this node is worth at the
// next prices.
double NextPrice(const Model& model, const Multipliers& multipliers, Node node,
                 int constraint);

// By project, node and state.
using ProjectTables = std::vector<ByNode<std::vector<double>>>;

// H_t(x) = constant_t + sum over the copies of projects[n][t][x_n]. It must be
// 0 at a finite horizon.
struct SeparableValue {
  static SeparableValue Zero(const Model& model);

  double AtStart(const Model& model) const;
  // How far rounding may have moved that, and any estimate that is built on it.
  // It is 0 unless it could reach 1e-10 of the value, as when huge terms
  // cancel.
  double Rounding(const Model& model) const;
  double SafeBound(const Model& model) const {
    return AtStart(model) + Rounding(model);
  }

  ByNode<double> constant;
  ProjectTables projects;
};

// The residual e_t(x, a) = R + discount E[H_{t+1}] - H_t(x) of a separable H.
// Any policy is worth H(x_0) + E[sum of discount^t e_t], [10] of Ye, Zhu and
// Zhou.
struct SeparablePenalty {
  SeparablePenalty(const Model& model, const SeparableValue& value,
                   Multipliers multipliers, bool supersolution);

  // Adds to H the balances at the multipliers' prices. Each action then pays
  // the
  // next price for what it no longer leaves, and a multiplier is the rest of
  // its price: what this period's limit adds.
  void ValueBalances(const Model& model);

  // A copy's residuals, by action.
  absl::Span<const double> Of(const Model& model, int copy, Node node) const {
    return residuals.Row(path.empty() ? model.project_of(copy) : copy,
                         PlaceOf(node));
  }
  double Constant(Node node) const {
    double sum = constant[PlaceOf(node)];
    for (int i = 0;
         balance_charges.size() > 0 && i < balance_charges[node].size(); ++i)
      sum -= balance_charges[node][i] * node.balance(i);
    return sum;
  }
  // Where the two tables hold a node's numbers.
  Node PlaceOf(Node node) const {
    return path.empty() ? node : Node(node.period());
  }

  double start_value;
  // See SeparableValue::Rounding. A bound adds it, and a policy's value takes
  // it off.
  double rounding;
  // e_t = constant_t + the sum of the copies' residuals.
  ByNode<double> constant;
  ActionTables residuals;
  // Prices of the constraints, from which searches start.
  Multipliers multipliers;
  // By balance: how fast e falls with it. Empty unless H values them.
  ByNode<std::vector<double>> balance_charges;
  // Whether e <= 0 for every feasible action.
  bool supersolution;
  // If not empty, it is made for one scenario, which meets these nodes. Its
  // constant and residuals then go by period, and each copy has its own.
  std::vector<Node> path;
};

inline double Dot(absl::Span<const double> a, absl::Span<const double> b) {
  double sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

// No policy is worth less than this, which is below 0.
double LeastValue(const Model& model);

// The actions of all projects, or of all copies.
double CountActions(const Model& model, bool with_copies);

// Each action's reward, by project. As scores they give the myopic policy.
ActionTables RewardScores(const Model& model);

// A huge gain and a huge loss may cancel, between periods or between copies,
// and leave a small `value` that holds the rounding of both. This is the most
// that it can be off for that reason, or 0 if that is below 1e-7 of it.
double CancellationError(const Model& model, double value);

// The error of an exact method that rounding leaves so far in doubt.
absl::Status NotExact(double value, double doubt);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_SEPARABLE_VALUE_H_
