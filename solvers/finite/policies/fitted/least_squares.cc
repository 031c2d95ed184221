#include "solvers/finite/policies/fitted/least_squares.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "Eigen/Core"
#include "Eigen/Eigenvalues"
#include "Eigen/LU"
#include "models/common/magnitudes.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/policies/fitted/factors.h"

// Products are lazy and the LU is unblocked throughout, since Eigen's blocked
// ones add up in an order that depends on the processor's caches.

namespace wcdp {
namespace {

// With more states in all, `own` is fitted as a combination of the loads.
constexpr int kMostOwnTerms = 400;
// Fixed, so that the threads cannot change the sums.
constexpr int kChunks = 8;

using RowMatrix =
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

int CountStates(const Model& model) {
  int states = 0;
  for (const Project& project : model.projects())
    states += project.num_states();
  return states;
}

int CountShifts(const Model& model) {
  return model.has_signal() ? model.num_signals() : 0;
}

// U's terms in one phase, numbered: first those of `own`, then the pairs of
// factors, and last each signal's shift.
class Terms {
 public:
  Terms(const Model& model, const Congestion::Phase& phase)
      : model_(model),
        phase_(phase),
        by_state_(CountStates(model) <= kMostOwnTerms),
        factors_(phase.factors()),
        own_(by_state_ ? CountStates(model) : factors_),
        first_shift_(own_ + factors_ * (factors_ + 1) / 2) {
    int first = 0;
    for (const Project& project : model.projects())
      first_.push_back(std::exchange(first, first + project.num_states()));
  }

  int size() const {
    return first_shift_ + CountShifts(model_) * (1 + factors_);
  }

  // Adds their values in a joint state.
  void Add(Node node, absl::Span<const int> states, double* terms) const {
    Loads before = {};
    for (int c = 0; c < states.size(); ++c) {
      const int n = model_.project_of(c);
      if (by_state_) terms[first_[n] + states[c]] += 1;
      AddLoads(phase_.Loads(n, states[c]), 1, &before, terms);
    }
    AddShift(node, before, 1, terms);
  }

  // Adds `weight` times their means after a joint action.
  void AddNext(Node node, absl::Span<const int> actions, double weight,
               double* terms) const {
    Loads before = {}, means = {};
    for (int c = 0; c < actions.size(); ++c) {
      const int n = model_.project_of(c);
      const Stage& stage = model_.projects()[n].stage(node);
      for (int i = stage.first_next[actions[c]];
           by_state_ && i < stage.first_next[actions[c] + 1]; ++i)
        terms[first_[n] + stage.next_state[i]] += weight * stage.probability[i];
      ExpectRows(stage, actions[c], phase_.loads[n], factors_, means.data());
      AddLoads(means.data(), weight, &before, terms);
    }
    for (const auto [after, chance] : model_.Successors(node))
      AddShift(after, before, weight * chance, terms);
  }

  // The phase with these coefficients, its factors turned so that none
  // interacts with another.
  Congestion::Phase With(const Eigen::VectorXd& coefficients) const {
    Eigen::MatrixXd form(factors_, factors_);
    for (int k = 0, term = own_; k < factors_; ++k) {
      for (int l = 0; l <= k; ++l, ++term)
        form(k, l) = form(l, k) = coefficients[term] / (k == l ? 1 : 2);
    }
    Congestion::Phase phase = phase_;
    for (int n = 0; n < model_.num_projects(); ++n) {
      for (int x = 0; x < phase.own[n].size(); ++x) {
        phase.own[n][x] =
            by_state_ ? coefficients[first_[n] + x]
                      : std::inner_product(coefficients.data(),
                                           coefficients.data() + factors_,
                                           phase_.Loads(n, x), 0.0);
      }
    }
    for (int s = 0; s < CountShifts(model_); ++s) {
      const double* const shift =
          &coefficients[first_shift_ + s * (1 + factors_)];
      phase.shifts.emplace_back(shift, shift + 1 + factors_);
    }
    if (factors_ == 0) return phase;
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> axes(form);
    std::vector<int> order(factors_);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int k, int l) {
      return std::abs(axes.eigenvalues()[k]) > std::abs(axes.eigenvalues()[l]);
    });
    for (int k = 0; k < factors_; ++k) {
      phase.weights[k] = axes.eigenvalues()[order[k]];
      const double* const axis = &axes.eigenvectors()(0, order[k]);
      for (int s = 0; s < phase.shifts.size(); ++s)
        phase.shifts[s][1 + k] = std::inner_product(
            axis, axis + factors_,
            &coefficients[first_shift_ + s * (1 + factors_) + 1], 0.0);
      for (int n = 0; n < model_.num_projects(); ++n) {
        for (int x = 0; x < phase.own[n].size(); ++x)
          phase.loads[n][x * factors_ + k] = std::inner_product(
              axis, axis + factors_, phase_.Loads(n, x), 0.0);
      }
    }
    return phase;
  }

 private:
  using Loads = std::array<double, QuadraticScores::kMostFactors>;

  // Pairs one copy's loads with the sum of those `before` it.
  void AddLoads(const double* load, double weight, Loads* before,
                double* terms) const {
    double* pair = terms + own_;
    for (int k = 0; k < factors_; ++k) {
      for (int l = 0; l <= k; ++l)
        *pair++ += weight * (load[k] * (*before)[l] + load[l] * (*before)[k]);
    }
    for (int k = 0; k < factors_; ++k) {
      (*before)[k] += load[k];
      if (!by_state_) terms[k] += weight * load[k];
    }
  }

  void AddShift(Node node, const Loads& sums, double weight,
                double* terms) const {
    if (!model_.has_signal()) return;
    double* const shift = terms + first_shift_ + node.signal() * (1 + factors_);
    shift[0] += weight;
    for (int k = 0; k < factors_; ++k) shift[1 + k] += weight * sums[k];
  }

  const Model& model_;
  const Congestion::Phase& phase_;
  const bool by_state_;
  const int factors_;
  const int own_;
  const int first_shift_;
  std::vector<int> first_;
};

// The normal equations. Each visit has its terms, and a *row*: how far each
// term falls in one period, and last the reward that this must match.
struct Equations {
  explicit Equations(int terms)
      : products(RowMatrix::Zero(terms, terms + 1)),
        term_sum(Eigen::VectorXd::Zero(terms)),
        row_sum(Eigen::RowVectorXd::Zero(terms + 1)) {}

  void Add(const Eigen::VectorXd& terms, const Eigen::RowVectorXd& row) {
    for (int i = 0; i < terms.size(); ++i) {
      if (terms[i] != 0) products.row(i) += terms[i] * row;
    }
    term_sum += terms;
    row_sum += row;
    ++visits;
  }

  void Add(const Equations& other) {
    products += other.products;
    term_sum += other.term_sum;
    row_sum += other.row_sum;
    visits += other.visits;
  }

  // Gives the visits since the last call a constant of their own.
  void Center() {
    if (visits > 0) products -= term_sum.lazyProduct(row_sum) / visits;
    term_sum.setZero();
    row_sum.setZero();
    visits = 0;
  }

  RowMatrix products;
  Eigen::VectorXd term_sum;
  Eigen::RowVectorXd row_sum;
  double visits = 0;
};

class PhaseFitter {
 public:
  // The later phases of `congestion` must be fitted.
  PhaseFitter(const Model& model, const ScaledLagrangian& lagrangian,
              const SeparablePenalty& penalty, const ExploredPaths& sample,
              const Congestion& congestion, int phase)
      : model_(model),
        lagrangian_(lagrangian),
        penalty_(penalty),
        sample_(sample),
        congestion_(congestion),
        begin_(congestion.phases.begin(phase)),
        end_(congestion.phases.end(phase, sample.periods())),
        factors_(FindFactors(model, lagrangian, sample, begin_, end_)),
        terms_(model, factors_),
        after_(model.horizon() ? congestion.Outlook(model)
                               : QuadraticScores()) {}

  absl::StatusOr<Congestion::Phase> Fit() const {
    const int size = terms_.size();
    std::vector<Equations> chunks(std::min(kChunks, end_ - begin_),
                                  Equations(size));
    WCDP_RETURN_IF_ERROR(
        TryParallelFor(chunks.size(), [&](int chunk) -> absl::Status {
          for (int t = begin_ + chunk; t < end_; t += kChunks) {
            WCDP_RETURN_IF_ERROR(CheckOverdue());
            AddPeriod(t, &chunks[chunk]);
          }
          return absl::OkStatus();
        }));
    Equations all(size);
    for (const Equations& chunk : chunks) all.Add(chunk);
    const Eigen::RowVectorXd mean = all.row_sum / std::max(all.visits, 1.0);
    all.Center();
    // Keeps what was seldom seen near the Lagrangian value.
    all.products.diagonal().array() += model_.horizon() ? 10 : 1;
    CountWork(std::pow(size, 3));
    const Eigen::VectorXd coefficients =
        Eigen::MatrixXd(all.products.leftCols(size))
            .fullPivLu()
            .solve(all.products.col(size).eval());
    if (!coefficients.allFinite()) return factors_;
    Congestion::Phase phase = terms_.With(coefficients);
    if (!model_.horizon())
      phase.constant =
          (penalty_.constant.stages.back() / model_.reward_scale() +
           mean[size] - mean.head(size).dot(coefficients)) /
          (1 - model_.discount());
    return phase;
  }

 private:
  // What the residuals' constant owes to the signal.
  double SignalsPart(Node node) const {
    const Node last =
        model_.signal().At(node.period(), model_.num_signals() - 1);
    return Snap((penalty_.constant[node] - penalty_.constant[last]) /
                model_.reward_scale());
  }

  void AddPeriod(int t, Equations* equations) const {
    const int size = terms_.size();
    Eigen::VectorXd terms(size);
    Eigen::RowVectorXd row(size + 1);
    CountWork(sample_.paths() * FitWork(model_));
    for (int path = 0; path < sample_.paths(); ++path) {
      const absl::Span<const int> actions = sample_.actions(path, t);
      terms.setZero();
      const Node node = sample_.node(path, t);
      terms_.Add(node, sample_.states(path, t), terms.data());
      row << terms.transpose(), SignalsPart(node);
      for (int c = 0; c < actions.size(); ++c)
        row[size] +=
            lagrangian_.residuals.Row(model_.project_of(c), node)[actions[c]];
      if (model_.horizon() && t + 1 == end_) {
        row[size] += after_.Total(model_, node, actions) +
                     congestion_.ShiftAfter(model_, node);
      } else {
        terms_.AddNext(node, actions, -model_.discount(), row.data());
      }
      equations->Add(terms, row);
    }
    if (model_.horizon()) equations->Center();
  }

  const Model& model_;
  const ScaledLagrangian& lagrangian_;
  const SeparablePenalty& penalty_;
  const ExploredPaths& sample_;
  const Congestion& congestion_;
  const int begin_, end_;
  const Congestion::Phase factors_;
  const Terms terms_;
  const QuadraticScores after_;
};

}  // namespace

absl::StatusOr<Congestion> FitCongestion(const Model& model,
                                         const ScaledLagrangian& lagrangian,
                                         const SeparablePenalty& penalty,
                                         const ExploredPaths& sample) {
  constexpr double kMostShifts = 100;
  WCDP_RETURN_IF_ERROR(CheckSize(CountShifts(model), kMostShifts,
                                 "states of the signal to fit",
                                 "greedy_policy"));
  Congestion congestion(model);
  for (int phase = congestion.phases.size() - 1; phase >= 0; --phase) {
    WCDP_ASSIGN_OR_RETURN(
        congestion.by_phase[phase],
        PhaseFitter(model, lagrangian, penalty, sample, congestion, phase)
            .Fit());
  }
  return congestion;
}

double FitWork(const Model& model) {
  constexpr double kPairs = 21;
  const int states = CountStates(model);
  const double own = states <= kMostOwnTerms ? states : 0;
  constexpr double kShiftTerms = 6;
  return 120.0 * model.num_copies() +
         0.5 * (own + kPairs + kShiftTerms * CountShifts(model)) *
             (std::min<double>(own, model.num_copies()) + kPairs);
}

}  // namespace wcdp
