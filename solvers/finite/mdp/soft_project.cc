#include "solvers/finite/mdp/soft_project.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/portable_math.h"
#include "solvers/common/limits.h"
#include "solvers/common/product_kernel.h"
#include "solvers/finite/core/distinct_rows.h"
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

// Adds vectors' products with themselves to a matrix's lower triangle, many at
// once.
class SumOfSquares {
 public:
  explicit SumOfSquares(Eigen::MatrixXd* sum)
      : sum_(*sum), waiting_(Eigen::MatrixXd::Zero(sum->rows(), kAtOnce)) {}

  // `tail` is a vector's last entries, and no shorter than the one before.
  void Add(double weight, const Eigen::VectorXd& tail) {
    rest_ = static_cast<int>(tail.size());
    waiting_.col(count_++).tail(rest_) = std::sqrt(weight) * tail;
    if (count_ == kAtOnce) Flush();
  }

  void Flush() {
    const int height = static_cast<int>(sum_.rows());
    CountWork(count_ * rest_ * (1 + 0.015 * rest_));
    AddLowerProduct(height - rest_, static_cast<int>(sum_.cols()), height,
                    std::exchange(count_, 0), waiting_.data(), waiting_.data(),
                    sum_.data(), height);
  }

 private:
  static constexpr int kAtOnce = 32;

  Eigen::MatrixXd& sum_;
  Eigen::MatrixXd waiting_;
  int count_ = 0, rest_ = 0;
};

}  // namespace

SoftProject::SoftProject(const Model& model, const Project& project,
                         int periods, Weights weights)
    : model_(model),
      project_(project),
      periods_(periods),
      start_(StartDistribution(project, weights)),
      chances_(periods, std::vector<double>(project.num_actions())),
      copies_(periods + 1, std::vector<double>(project.num_states())) {
  for (const Stage& stage : project.stages) {
    const DistinctRows::OfStage distinct = DistinctRows::Of(stage);
    SharedRows& shared = shared_.emplace_back();
    std::vector<int> sharers(distinct.size()), number(distinct.size(), -1);
    for (const int row : distinct.row_of) {
      if (++sharers[row] == 2 && stage.Arcs(distinct.actions[row]).size() > 2)
        number[row] = shared.count++;
    }
    for (const int row : distinct.row_of)
      shared.of_action.push_back(number[row]);
  }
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
    CountWork((1.0 * stage.next_state.size() + 12.0 * stage.reward.size()) *
              reached_[t] / start_.size());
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
  SumOfSquares squares(hessian);
  const int height = static_cast<int>(hessian->rows());
  // A column for each state, and for each row of transitions that actions
  // share.
  Eigen::MatrixXd now = Eigen::MatrixXd::Zero(height, project_.num_states());
  Eigen::MatrixXd later = now, by_row;
  for (int t = periods_ - 1; t >= 0; --t) {
    now.swap(later);
    const Stage& stage = project_.stage(Node(t));
    const SharedRows& shared = shared_[project_.StageIndex(Node(t))];
    if (by_row.cols() < shared.count) by_row.resize(height, shared.count);
    std::vector<bool> known(shared.count);
    // Earlier multipliers do not matter from now on.
    const int top = t * width / kWidestVector * kWidestVector,
              rest = height - top;
    Eigen::VectorXd usage(rest);
    double work = 0;
    const auto follow = [&](int a) {
      const int row = shared.of_action[a], first = stage.first_next[a],
                arcs = stage.first_next[a + 1] - first;
      double* const sum = row < 0 ? usage.data() : &by_row(top, row);
      if (row < 0 || !known[row]) {
        SumColumns(rest, arcs, stage.next_state.RowAt(first),
                   &stage.probability[first], &later(top, 0), height, sum);
        work += arcs * (1 + 0.05 * rest);
      }
      if (row >= 0) known[row] = true;
      usage = model_.discount() * Eigen::VectorXd::Map(sum, rest);
      for (int l = 0; l < width; ++l)
        usage[t * width + l - top] = Usage(stage, a, l);
      work += 20 + 0.5 * rest;
    };
    for (int i = 0; i < reached_[t]; ++i) {
      const int x = states_[i];
      if (copies_[t][x] == 0) continue;
      auto mean = now.col(x).tail(rest);
      // Welford's update, which takes one square fewer than there are actions.
      double before = 0;
      for (const int a : project_.Actions(x)) {
        const double chance = chances_[t][a];
        if (chance == 0) continue;
        follow(a);
        const double share = chance / (before + chance),
                     copies = copies_[t][x] * before * share;
        if (before == 0) {
          mean = usage;
        } else {
          usage -= mean;
          mean += share * usage;
          if (copies >= 1e-14) squares.Add(copies / temperature_, usage);
        }
        before += chance;
      }
    }
    CountWork(work);
  }
  squares.Flush();
}

}  // namespace wcdp
