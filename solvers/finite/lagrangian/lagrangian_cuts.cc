#include "solvers/finite/lagrangian/lagrangian_cuts.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {
namespace {

// Projects share cuts in this many groups, which keeps the master LP small.
constexpr int kGroups = 16;
constexpr int kMostRounds = 600;
constexpr double kRelativeGap = 1e-11;

}  // namespace

// The value of a project's copies at the latest point, and their usage, which
// is minus the value's subgradient.
class CuttingPlanes::ProjectCut {
 public:
  ProjectCut(const Model& model, const Project& project, Weights weights,
             double scale)
      : model_(model),
        project_(project),
        weights_(weights),
        scale_(scale),
        priced_(model, project) {}

  double value() const { return value_; }
  const std::vector<double>& usage() const { return usage_; }

  void Move(const std::vector<double>& point, const Multipliers& multipliers) {
    // A policy that is optimal at two multipliers is optimal between them, so
    // the last rounds solve only the few projects near the margin.
    const bool single = point.size() == 1;
    if (single && low_ <= point[0] && point[0] <= high_) {
      value_ = free_value_ - point[0] * usage_[0];
      return;
    }
    const bool changed = priced_.Solve(multipliers) || usage_.empty();
    value_ = project_.copies *
             Dot(StartDistribution(project_, weights_),
                 priced_.values()[kFirstNode]) /
             scale_;
    if (changed) CountUsage(multipliers.size());
    if (!single) return;
    low_ = changed ? point[0] : std::min(low_, point[0]);
    high_ = changed ? point[0] : std::max(high_, point[0]);
    free_value_ = value_ + point[0] * usage_[0];
  }

 private:
  void CountUsage(int stages) {
    usage_.assign(stages * model_.num_constraints(), 0);
    const ByNode<std::vector<double>> visits = priced_.Visits(weights_);
    for (const Node node : model_.Nodes(stages)) {
      const Stage& stage = project_.stage(node);
      const std::vector<int>& policy = priced_.policy()[node];
      const std::vector<double>& own = visits[node];
      for (int x = 0; x < project_.num_states(); ++x) {
        if (own[x] == 0) continue;
        const auto used = stage.Usage(policy[x]);
        for (int l = 0; l < used.size(); ++l) {
          usage_[node.period() * used.size() + l] +=
              project_.copies * own[x] * used[l] /
              model_.constraints()[l].scale;
        }
      }
    }
  }

  const Model& model_;
  const Project& project_;
  const Weights weights_;
  const double scale_;
  PricedProject priced_;
  double value_ = 0;
  std::vector<double> usage_;
  // With one multiplier: where the policy is known to be optimal, and its value
  // at a multiplier of 0.
  double low_ = kInfinity;
  double high_ = -kInfinity;
  double free_value_ = 0;
};

CuttingPlanes::CuttingPlanes(const Model& model, int stages, Weights weights)
    : model_(model),
      stages_(stages),
      units_(model, stages),
      scale_(model.reward_scale()),
      groups_(std::min(kGroups, model.num_projects())),
      master_(units_, groups_) {
  for (const Project& project : model.projects())
    projects_.emplace_back(model, project, weights, scale_);
}

CuttingPlanes::~CuttingPlanes() = default;

absl::StatusOr<MultiplierFit> CuttingPlanes::Fit(double most_work,
                                                 const Multipliers& start) {
  const Limits limits;
  std::vector<double> first = units_.Scale(start);
  if (const double value = first == center_ ? best_ : AddCuts(first);
      value < best_ || center_.empty()) {
    center_ = std::move(first);
    best_ = value;
  }
  const double least = LeastValue(model_) / scale_;
  for (; rounds_ < kMostRounds && limits.work() < most_work && !TimeIsUp();
       ++rounds_) {
    master_.SetBox(center_, radius_);
    const absl::StatusOr<std::vector<double>> proposal = master_.Solve();
    if (!proposal.ok()) break;
    const std::vector<double>& point = *proposal;
    const double promised = best_ - master_.lowest();
    const double value = AddCuts(point);
    if (value < 2 * least)
      return absl::FailedPreconditionError("the bound falls without limit");
    const double gained = best_ - value;
    if (gained > 0) {
      center_ = point;
      best_ = value;
    }
    // The cuts are exact at a point that keeps its promise, up to the LP's
    // tolerance, so no further round could add to them.
    const double tolerance = kRelativeGap * (1 + std::abs(best_));
    if (promised <= tolerance ||
        (promised - gained <= 1e-8 && gained <= tolerance)) {
      if (radius_ >= 1)
        return MultiplierFit{units_.Unscale(center_), best_ * scale_};
      radius_ = 1;
    } else if (gained > promised / 2) {
      radius_ *= 2;
    } else if (gained < -promised) {
      radius_ /= 2;
    }
  }
  return MultiplierFit{units_.Unscale(center_), best_ * scale_,
                       TimeIsUp() ? TIME_LIMIT : ITERATION_LIMIT};
}

double CuttingPlanes::AddCuts(const std::vector<double>& point) {
  const Multipliers multipliers = units_.Unscale(point);
  const int size = static_cast<int>(point.size());
  std::vector<double> values(groups_);
  std::vector<std::vector<double>> usages(groups_, std::vector<double>(size));
  ParallelFor(groups_, [&](int group) {
    for (int n = group * model_.num_projects() / groups_;
         n < (group + 1) * model_.num_projects() / groups_; ++n) {
      projects_[n].Move(point, multipliers);
      values[group] += projects_[n].value();
      for (int i = 0; i < size; ++i)
        usages[group][i] += projects_[n].usage()[i];
    }
    units_.Accumulate(absl::MakeSpan(usages[group]));
  });
  // The budgets' tolerance is convex in the point too, and joins the first
  // cut.
  for (int i = 0; i < size; ++i) {
    const double tolerance = units_.weight(i) * units_.constraint(i).tolerance /
                             units_.constraint(i).scale;
    values[0] += std::abs(point[i]) * tolerance;
    usages[0][i] -= std::copysign(tolerance, point[i]);
  }
  double bound = Dot(point, units_.budgets());
  for (int group = 0; group < groups_; ++group) {
    master_.AddCut(group, values[group] + Dot(point, usages[group]),
                   usages[group]);
    bound += values[group];
  }
  return bound;
}

double CuttingPlanes::RoundWork(const Model& model, int stages) {
  double work = 0;
  for (const Project& project : model.projects())
    work += SweepWork(project.stages[0]) *
            (1.5 * stages + (model.horizon() ? 0 : 6));
  return work;
}

}  // namespace wcdp
