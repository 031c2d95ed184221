#include "solvers/finite/lagrangian/feedback/luck_shares.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "absl/algorithm/container.h"

namespace wcdp {

LuckShares::Gains& LuckShares::Gains::operator+=(const Gains& other) {
  for (int l = 0; l < above.size(); ++l) {
    above[l] += other.above[l];
    below[l] += other.below[l];
  }
  return *this;
}

LuckShares::LuckShares(const ShapedProblem& problem, Node node)
    : problem_(&problem) {
  const Model& model = problem.model;
  for (const ShapedProblem::Part& part : problem.classes()) {
    scales_.push_back(1.0 / part.project.copies);
    weights_.push_back(1.0 * part.project.copies / model.num_copies());
  }
  for (const bool above : {true, false}) {
    for (int l = 0; l < model.num_constraints(); ++l) {
      const Constraint& constraint = model.constraints()[l];
      double room = above ? constraint.Ceiling(node) : -constraint.Floor(node);
      double size = 0;
      for (const ShapedProblem::Part& part : problem.classes()) {
        const double end = above ? -part.least[l] : part.most[l];
        room += part.project.copies * end;
        size += part.project.copies * std::abs(end);
      }
      // A room that rounding could have made is none.
      const bool serves = std::isfinite(room) && room > 1e-4 * size;
      scales_.push_back(serves ? 1 / room : 0);
      weights_.push_back(serves ? 1.0 / model.num_constraints() : 0);
    }
  }
  SetRule();
}

void LuckShares::Shift(absl::Span<const double> by_class,
                       const Gains& by_usage) {
  constexpr double kStep = 0.2;
  // So that a pool can come back.
  constexpr double kLeastWeight = 1e-4;
  std::vector<double> gains(by_class.begin(), by_class.end());
  absl::c_copy(by_usage.above, std::back_inserter(gains));
  absl::c_copy(by_usage.below, std::back_inserter(gains));
  double mean = 0;
  for (int i = 0; i < gains.size(); ++i) {
    gains[i] = std::max(gains[i] * scales_[i], 0.0);
    mean += weights_[i] * gains[i];
  }
  if (!(mean > 0 && std::isfinite(mean))) return;
  for (int i = 0; i < gains.size(); ++i) {
    if (scales_[i] == 0) continue;
    weights_[i] *= 1 + kStep * (std::min(gains[i] / mean, 4.0) - 1);
    weights_[i] = std::max(weights_[i], kLeastWeight / gains.size());
  }
  SetRule();
}

void LuckShares::SetRule() {
  // A little under 1, for rounding.
  const double total = (1 + 1e-6) * absl::c_accumulate(weights_, 0.0);
  for (double& weight : weights_) weight /= total;
  const auto share = [&](size_t pool) {
    return weights_[pool] * scales_[pool];
  };
  const absl::Span<const ShapedProblem::Part> classes = problem_->classes();
  const size_t constraints = problem_->model.num_constraints();
  const size_t ceilings = classes.size(), floors = ceilings + constraints;
  rule_ = {};
  for (size_t l = 0; l < constraints; ++l)
    rule_.slopes.push_back(share(ceilings + l) - share(floors + l));
  for (size_t k = 0; k < classes.size(); ++k) {
    double& base = rule_.base.emplace_back(share(k));
    for (size_t l = 0; l < constraints; ++l)
      base += share(floors + l) * classes[k].most[l] -
              share(ceilings + l) * classes[k].least[l];
  }
  // The budgets have no luck.
  rule_.base.push_back(0);
}

}  // namespace wcdp
