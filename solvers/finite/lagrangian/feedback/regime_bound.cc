#include "solvers/finite/lagrangian/feedback/regime_bound.h"

#include <algorithm>
#include <cmath>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/lagrangian/feedback/luck_charge.h"

namespace wcdp {
namespace {

// For each arc of a row with luck, and each regime.
constexpr double kChargeWork = 50;
// The steady values are settled once their shortfalls could add only this share
// of what luck is charged.
constexpr double kShortfallShare = 2e-3;
constexpr int kMostSettlingRounds = 6;

// One part's values.
class PartBound {
 public:
  PartBound(const PriceRegimes& regimes, const std::vector<RegimeLinks>& links,
            int part)
      : regimes_(regimes),
        model_(regimes.problem.model),
        links_(links),
        number_(part),
        part_(regimes.problem.parts[part]),
        first_steady_(regimes.FirstSteadyRow()),
        values_(links.size()),
        ratios_(links.size() - first_steady_) {}

  // Returns the most by which a Bellman step then raises a steady value. Exact
  // steps are dear, so between them each charge keeps its ratio to the standard
  // deviation.
  double Settle(const std::vector<Eigen::MatrixXd>& guess, int sweeps,
                double tolerance) {
    std::copy(guess.begin(), guess.end(), values_.begin() + first_steady_);
    for (int round = 1;; ++round) {
      const Change change = StepSteady(/*exact=*/true);
      if (change.most - change.least <= tolerance ||
          round == kMostSettlingRounds || sweeps <= 0 || TimeIsUp())
        return change.most;
      for (Change rough = change;
           rough.most - rough.least > tolerance / 2 && sweeps-- > 0;) {
        for (int s = 0; s < stepped_.size(); ++s) {
          // Not all the way, or a periodic chain would never settle.
          Eigen::MatrixXd& values = values_[first_steady_ + s];
          values.array() += 0.8 * ((stepped_[s] - values).array() - rough.most);
        }
        rough = StepSteady(/*exact=*/false);
      }
    }
  }

  // For a total reward. `raise` is added to the steady values.
  absl::Status SolveBackward(double raise) {
    for (int row = first_steady_; row < values_.size(); ++row)
      values_[row].array() += raise;
    for (int row = first_steady_ - 1; row >= 0; --row) {
      WCDP_RETURN_IF_ERROR(CheckOverdue());
      values_[row] = Step(row, /*exact=*/true, /*ratios=*/nullptr);
    }
    return absl::OkStatus();
  }

  // By signal and regime, for all its copies.
  Eigen::MatrixXd AtStart() const {
    Eigen::MatrixXd sums =
        Eigen::MatrixXd::Zero(regimes_.size, model_.num_signals());
    for (int s = 0; s < sums.cols(); ++s) {
      for (int x = 0; x < part_.Reached(0); ++x)
        sums.col(s) += part_.start[x] * values_[s].col(x);
    }
    return sums;
  }

  // Of the terms that make up its values, which tells how they may be rounded.
  double size() const { return size_; }

 private:
  struct Change {
    double least = HUGE_VAL, most = -HUGE_VAL;
  };

  Change StepSteady(bool exact) {
    Change change;
    stepped_.clear();
    for (int row = first_steady_; row < values_.size(); ++row) {
      const Eigen::MatrixXd rise =
          stepped_.emplace_back(
              Step(row, exact, &ratios_[row - first_steady_])) -
          values_[row];
      change = {std::min(change.least, rise.minCoeff()),
                std::max(change.most, rise.maxCoeff())};
    }
    return change;
  }

  // `ratios` is by regime and action. An exact step writes it, if it is given.
  Eigen::MatrixXd Step(int row, bool exact, Eigen::ArrayXXd* ratios) {
    const Node node = model_.signal().AtRow(row);
    const PriceRegimes::Layer& layer = regimes_.layers[row];
    const Stage& stage = part_.project.stage(node);
    const int size = regimes_.size;
    links_[row].LookAhead(part_, values_, &ahead_);
    Eigen::MatrixXd values =
        Eigen::MatrixXd::Constant(size, regimes_.States(part_, row), -HUGE_VAL);
    if (exact && ratios != nullptr)
      ratios->setZero(size, part_.project.num_actions());
    Eigen::ArrayXd value(size), next(2 * size), deviation(size);
    double work = 0;
    for (int x = 0; x < values.cols(); ++x) {
      for (const int a : part_.project.Actions(x)) {
        next.setZero();
        for (const auto [state, chance] : stage.Arcs(a))
          next += chance * ahead_.col(state).array();
        value = part_.rewards[node][a] + next.head(size);
        for (int l = 0; l < model_.num_constraints(); ++l)
          value -= stage.Usage(a)[l] * layer.deviations.col(l).array();
        const int arcs = stage.Arcs(a).size();
        work += size * (2 + arcs) + 20;
        if (arcs > 1 && ratios != nullptr) {
          deviation.setZero();
          for (const auto [state, chance] : stage.Arcs(a))
            deviation += chance * (ahead_.col(state).tail(size).array() -
                                   next.tail(size))
                                      .square();
          deviation = deviation.sqrt();
          if (!exact) value -= ratios->col(a) * deviation;
        }
        const LuckShares::Rule& rule = layer.shares.rule();
        const double share = std::min(
            rule.base[number_] + Dot(rule.slopes, stage.Usage(a)), 1.0);
        for (int k = 0; exact && arcs > 1 && k < size; ++k) {
          // A charge could only make it lose by more.
          if (ratios == nullptr && value[k] <= values(k, x)) continue;
          const double charge =
              LuckCharge(stage, a, &ahead_(size + k, 0), 2 * size, share,
                         FrequencyFor(layer.charges[k]));
          work += kChargeWork * arcs;
          value[k] -= charge;
          if (ratios != nullptr && deviation[k] > 0)
            (*ratios)(k, a) = std::min(charge / deviation[k], 1.0);
        }
        // A maximum would hide it.
        if (!value.allFinite()) size_ = HUGE_VAL;
        values.col(x) = values.col(x).cwiseMax(value.matrix());
      }
    }
    size_ = std::max({size_, values.cwiseAbs().maxCoeff(),
                      ahead_.cwiseAbs().maxCoeff(), layer.charges.maxCoeff()});
    CountWork(work + 0.2 * size * ahead_.size() * links_[row].links().size());
    return values;
  }

  const PriceRegimes& regimes_;
  const Model& model_;
  const std::vector<RegimeLinks>& links_;
  const int number_;
  const ShapedProblem::Part& part_;
  const int first_steady_;
  // By row.
  std::vector<Eigen::MatrixXd> values_;
  // By signal.
  std::vector<Eigen::MatrixXd> stepped_;
  std::vector<Eigen::ArrayXXd> ratios_;
  Eigen::MatrixXd ahead_;
  double size_ = 0;
};

// The most that a period's budgets earn by their tolerances.
double ToleratedIncome(const PriceRegimes& regimes) {
  const Model& model = regimes.problem.model;
  double most = 0;
  for (int row = 0; row < regimes.layers.size(); ++row) {
    const std::vector<double>& multipliers =
        regimes.problem.multipliers[model.signal().AtRow(row)];
    double income = 0;
    for (int l = 0; l < multipliers.size(); ++l)
      income += model.constraints()[l].tolerance *
                (regimes.layers[row].deviations.col(l).array() + multipliers[l])
                    .abs()
                    .maxCoeff();
    most = std::max(most, income);
  }
  return most;
}

}  // namespace

absl::StatusOr<double> BoundByRegimes(
    const PriceRegimes& regimes,
    absl::FunctionRef<const std::vector<Eigen::MatrixXd>&(int)> guess,
    int sweeps) {
  const ShapedProblem& problem = regimes.problem;
  const Model& model = problem.model;
  std::vector<RegimeLinks> links;
  links.reserve(regimes.layers.size());
  for (int row = 0; row < regimes.layers.size(); ++row)
    links.emplace_back(regimes, row);
  const double tolerance = kShortfallShare *
                           regimes.layers.back().charges.mean() /
                           model.num_copies();
  const int parts = static_cast<int>(problem.parts.size());
  std::vector<Eigen::MatrixXd> at_start(parts);
  std::vector<double> each_period(parts);
  WCDP_RETURN_IF_ERROR(TryParallelFor(parts, [&](int n) -> absl::Status {
    PartBound part(regimes, links, n);
    const double shortfall =
        model.horizon() ? 0 : part.Settle(guess(n), sweeps, tolerance);
    if (!problem.average()) {
      WCDP_RETURN_IF_ERROR(part.SolveBackward(
          model.horizon() ? 0 : shortfall / (1 - model.discount())));
      at_start[n] = part.AtStart();
    }
    each_period[n] =
        problem.parts[n].project.copies *
        ((problem.average() ? shortfall : 0) + 1e-12 * part.size());
    return absl::OkStatus();
  }));
  double bound = ToleratedIncome(regimes);
  for (const double more : each_period) bound += more;
  if (problem.average()) return bound;
  bound *= model.EffectivePeriods();
  for (int n = 1; n < parts; ++n) at_start[0] += at_start[n];
  for (const auto [node, chance] : model.signal().Starts())
    bound += chance * at_start[0].col(node.signal()).minCoeff();
  return bound;
}

double RegimeBoundWork(const ShapedProblem& problem, int size, int periods) {
  double arcs = 0;
  for (const ShapedProblem::Part& part : problem.parts) {
    for (int t = 0; t < periods; ++t)
      arcs += part.project.stages[0]
                  .first_next[part.project.first_action[part.Reached(t)]];
  }
  return kChargeWork / 2 * size * arcs * problem.model.num_signals();
}

}  // namespace wcdp
