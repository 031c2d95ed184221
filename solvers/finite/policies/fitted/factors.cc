#include "solvers/finite/policies/fitted/factors.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "Eigen/Core"
#include "Eigen/Eigenvalues"
#include "models/common/magnitudes.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr int kMostResources = 6;
constexpr int kMostLookahead = 60;
constexpr int kDecays = 4;
// Of a component, where each description has variance 1.
constexpr double kLeastVariance = 1e-4;

// The constraints that can bind, the dearest first.
std::vector<int> DearestResources(const Model& model,
                                  const std::vector<double>& prices) {
  std::vector<int> resources;
  for (int l = 0; l < model.num_constraints(); ++l) {
    if (model.constraints()[l].can_bind) resources.push_back(l);
  }
  const auto worth = [&](int l) {
    return std::abs(prices[l]) * model.constraints()[l].scale;
  };
  std::stable_sort(resources.begin(), resources.end(),
                   [&](int l, int m) { return worth(l) > worth(m); });
  resources.resize(std::min<int>(resources.size(), kMostResources));
  return resources;
}

// How often one project was in each state in the sample, and took each action.
struct Frequencies {
  // By action: its share of its state's visits.
  std::vector<double> choice;
  // By state: its share of all visits.
  std::vector<double> presence;
};

// `counts` goes by action. One more visit takes the best action at the prices,
// which decides for a state that was never seen.
Frequencies FrequenciesOf(const Project& project, const Stage& stage,
                          absl::Span<const double> residuals,
                          const std::vector<double>& prices,
                          std::vector<double> counts) {
  Frequencies frequencies{std::move(counts)};
  const auto priced = [&](int a) {
    return std::pair<bool, double>(project.usable[a],
                                   residuals[a] - Dot(prices, stage.Usage(a)));
  };
  double all = 0;
  for (int x = 0; x < project.num_states(); ++x) {
    int best = project.first_action[x];
    double visits = 0;
    for (int a = best; a < project.first_action[x + 1]; ++a) {
      visits += frequencies.choice[a];
      if (priced(a) > priced(best)) best = a;
    }
    if (project.usable[best]) frequencies.choice[best] += 1;
    for (const int a : project.Actions(x)) frequencies.choice[a] /= visits + 1;
    frequencies.presence.push_back(visits);
    all += visits;
  }
  for (double& share : frequencies.presence) share /= all;
  return frequencies;
}

// By state: the usage of one resource over `periods` periods, discounted by
// `decay`.
Eigen::VectorXd UsageAhead(const Project& project, const Stage& stage,
                           const Frequencies& frequencies, int resource,
                           double unit, double decay, int periods) {
  Eigen::VectorXd ahead = Eigen::VectorXd::Zero(project.num_states());
  double weight = 1;
  for (int t = 0; t < periods && weight > 1e-3; ++t, weight *= decay) {
    CountWork(3.0 * stage.probability.size());
    const Eigen::VectorXd later = ahead;
    for (int x = 0; x < project.num_states(); ++x) {
      ahead[x] = 0;
      for (const int a : project.Actions(x)) {
        if (frequencies.choice[a] == 0) continue;
        ahead[x] +=
            frequencies.choice[a] * (Snap(stage.Usage(a)[resource] / unit) +
                                     decay * stage.Expect(a, later.data()));
      }
    }
  }
  return ahead;
}

// A column for each state, under one signal.
Eigen::MatrixXd DescribeStates(const Model& model,
                               const ScaledLagrangian& lagrangian, int n,
                               Node node, const std::vector<int>& resources,
                               const Frequencies& frequencies) {
  const Project& project = model.projects()[n];
  const int lookahead =
      model.horizon()
          ? std::min(*model.horizon() - node.period(), kMostLookahead)
          : kMostLookahead;
  const std::array<double, kDecays> decays = {0, 0.5, 0.8, model.discount()};
  Eigen::MatrixXd table(1 + resources.size() * kDecays, project.num_states());
  int row = 0;
  for (const int l : resources) {
    for (const double decay : decays)
      table.row(row++) =
          UsageAhead(project, project.stage(node), frequencies, l,
                     model.constraints()[l].scale, decay, lookahead);
  }
  for (int x = 0; x < project.num_states(); ++x)
    table(row, x) = lagrangian.values[n][node][x];
  return table;
}

// How often the sample met one signal, and by project and action what it did
// then.
struct SignalVisits {
  double share = 0;
  std::vector<std::vector<double>> counts;
};

std::vector<SignalVisits> CountVisits(const Model& model,
                                      const ExploredPaths& sample, int begin,
                                      int end) {
  std::vector<SignalVisits> signals(model.num_signals());
  for (SignalVisits& visits : signals) {
    for (const Project& project : model.projects())
      visits.counts.emplace_back(project.num_actions());
  }
  for (int t = begin; t < end; ++t) {
    for (int path = 0; path < sample.paths(); ++path) {
      SignalVisits& visits = signals[sample.node(path, t).signal()];
      ++visits.share;
      const absl::Span<const int> actions = sample.actions(path, t);
      for (int c = 0; c < actions.size(); ++c)
        ++visits.counts[model.project_of(c)][actions[c]];
    }
  }
  for (SignalVisits& visits : signals)
    visits.share /= 1.0 * (end - begin) * sample.paths();
  return signals;
}

// From descriptions with this covariance to factors: a column for each.
Eigen::MatrixXd Whitening(const Eigen::MatrixXd& covariance) {
  const Eigen::VectorXd inverse = covariance.diagonal().unaryExpr(
      [](double v) { return v > 1e-12 ? 1 / std::sqrt(v) : 0; });
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> components(
      inverse.asDiagonal() * covariance * inverse.asDiagonal());
  const int factors =
      std::min<int>((components.eigenvalues().array() > kLeastVariance).count(),
                    QuadraticScores::kMostFactors);
  return inverse.asDiagonal() * components.eigenvectors().rightCols(factors) *
         components.eigenvalues()
             .tail(factors)
             .cwiseSqrt()
             .cwiseInverse()
             .asDiagonal();
}

}  // namespace

Congestion::Phase FindFactors(const Model& model,
                              const ScaledLagrangian& lagrangian,
                              const ExploredPaths& sample, int begin, int end) {
  std::vector<SignalVisits> signals = CountVisits(model, sample, begin, end);
  const int period = (begin + end) / 2;
  std::vector<double> prices(model.num_constraints());
  for (int s = 0; s < signals.size(); ++s) {
    for (int l = 0; l < prices.size(); ++l)
      prices[l] +=
          signals[s].share * lagrangian.prices[model.signal().At(period, s)][l];
  }
  const std::vector<int> resources = DearestResources(model, prices);
  const int width = static_cast<int>(1 + resources.size() * kDecays);

  // By project: a column for each state.
  std::vector<Eigen::MatrixXd> descriptions;
  Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(width, width);
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    Eigen::MatrixXd& table = descriptions.emplace_back(
        Eigen::MatrixXd::Zero(width, project.num_states()));
    std::vector<double> presence(project.num_states());
    for (int s = 0; s < signals.size(); ++s) {
      if (signals[s].share == 0) continue;
      const Node node = model.signal().At(period, s);
      const Frequencies frequencies = FrequenciesOf(
          project, project.stage(node), lagrangian.residuals.Row(n, node),
          lagrangian.prices[node], std::move(signals[s].counts[n]));
      table += signals[s].share * DescribeStates(model, lagrangian, n, node,
                                                 resources, frequencies);
      for (int x = 0; x < project.num_states(); ++x)
        presence[x] += signals[s].share * frequencies.presence[x];
    }
    Eigen::VectorXd mean = Eigen::VectorXd::Zero(width);
    for (int x = 0; x < project.num_states(); ++x)
      mean += presence[x] * table.col(x);
    table.colwise() -= mean;
    for (int x = 0; x < project.num_states(); ++x)
      covariance += project.copies * presence[x] *
                    table.col(x).lazyProduct(table.col(x).transpose());
  }

  // A state that the sample never met can lie any distance out.
  constexpr double kFarthest = 30;
  const Eigen::MatrixXd whitening = Whitening(covariance);
  Congestion::Phase phase{.weights = std::vector<double>(whitening.cols())};
  for (const Eigen::MatrixXd& table : descriptions) {
    const Eigen::MatrixXd loads = whitening.transpose()
                                      .lazyProduct(table)
                                      .cwiseMax(-kFarthest)
                                      .cwiseMin(kFarthest);
    phase.own.emplace_back(table.cols());
    phase.loads.emplace_back(loads.data(), loads.data() + loads.size());
  }
  return phase;
}

}  // namespace wcdp
