#include "solvers/finite/policies/fitted/congestion.h"

#include <algorithm>
#include <array>

#include "solvers/common/limits.h"

namespace wcdp {

namespace {

// Over the signals that may follow a node; empty if the phase has none.
std::vector<double> MeanShift(const Model& model, Node node,
                              const Congestion::Phase& next) {
  if (next.shifts.empty()) return {};
  std::vector<double> mean(1 + next.factors());
  for (const auto [after, chance] : model.Successors(node)) {
    for (int k = 0; k < mean.size(); ++k)
      mean[k] += chance * next.shifts[after.signal()][k];
  }
  return mean;
}

}  // namespace

Congestion::Congestion(const Model& model) : phases(model) {
  Phase zero;
  for (const Project& project : model.projects())
    zero.own.emplace_back(project.num_states());
  zero.loads.resize(model.num_projects());
  by_phase.assign(phases.size(), zero);
}

double Congestion::Phase::Own(int project, int signal, int state) const {
  double sum = own[project][state];
  for (int k = 0; !shifts.empty() && k < factors(); ++k)
    sum += shifts[signal][1 + k] * Loads(project, state)[k];
  return sum;
}

double Congestion::At(const Model& model, Node node,
                      absl::Span<const int> states) const {
  const Phase& phase = in(node);
  CountWork(states.size() * (4.0 + phase.factors()));
  double total = phase.constant + phase.Shift(node.signal());
  std::array<double, QuadraticScores::kMostFactors> before = {}, pairs = {};
  for (int c = 0; c < states.size(); ++c) {
    const int n = model.project_of(c);
    total += phase.Own(n, node.signal(), states[c]);
    const double* const load = phase.Loads(n, states[c]);
    for (int k = 0; k < phase.factors(); ++k) {
      pairs[k] += before[k] * load[k];
      before[k] += load[k];
    }
  }
  for (int k = 0; k < phase.factors(); ++k)
    total += 2 * phase.weights[k] * pairs[k];
  return total;
}

double Congestion::AtStart(const Model& model) const {
  const auto over_signals = [&](const Congestion& congestion,
                                absl::Span<const int> states) {
    double mean = 0;
    for (const auto [node, chance] : model.signal().Starts())
      mean += chance * congestion.At(model, node, states);
    return mean;
  };
  if (!model.random_start()) return over_signals(*this, model.InitialStates());
  // Copies start independently, so each is as if in one state with its means.
  Congestion means = *this;
  Phase& phase = means.by_phase[phases.of(0)];
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    phase.own[n][0] = project.AtStart(in(kFirstNode).own[n]);
    phase.loads[n].assign(phase.factors(), 0);
    for (const auto [state, probability] : project.Starts()) {
      for (int k = 0; k < phase.factors(); ++k)
        phase.loads[n][k] += probability * in(kFirstNode).Loads(n, state)[k];
    }
  }
  return over_signals(means, std::vector<int>(model.num_copies()));
}

QuadraticScores Congestion::Outlook(const Model& model) const {
  int factors = 0;
  for (const Phase& phase : by_phase)
    factors = std::max(factors, phase.factors());
  const int stages = model.horizon().value_or(1) * model.num_signals();
  QuadraticScores outlook{.weights = ByNode<std::vector<double>>(
                              stages, std::vector<double>(factors))};
  for (const Project& project : model.projects()) {
    outlook.scores.Add(stages, project.num_actions());
    outlook.loads.Add(stages, project.num_actions() * factors);
  }
  for (const Node node : model.Nodes(stages)) {
    if (node.period() + 1 == model.horizon()) break;
    const Phase& next = by_phase[phases.of(node.period() + 1)];
    const std::vector<double> slopes = MeanShift(model, node, next);
    for (int k = 0; k < next.factors(); ++k)
      outlook.weights.at(node)[k] = model.discount() * next.weights[k];
    for (int n = 0; n < model.num_projects(); ++n) {
      const Stage& stage = model.projects()[n].stage(node);
      CountWork(stage.probability.size() * (2.0 + factors));
      const absl::Span<double> scores = outlook.scores.Row(n, node);
      double* loads = outlook.loads.Row(n, node).data();
      for (int a = 0; a < stage.reward.size(); ++a, loads += factors) {
        ExpectRows(stage, a, next.loads[n], next.factors(), loads);
        double own = stage.Expect(a, next.own[n].data());
        for (int k = 1; k < slopes.size(); ++k) own += slopes[k] * loads[k - 1];
        scores[a] = model.discount() * own;
      }
    }
  }
  return outlook;
}

double Congestion::ShiftAfter(const Model& model, Node node) const {
  if (!model.has_signal() || node.period() + 1 == model.horizon()) return 0;
  const Phase& next = by_phase[phases.of(node.period() + 1)];
  double mean = 0;
  for (const auto [after, chance] : model.Successors(node))
    mean += chance * next.Shift(after.signal());
  return model.discount() * mean;
}

void ExpectRows(const Stage& stage, int action, absl::Span<const double> table,
                int width, double* means) {
  std::fill_n(means, width, 0.0);
  for (const Stage::Arc arc : stage.Arcs(action)) {
    const double* const row = table.data() + arc.state * width;
    for (int k = 0; k < width; ++k) means[k] += arc.probability * row[k];
  }
}

}  // namespace wcdp
