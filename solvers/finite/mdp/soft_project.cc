#include "solvers/finite/mdp/soft_project.h"

#include <algorithm>
#include <cmath>

#include "absl/algorithm/container.h"
#include "models/common/portable_math.h"
#include "solvers/common/limits.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {
namespace {

// In temperatures. An action so far behind the best has no chance.
constexpr double kOutOfTheRunning = 30;

// Turns the values of a state's actions into their probabilities.
double SoftMaximum(double temperature, absl::Span<double> values) {
  const double best = *absl::c_max_element(values);
  double sum = 0;
  for (double& value : values) {
    const double behind = best - value;
    value = behind == 0 ? 1
            : behind >= kOutOfTheRunning * temperature
                ? 0
                : PortableExp(-behind / temperature);
    sum += value;
  }
  if (sum == 1) return best;
  for (double& value : values) value /= sum;
  return best + temperature * PortableLog(sum);
}

}  // namespace

SoftProject::SoftProject(const Model& model, const Project& project,
                         int periods, Weights weights)
    : model_(model),
      project_(project),
      periods_(periods),
      start_(StartDistribution(project, weights)),
      chances_(periods, std::vector<double>(project.num_actions())),
      copies_(periods + 1, std::vector<double>(project.num_states())) {
  std::vector<bool> listed(project.num_states());
  const auto list = [&](int x) {
    if (!listed[x]) states_.push_back(x);
    listed[x] = true;
  };
  for (int x = 0; x < start_.size(); ++x) {
    if (start_[x] > 0) list(x);
  }
  for (int t = 0; t < periods; ++t) {
    reached_.push_back(static_cast<int>(states_.size()));
    const Stage& stage = project.stage(Node(t));
    for (int i = 0; i < reached_[t]; ++i) {
      const int x = states_[i];
      for (int k = stage.first_next[project.first_action[x]];
           k < stage.first_next[project.first_action[x + 1]]; ++k)
        list(stage.next_state[k]);
    }
  }
}

double SoftProject::Solve(const Eigen::VectorXd& point, double temperature) {
  temperature_ = temperature;
  const int width = model_.num_constraints();
  const double per_reward = 1 / model_.reward_scale();
  std::vector<double> values(start_.size()), next(start_.size()), prices(width);
  for (int t = periods_ - 1; t >= 0; --t) {
    values.swap(next);
    const Stage& stage = project_.stage(Node(t));
    CountWork(4.0 * stage.next_state.size() * reached_[t] / start_.size());
    for (int l = 0; l < width; ++l)
      prices[l] = point[t * width + l] / model_.constraints()[l].scale;
    for (int i = 0; i < reached_[t]; ++i) {
      const int x = states_[i];
      const int first = project_.first_action[x];
      const int end = project_.first_action[x + 1];
      for (int a = first; a < end; ++a)
        chances_[t][a] = stage.reward[a] * per_reward -
                         Dot(prices, stage.Usage(a)) +
                         model_.discount() * stage.Expect(a, next.data());
      values[x] = SoftMaximum(
          temperature, absl::MakeSpan(chances_[t]).subspan(first, end - first));
    }
  }
  return project_.copies * Dot(start_, values);
}

double SoftProject::AddDerivatives(Eigen::VectorXd* gradient,
                                   Eigen::MatrixXd* hessian) {
  const double earned = FollowPolicy(gradient);
  AddCurvature(hessian);
  return earned;
}

double SoftProject::FollowPolicy(Eigen::VectorXd* gradient) {
  const int width = model_.num_constraints();
  for (int x = 0; x < start_.size(); ++x)
    copies_[0][x] = project_.copies * start_[x];
  double earned = 0;
  for (int t = 0; t < periods_; ++t) {
    const Stage& stage = project_.stage(Node(t));
    absl::c_fill(copies_[t + 1], 0);
    for (int i = 0; i < reached_[t]; ++i) {
      const int x = states_[i];
      for (const int a : project_.Actions(x)) {
        const double copies = copies_[t][x] * chances_[t][a];
        if (copies == 0) continue;
        earned += copies * stage.reward[a];
        for (int l = 0; l < width; ++l)
          (*gradient)[t * width + l] -= copies * Usage(stage, a, l);
        for (const Stage::Arc arc : stage.Arcs(a))
          copies_[t + 1][arc.state] +=
              model_.discount() * copies * arc.probability;
      }
    }
  }
  return earned / model_.reward_scale();
}

// An action's value falls with the multipliers by its usage from now on. The
// curvature is the covariance of that usage between the actions of a state,
// over the temperature, and summed over the copies' visits.
void SoftProject::AddCurvature(Eigen::MatrixXd* hessian) const {
  const int width = model_.num_constraints();
  const int size = periods_ * width;
  // A column for each state, and for each action of the present one.
  Eigen::MatrixXd now = Eigen::MatrixXd::Zero(size, project_.num_states());
  Eigen::MatrixXd later = now;
  Eigen::MatrixXd by_action(size, project_.MostActions());
  for (int t = periods_ - 1; t >= 0; --t) {
    now.swap(later);
    const Stage& stage = project_.stage(Node(t));
    const int rest = size - t * width;
    double work = 0;
    for (int i = 0; i < reached_[t]; ++i) {
      const int x = states_[i], first = project_.first_action[x];
      if (copies_[t][x] == 0) continue;
      auto mean = now.col(x).tail(rest);
      mean.setZero();
      for (int a = first; a < project_.first_action[x + 1]; ++a) {
        if (chances_[t][a] == 0) continue;
        auto usage = by_action.col(a - first).tail(rest);
        usage.setZero();
        for (const Stage::Arc arc : stage.Arcs(a))
          usage += model_.discount() * arc.probability *
                   later.col(arc.state).tail(rest);
        for (int l = 0; l < width; ++l) usage[l] = Usage(stage, a, l);
        mean += chances_[t][a] * usage;
        work += rest * (2.0 + stage.Arcs(a).size());
      }
      for (int a = first; a < project_.first_action[x + 1]; ++a) {
        const double copies = copies_[t][x] * chances_[t][a];
        if (copies < 1e-14 || chances_[t][a] == 1) continue;
        auto apart = by_action.col(a - first).tail(rest);
        apart -= mean;
        for (int j = 0; j < rest; ++j)
          hessian->col(size - rest + j).tail(rest - j) +=
              copies / temperature_ * apart[j] * apart.tail(rest - j);
        work += 0.5 * rest * rest;
      }
    }
    CountWork(work / 2);
  }
}

}  // namespace wcdp
