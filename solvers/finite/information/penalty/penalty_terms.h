#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_PENALTY_TERMS_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_PENALTY_TERMS_H_

#include <algorithm>
#include <memory>
#include <vector>

#include "solvers/finite/policies/demand/demand_value.h"

namespace wcdp {

// The terms of trained_penalty.h. They are linear in some *parameters*. A few
// are common to all projects: see Strengths. Each project adds to the shares,
// and each state to its offset and slopes, once for each table of loads.
class PenaltyTerms {
 public:
  using Parameters = std::vector<double>;

  // The common parameters, in their order.
  struct Strengths {
    // Of the value's own.
    double offsets = 0, slopes = 0;
    // Times the product of how far the two states' slopes and loads lie apart.
    double bend = 0;
    // The shares of a surprise's two parts.
    double prices = 0, lumps = 0;
  };
  static constexpr int kCommon = 5;

  // One project's terms in one period.
  class Own {
   public:
    double Worth(int state, const Demand& demand) const {
      return strength_ * offsets_[state] + changes_[state * kStride] +
             slopes_[state].cast<double>().dot(demand);
    }
    const Loads& slopes(int state) const { return slopes_[state]; }
    double Bend(int state, int other) const {
      return bend_ * Apart(state, other);
    }

   private:
    friend class PenaltyTerms;

    double Apart(int state, int other) const {
      return (value_slopes_[state] - value_slopes_[other])
          .dot(loads_[state] - loads_[other]);
    }

    double strength_ = 0, bend_ = 0;
    const double *offsets_ = nullptr, *changes_ = nullptr;
    const Loads *slopes_ = nullptr, *value_slopes_ = nullptr, *loads_ = nullptr;
  };

  // The value must outlive it. All parameters start at 0.
  PenaltyTerms(const Model& model, const DemandValue& value);

  const DemandValue& value() const { return *value_; }
  const Parameters& parameters() const { return parameters_; }
  void set_parameters(Parameters parameters);
  // With the others at 0.
  Parameters Only(const Strengths& strengths) const;
  // How far each should move in a step of training.
  Parameters StepSizes() const;

  Own Of(int project, int period) const;
  Eigen::Vector2d Shares(int project) const {
    return Eigen::Vector2d::Map(&parameters_[kShares]) +
           Eigen::Vector2d::Map(&parameters_[kCommon + 2 * project]);
  }

  // Each adds its weight times the gradient of Worth, Bend or Shares.
  void AddWorthGradient(int project, int period, int state,
                        const Demand& demand, double weight,
                        Parameters* gradient) const;
  void AddBendGradient(int project, int period, int state, int other,
                       double weight, Parameters* gradient) const {
    (*gradient)[kBend] += weight * Of(project, period).Apart(state, other);
  }
  static void AddSharesGradient(int project, const Eigen::Vector2d& weights,
                                Parameters* gradient) {
    Eigen::Vector2d::Map(&(*gradient)[kShares]) += weights;
    Eigen::Vector2d::Map(&(*gradient)[kCommon + 2 * project]) += weights;
  }

 private:
  // Places among the parameters.
  static constexpr int kOffsets = 0, kSlopes = 1, kBend = 2, kShares = 3;
  // A state's changes.
  static constexpr size_t kStride = 1 + kLoads;

  int Row(int period) const {
    return std::min(period, static_cast<int>(value_->periods.size()) - 1);
  }
  size_t FirstChange(int project, int row) const {
    return first_change_[row] + first_state_[project] * kStride;
  }

  const DemandValue* value_;
  // By project, and then the end.
  std::vector<size_t> first_state_ = {0};
  // By period of the value.
  std::vector<size_t> first_change_;
  std::vector<std::shared_ptr<const LoadTables>> slopes_;
  Parameters parameters_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_PENALTY_TERMS_H_
