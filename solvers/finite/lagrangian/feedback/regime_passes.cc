#include "solvers/finite/lagrangian/feedback/regime_passes.h"

#include <algorithm>
#include <utility>

#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/product_kernel.h"
#include "solvers/finite/lagrangian/feedback/regime_kernel.h"

namespace wcdp {
namespace {

// Each sums its own slopes. Their number does not depend on the threads, so
// neither do the sums.
constexpr int kMostPassGroups = 8;
// A sweep goes only this far, or a periodic chain would never settle.
constexpr double kSweepStep = 0.8;

}  // namespace

RegimeSlopes::RegimeSlopes(const PriceRegimes& regimes, int row)
    : chances(Eigen::VectorXd::Zero(regimes.size)),
      excess(Eigen::MatrixXd::Zero(regimes.size,
                                   regimes.problem.model.num_constraints())),
      mixtures(regimes.layers[row].branches.size(),
               Eigen::MatrixXd::Zero(2 * regimes.size, regimes.size)),
      charges(chances),
      usage_gains{std::vector<double>(excess.cols()),
                  std::vector<double>(excess.cols())} {}

RegimeSlopes& RegimeSlopes::operator+=(const RegimeSlopes& other) {
  chances += other.chances;
  excess += other.excess;
  for (int i = 0; i < mixtures.size(); ++i) mixtures[i] += other.mixtures[i];
  charges += other.charges;
  class_gains.insert(class_gains.end(), other.class_gains.begin(),
                     other.class_gains.end());
  usage_gains += other.usage_gains;
  return *this;
}

// The work on a run of parts, one after another.
class RegimePasses::Pass {
 public:
  Pass(const PriceRegimes& regimes, const std::vector<RegimeLinks>& links,
       const std::vector<std::vector<Eigen::MatrixXd>>& transposes)
      : regimes_(regimes),
        model_(regimes.problem.model),
        links_(links),
        transposes_(transposes),
        size_(regimes.size),
        rows_(static_cast<int>(links.size())),
        first_steady_(regimes.FirstSteadyRow()),
        values_(rows_),
        ahead_(rows_),
        copies_(rows_),
        unused_(regimes, 0) {
    for (int row = 0; row < rows_; ++row) slopes.emplace_back(regimes, row);
  }

  void Add(int part, absl::Span<const double> blur, int sweeps,
           Steady* steady) {
    number_ = part;
    part_ = &regimes_.problem.parts[part];
    width_ = std::max(Dot(blur, part_->step), 1e-12);
    scratch_.resize(kRegimeScratch * kRegimeBlock *
                    part_->project.MostActions());
    SwapSteady(&steady->values, &values_);
    for (int i = 0; i < sweeps && first_steady_ < rows_; ++i) SweepValues();
    for (int row = first_steady_ - 1; row >= 0; --row) {
      links_[row].LookAhead(*part_, values_, &ahead_[row]);
      BackUp(row, &values_[row]);
    }
    Start();
    for (int row = 0; row < first_steady_; ++row)
      Move(row, copies_[row], /*records=*/true);
    SweepCopies(sweeps, &steady->copies);
    SwapSteady(&steady->values, &values_);
  }

  // By row.
  std::vector<RegimeSlopes> slopes;

 private:
  void SwapSteady(std::vector<Eigen::MatrixXd>* kept,
                  std::vector<Eigen::MatrixXd>* by_row) const {
    std::swap_ranges(kept->begin(), kept->end(),
                     by_row->begin() + first_steady_);
  }

  RegimeStep StepAt(int row) {
    const Node node = model_.signal().AtRow(row);
    const PriceRegimes::Layer& layer = regimes_.layers[row];
    return {part_->project.stage(node),
            part_->project.first_action.data(),
            part_->rewards[node].data(),
            regimes_.States(*part_, row),
            size_,
            layer.deviations.data(),
            layer.shares.rule().base[number_],
            layer.shares.rule().slopes.data(),
            width_,
            ahead_[row].data(),
            scratch_.data()};
  }

  void BackUp(int row, Eigen::MatrixXd* values) {
    const RegimeStep step = StepAt(row);
    values->resize(size_, step.states);
    BackUpRegimes(step, values->data());
  }

  // Only the values' differences matter, so their level is dropped.
  void SweepValues() {
    for (int row = first_steady_; row < rows_; ++row)
      links_[row].LookAhead(*part_, values_, &ahead_[row]);
    double level = 0;
    for (int row = first_steady_; row < rows_; ++row) {
      BackUp(row, &table_);
      values_[row] += kSweepStep * (table_ - values_[row]);
      if (row == first_steady_) level = values_[row](0, 0);
      values_[row].array() -= level;
    }
  }

  // A long run forgets its start.
  void Start() {
    for (int row = 0; row < rows_; ++row)
      copies_[row].setZero(size_, regimes_.States(*part_, row));
    if (regimes_.problem.average()) return;
    for (const auto [node, chance] : model_.signal().Starts()) {
      for (int x = 0; x < part_->Reached(0); ++x)
        copies_[node.signal()](size_ / 2, x) = chance * part_->start[x];
    }
  }

  // `copies_` comes with what enters the steady layers from before them.
  void SweepCopies(int sweeps, std::vector<Eigen::MatrixXd>* steady) {
    const std::vector<Eigen::MatrixXd> entering(copies_.begin() + first_steady_,
                                                copies_.end());
    for (int i = 1; i <= sweeps; ++i) {
      for (int s = 0; s < steady->size(); ++s)
        Move(first_steady_ + s, (*steady)[s], /*records=*/i == sweeps);
      for (int s = 0; s < steady->size(); ++s) {
        Eigen::MatrixXd& arrived = copies_[first_steady_ + s];
        (*steady)[s] += kSweepStep * (arrived - (*steady)[s]);
        arrived = entering[s];
      }
    }
  }

  // Adds to the next rows' copies.
  void Move(int row, const Eigen::MatrixXd& copies, bool records) {
    RegimeSlopes& sums = records ? slopes[row] : unused_;
    const int states = static_cast<int>(ahead_[row].cols());
    table_.setZero(2 * size_, states);
    share_gains_.setZero(size_, 1 + model_.num_constraints());
    MoveRegimes(StepAt(row), copies.data(),
                {table_.data(), sums.excess.data(), sums.charges.data(),
                 share_gains_.data()});
    const std::vector<RegimeLinks::Link>& links = links_[row].links();
    for (int i = 0; i < links.size(); ++i) {
      const int next = links[i].row;
      AddProduct(size_, states, 2 * size_, transposes_[row][i].data(), size_,
                 {table_.data(), 1, 2 * size_}, copies_[next].data(), size_);
      if (records)
        AddProduct(2 * size_, size_, states, table_.data(), 2 * size_,
                   {values_[next].data(), size_, 1}, sums.mixtures[i].data(),
                   2 * size_);
    }
    if (!records) return;
    if (number_ == regimes_.problem.classes().size()) {
      sums.chances = copies.col(0);
      return;
    }
    const double gain = share_gains_.col(0).sum();
    sums.class_gains.push_back(gain);
    for (int l = 0; l < model_.num_constraints(); ++l) {
      const double used = share_gains_.col(1 + l).sum();
      sums.usage_gains.above[l] += used - gain * part_->least[l];
      sums.usage_gains.below[l] += gain * part_->most[l] - used;
    }
  }

  const PriceRegimes& regimes_;
  const Model& model_;
  const std::vector<RegimeLinks>& links_;
  const std::vector<std::vector<Eigen::MatrixXd>>& transposes_;
  const int size_, rows_, first_steady_;

  int number_ = 0;
  const ShapedProblem::Part* part_ = nullptr;
  double width_ = 0;
  // By row.
  std::vector<Eigen::MatrixXd> values_, ahead_, copies_;
  Eigen::MatrixXd table_, share_gains_;
  std::vector<double> scratch_;
  RegimeSlopes unused_;
};

RegimePasses::RegimePasses(const PriceRegimes& regimes) : regimes_(regimes) {
  const Model& model = regimes.problem.model;
  const int signals = model.horizon() ? 0 : model.num_signals();
  for (const ShapedProblem::Part& part : regimes.problem.parts) {
    const std::vector<Eigen::MatrixXd> zeros(
        signals, Eigen::MatrixXd::Zero(regimes.size, part.start.size()));
    Steady& steady = steady_.emplace_back(Steady{zeros, zeros});
    if (!regimes.problem.average()) continue;
    for (const auto [node, chance] : model.signal().Starts()) {
      for (int x = 0; x < part.start.size(); ++x)
        steady.copies[node.signal()].col(x).setConstant(chance * part.start[x] /
                                                        regimes.size);
    }
  }
}

double RegimePasses::Work(const ShapedProblem& problem, int size, int periods,
                          int sweeps) {
  const Model& model = problem.model;
  const double links = 1.0 *
                       model.signal().chain().stages[0].next_state.size() /
                       model.num_signals();
  double work = 0;
  for (int t = 0; t < periods; ++t) {
    const bool steady = !model.horizon() && t + 1 == periods;
    double layer = 80.0 * size * size * links;
    for (const ShapedProblem::Part& part : problem.parts) {
      const Project& project = part.project;
      const int states = steady ? project.num_states() : part.Reached(t);
      const int actions = project.first_action[states];
      layer += (steady ? sweeps : 1) *
               (800 + 2 * size *
                          (0.4 * size * links * states +
                           (1.5 + 0.3 * model.num_constraints()) * actions +
                           0.7 * project.stages[0].first_next[actions]));
    }
    work += layer * model.num_signals();
  }
  return work;
}

std::vector<RegimeSlopes> RegimePasses::Run(absl::Span<const double> blur,
                                            int sweeps) {
  const int rows = static_cast<int>(regimes_.layers.size());
  std::vector<RegimeLinks> links;
  std::vector<std::vector<Eigen::MatrixXd>> transposes(rows);
  for (int row = 0; row < rows; ++row) {
    for (const auto& link : links.emplace_back(regimes_, row).links())
      transposes[row].emplace_back(link.mixture.transpose());
  }
  const int parts = static_cast<int>(steady_.size());
  const int groups = std::clamp(parts / 4, 1, kMostPassGroups);
  std::vector<std::vector<RegimeSlopes>> found(groups);
  ParallelFor(groups, [&](int group) {
    Pass pass(regimes_, links, transposes);
    for (int part = parts * group / groups; part < parts * (group + 1) / groups;
         ++part)
      pass.Add(part, blur, sweeps, &steady_[part]);
    found[group] = std::move(pass.slopes);
  });
  for (int group = 1; group < groups; ++group) {
    for (int row = 0; row < rows; ++row) found[0][row] += found[group][row];
  }
  const Model& model = regimes_.problem.model;
  CountWork(Work(regimes_.problem, regimes_.size, 1 + model.LastPeriod(rows),
                 sweeps));
  return std::move(found[0]);
}

}  // namespace wcdp
