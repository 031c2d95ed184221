#include "solvers/finite/information/penalty/penalty_terms.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/common/limits.h"

namespace wcdp {

PenaltyTerms::PenaltyTerms(const Model& model, const DemandValue& value)
    : value_(&value), slopes_(value.periods.size()) {
  for (const Project& project : model.projects())
    first_state_.push_back(first_state_.back() + project.num_states());
  size_t size = kCommon + 2 * model.num_projects();
  for (int t = 0; t < value.periods.size(); ++t) {
    const bool same =
        t > 0 && value.periods[t].loads == value.periods[t - 1].loads;
    first_change_.push_back(same ? first_change_.back() : size);
    if (!same) size += first_state_.back() * kStride;
  }
  set_parameters(Parameters(size));
}

void PenaltyTerms::set_parameters(Parameters parameters) {
  parameters_ = std::move(parameters);
  const std::vector<DemandValue::Period>& periods = value_->periods;
  for (int t = 0; t < periods.size(); ++t) {
    if (t > 0 && periods[t].slopes == periods[t - 1].slopes &&
        first_change_[t] == first_change_[t - 1]) {
      slopes_[t] = slopes_[t - 1];
      continue;
    }
    CountWork(15.0 * first_state_.back());
    LoadTables slopes = *periods[t].slopes;
    for (int n = 0; n < slopes.size(); ++n) {
      const double* change = &parameters_[FirstChange(n, t)] + 1;
      for (int x = 0; x < slopes[n].size(); ++x, change += kStride)
        slopes[n][x] = (parameters_[kSlopes] * slopes[n][x].cast<double>() +
                        Eigen::Map<const Demand>(change))
                           .cast<float>();
    }
    slopes_[t] = std::make_shared<const LoadTables>(std::move(slopes));
  }
}

PenaltyTerms::Parameters PenaltyTerms::Only(const Strengths& strengths) const {
  Parameters parameters = {strengths.offsets, strengths.slopes, strengths.bend,
                           strengths.prices, strengths.lumps};
  parameters.resize(parameters_.size());
  return parameters;
}

PenaltyTerms::Parameters PenaltyTerms::StepSizes() const {
  constexpr double kCommonStep = 0.04, kOwnShareStep = 0.02;
  // Of the spread of a project's slopes.
  constexpr double kOffsetStep = 0.06, kSlopeStep = 0.015;
  Parameters sizes(parameters_.size());
  const int projects = static_cast<int>(first_state_.size()) - 1;
  // Each of many projects is seldom at the margin, so its steps are mostly
  // noise.
  const double caution = std::min(1.0, std::sqrt(12.0 / projects));
  std::fill_n(sizes.begin(), kCommon, kCommonStep);
  std::fill_n(sizes.begin() + kCommon, 2 * projects, caution * kOwnShareStep);
  for (int t = 0; t < first_change_.size(); ++t) {
    if (t + 1 < first_change_.size() &&
        first_change_[t + 1] == first_change_[t])
      continue;
    for (int n = 0; n < projects; ++n) {
      const double spread = caution * value_->periods[t].spreads[n];
      for (size_t i = FirstChange(n, t); i < FirstChange(n + 1, t);
           i += kStride) {
        sizes[i] = kOffsetStep * spread;
        std::fill_n(&sizes[i + 1], kLoads, kSlopeStep * spread);
      }
    }
  }
  return sizes;
}

PenaltyTerms::Own PenaltyTerms::Of(int project, int period) const {
  const int row = Row(period);
  Own own;
  own.strength_ = parameters_[kOffsets];
  own.offsets_ = value_->periods[row].offsets[project].data();
  own.changes_ = &parameters_[FirstChange(project, row)];
  own.slopes_ = (*slopes_[row])[project].data();
  own.bend_ = parameters_[kBend];
  own.value_slopes_ = (*value_->periods[row].slopes)[project].data();
  own.loads_ = (*value_->periods[row].loads)[project].data();
  return own;
}

void PenaltyTerms::AddWorthGradient(int project, int period, int state,
                                    const Demand& demand, double weight,
                                    Parameters* gradient) const {
  const int row = Row(period);
  const DemandValue::Period& own = value_->periods[row];
  (*gradient)[kOffsets] += weight * own.offsets[project][state];
  (*gradient)[kSlopes] +=
      weight * (*own.slopes)[project][state].cast<double>().dot(demand);
  double* const change =
      &(*gradient)[FirstChange(project, row) + state * kStride];
  change[0] += weight;
  Eigen::Map<Demand>(change + 1) += weight * demand;
}

}  // namespace wcdp
