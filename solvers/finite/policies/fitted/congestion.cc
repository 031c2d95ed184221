#include "solvers/finite/policies/fitted/congestion.h"

#include <algorithm>
#include <array>

#include "solvers/common/limits.h"

namespace wcdp {

Congestion::Congestion(const Model& model) : phases(model) {
  Phase zero;
  for (const Project& project : model.projects())
    zero.own.emplace_back(project.num_states());
  zero.loads.resize(model.num_projects());
  by_phase.assign(phases.size(), zero);
}

double Congestion::At(const Model& model, Node node,
                      absl::Span<const int> states) const {
  const Phase& phase = in(node);
  CountWork(states.size() * (4.0 + phase.factors()));
  double total = phase.constant;
  std::array<double, QuadraticScores::kMostFactors> before = {}, pairs = {};
  for (int c = 0; c < states.size(); ++c) {
    const int n = model.project_of(c);
    total += phase.own[n][states[c]];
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
  if (!model.random_start())
    return At(model, kFirstNode, model.InitialStates());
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
  return means.At(model, kFirstNode, std::vector<int>(model.num_copies()));
}

QuadraticScores Congestion::Outlook(const Model& model) const {
  int factors = 0;
  for (const Phase& phase : by_phase)
    factors = std::max(factors, phase.factors());
  const int stages = model.horizon().value_or(1);
  QuadraticScores outlook{.weights = ByNode<std::vector<double>>(
                              stages, std::vector<double>(factors))};
  for (const Project& project : model.projects()) {
    outlook.scores.Add(stages, project.num_actions());
    outlook.loads.Add(stages, project.num_actions() * factors);
  }
  for (int t = 0; t < stages && t + 1 != model.horizon(); ++t) {
    const Node node(t);
    const Phase& next = in(Node(t + 1));
    for (int k = 0; k < next.factors(); ++k)
      outlook.weights.stages[t][k] = model.discount() * next.weights[k];
    for (int n = 0; n < model.num_projects(); ++n) {
      const Stage& stage = model.projects()[n].stage(node);
      CountWork(stage.probability.size() * (2.0 + factors));
      for (int a = 0; a < stage.reward.size(); ++a) {
        outlook.scores.Row(n, node)[a] =
            model.discount() * stage.Expect(a, next.own[n].data());
        ExpectRows(stage, a, next.loads[n], next.factors(),
                   outlook.loads.Row(n, node).data() + a * factors);
      }
    }
  }
  return outlook;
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
