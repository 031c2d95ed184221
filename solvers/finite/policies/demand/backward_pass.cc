#include "solvers/finite/policies/demand/backward_pass.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/policies/demand/demand_policy.h"
#include "solvers/finite/policies/demand/period_sample.h"
#include "solvers/finite/policies/demand/usage_profile.h"

namespace wcdp {
namespace {

using Period = DemandValue::Period;

// Prices that vary less than this share of the most variable one do not matter
// to the loads, and at most so many do.
constexpr double kLeastPriceVariance = 1e-4;
constexpr int kMostLoaded = 2 * kLoads;
// The steady value is the mean over this share of its periods. The others let
// it settle.
constexpr double kSettledShare = 0.6;
// For each period from the nearer end, a run of periods may be so much longer.
constexpr double kRunGrowth = 0.4;

// The mean of some periods' values, which have the same loads.
class MeanValue {
 public:
  void Add(const Period& period) {
    if (++count_ == 1) {
      mean_ = period;
      slopes_ = *period.slopes;
      return;
    }
    mean_.carry += (period.carry - mean_.carry) / count_;
    for (int n = 0; n < slopes_.size(); ++n) {
      CountWork(8.0 * slopes_[n].size());
      mean_.spreads[n] += (period.spreads[n] - mean_.spreads[n]) / count_;
      for (int x = 0; x < slopes_[n].size(); ++x) {
        slopes_[n][x] += ((*period.slopes)[n][x] - slopes_[n][x]) /
                         static_cast<float>(count_);
        mean_.offsets[n][x] +=
            (period.offsets[n][x] - mean_.offsets[n][x]) / count_;
      }
    }
  }

  Period Take() && {
    mean_.slopes = std::make_shared<const LoadTables>(std::move(slopes_));
    return std::move(mean_);
  }

 private:
  int count_ = 0;
  Period mean_;
  LoadTables slopes_;
};

// Adds the rows of so many periods.
void AddScores(const Model& model, int periods, DemandValue* value) {
  for (const Project& project : model.projects())
    value->scores.Add(periods * model.num_signals(), project.num_actions());
}

// Sets the scores of one period's nodes, given the next period's value.
void SetScores(const Model& model, const DistinctRows& rows,
               const ScaledLagrangian& lagrangian, int period,
               const Period* next, DemandValue* value) {
  ParallelFor(model.num_projects(), [&](int n) {
    const Project& project = model.projects()[n];
    std::vector<double> ahead;
    for (int s = 0; s < model.num_signals(); ++s) {
      const Node node = model.signal().At(period, s);
      const Stage& stage = project.stage(node);
      const DistinctRows::OfStage& own = rows.of(n, node);
      CountWork(20.0 * project.num_actions() + 8.0 * stage.next_state.size());
      ahead.assign(own.size(), 0);
      for (int row = 0; next != nullptr && row < own.size(); ++row) {
        const std::vector<Loads>& loads = (*next->loads)[n];
        const Demand mean = ExpectLoads(stage, own.actions[row], loads);
        // A copy's own luck moves the demand against it. Half of that is its
        // loss, and the rest only passes between the copies.
        for (const Stage::Arc arc : stage.Arcs(own.actions[row]))
          ahead[row] +=
              arc.probability *
              next->Worth(n, arc.state,
                          (loads[arc.state].cast<double>() - mean) / 2);
      }
      const absl::Span<double> scores = value->scores.Row(n, node);
      const absl::Span<const double> residuals =
          lagrangian.residuals.Row(n, node);
      for (int a = 0; a < scores.size(); ++a)
        scores[a] = residuals[a] + model.discount() * ahead[own.row_of[a]];
      for (const auto [a, better] : lagrangian.HopelessActions(model, n, node))
        scores[a] =
            std::min(scores[a], scores[better] - 3 * DemandPolicy::kMostShift);
    }
  });
}

class BackwardPass {
 public:
  BackwardPass(const Knapsack& knapsack, const DistinctRows& rows,
               const ScaledLagrangian& lagrangian, const ExploredPaths& paths,
               int steady_from, bool lumps)
      : model_(knapsack.model()),
        rows_(rows),
        lagrangian_(lagrangian),
        paths_(paths),
        steady_from_(steady_from),
        sample_(knapsack, rows, paths, lumps),
        profile_(model_),
        variances_(model_.num_constraints()) {
    value_.periods.resize(model_.horizon().value_or(steady_from + 1));
    value_.discount = model_.discount();
    value_.prices = lagrangian.prices;
    AddScores(model_, value_.periods.size(), &value_);
  }

  absl::StatusOr<std::shared_ptr<const DemandValue>> Run(
      const Period& tail) && {
    if (!model_.horizon()) WCDP_RETURN_IF_ERROR(FitSteady(tail));
    for (int end = steady_from_; end > 0;) {
      // Values change fastest near the start, and near a finite horizon.
      const int distance =
          model_.horizon() ? std::min(end, steady_from_ - end) : end;
      const int length = static_cast<int>(kRunGrowth * distance);
      const int begin = end - std::clamp(length, 1, end);
      WCDP_RETURN_IF_ERROR(FitRun(begin, end));
      end = begin;
    }
    return std::make_shared<const DemandValue>(std::move(value_));
  }

 private:
  absl::Status Clear(int period, const Period* next) {
    SetScores(model_, rows_, lagrangian_, period, next, &value_);
    WCDP_RETURN_IF_ERROR(sample_.Clear(period, value_, next));
    const std::vector<double> own = sample_.PriceVariances();
    for (int l = 0; l < own.size(); ++l)
      variances_[l] = (variances_[l] + own[l]) / 2;
    return absl::OkStatus();
  }

  // A resource matters as much as its price varies.
  std::vector<double> Weights() const {
    std::vector<double> sorted = variances_, weights;
    std::ranges::sort(sorted, std::greater<>());
    for (const double variance : variances_) {
      const bool matters =
          variance > kLeastPriceVariance * sorted[0] &&
          (sorted.size() <= kMostLoaded || variance > sorted[kMostLoaded]);
      weights.push_back(matters ? std::sqrt(variance) : 0);
    }
    return weights;
  }

  void FindPresence(int begin, int end) {
    presence_.clear();
    for (const Project& project : model_.projects())
      presence_.emplace_back(project.num_states());
    const double visits = 1.0 * (end - begin) * paths_.paths();
    CountWork(3 * visits * model_.num_copies());
    for (int t = begin; t < end; ++t) {
      for (int path = 0; path < paths_.paths(); ++path) {
        const absl::Span<const int> states = paths_.states(path, t);
        for (int c = 0; c < states.size(); ++c)
          ++presence_[model_.project_of(c)][states[c]];
      }
    }
    for (int n = 0; n < presence_.size(); ++n) {
      for (double& share : presence_[n])
        share /= visits * model_.projects()[n].copies;
    }
  }

  void Centre(int begin, int end, Period* fit) const {
    fit->centres.assign(model_.num_signals(), Demand::Zero());
    SignalMeans sums(model_.num_signals());
    for (int t = begin; t < end; ++t) {
      for (int path = 0; path < paths_.paths(); ++path)
        sums.Add(paths_.node(path, t).signal(),
                 fit->At(model_, 0, paths_.states(path, t)));
    }
    fit->centres = sums.Means();
  }

  // Its loads serve the earlier periods too.
  absl::Status FitSteady(Period next) {
    const int end = paths_.periods();
    FindPresence(0, end);
    Period fit;
    MeanValue mean;
    SignalMeans drifts(model_.num_signals()), unsettled = drifts;
    for (int t = end - 1; t >= steady_from_; --t) {
      WCDP_RETURN_IF_ERROR(Clear(t, &next));
      if (t == end - 1) {
        std::vector<double> weights = Weights();
        // Prices may still vary in the earlier periods.
        if (std::ranges::count(weights, 0) == weights.size())
          std::fill_n(weights.begin(),
                      std::min<int>(weights.size(), kMostLoaded), 1);
        for (int ahead = steady_from_; ahead < end; ++ahead)
          profile_.Prepend(paths_.node(0, ahead), sample_.choices(), weights,
                           presence_);
        fit.loads = profile_.ToLoads();
        Centre(steady_from_, end, &fit);
      }
      const bool settled =
          t - steady_from_ < kSettledShare * (end - 1 - steady_from_);
      sample_.Regress(presence_, &fit, settled ? &drifts : &unsettled);
      if (settled) mean.Add(fit);
      next = fit;
    }
    Period& steady = value_.periods.back() = std::move(mean).Take();
    steady.drifts = drifts.Means();
    SetScores(model_, rows_, lagrangian_, steady_from_, &steady, &value_);
    return absl::OkStatus();
  }

  // These periods share their loads and slopes.
  absl::Status FitRun(int begin, int end) {
    if (model_.horizon()) FindPresence(begin, end);
    MeanValue mean;
    for (int t = end - 1; t >= begin; --t) {
      WCDP_RETURN_IF_ERROR(Clear(t, value_.after(model_, t)));
      if (model_.horizon())
        profile_.Prepend(paths_.node(0, t), sample_.choices(), Weights(),
                         presence_);
      Period& fit = value_.periods[t];
      fit.loads = model_.horizon() && t == end - 1
                      ? profile_.ToLoads()
                      : value_.periods[t + 1].loads;
      Centre(t, t + 1, &fit);
      SignalMeans drifts(model_.num_signals());
      sample_.Regress(presence_, &fit, &drifts);
      fit.drifts = drifts.Means();
      mean.Add(fit);
      if (t + 1 < end) value_.periods[t + 1].slopes.reset();
    }
    const std::shared_ptr<const LoadTables> slopes =
        std::move(mean).Take().slopes;
    for (int t = begin; t < end; ++t) value_.periods[t].slopes = slopes;
    return absl::OkStatus();
  }

  const Model& model_;
  const DistinctRows& rows_;
  const ScaledLagrangian& lagrangian_;
  const ExploredPaths& paths_;
  const int steady_from_;
  DemandValue value_;
  PeriodSample sample_;
  UsageProfile profile_;
  // By project and state: the share of the copies that it holds.
  UsageProfile::Table presence_;
  // Of the prices, in the periods last cleared.
  std::vector<double> variances_;
};

}  // namespace

absl::StatusOr<std::shared_ptr<const DemandValue>> PassBackward(
    const Knapsack& knapsack, const DistinctRows& rows,
    const ScaledLagrangian& lagrangian, const ExploredPaths& paths,
    int steady_from, const Period& tail, bool lumps) {
  return BackwardPass(knapsack, rows, lagrangian, paths, steady_from, lumps)
      .Run(tail);
}

DemandValue PlainDemandValue(const Model& model,
                             const ScaledLagrangian& lagrangian) {
  return {model.discount(),
          {Period::Plain(model)},
          lagrangian.residuals,
          lagrangian.prices};
}

}  // namespace wcdp
