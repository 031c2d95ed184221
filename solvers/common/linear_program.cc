#include "solvers/common/linear_program.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <mutex>
#include <numeric>

#include "CbcEventHandler.hpp"
#include "CbcModel.hpp"
#include "ClpEventHandler.hpp"
#include "ClpSimplex.hpp"
#include "ClpSolve.hpp"
#include "OsiClpSolverInterface.hpp"
#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "models/common/status_macros.h"
#include "solvers/common/kept_basis.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr double kTolerance = 1e-9;
constexpr int kMostRowsForPrimal = 2000;

constexpr double kLeastCoefficient = 1e-12;
constexpr double kLargestCoefficient = 1e12;
constexpr double kLargestCost = 1e7;
constexpr double kLargestBound = 1e18;
// The dual simplex can take a larger bound for none, and then fail an
// assertion.
constexpr double kLargestDualBound = 1e10;
// Operations in one simplex iteration, for each row and column.
constexpr double kIterationWork = 10;
constexpr double kCbcStartWork = 2e6;

class StopSimplex : public ClpEventHandler {
 public:
  int event(Event event) override {
    return event == endOfIteration && !CheckOverdue().ok() ? 0 : -1;
  }
  ClpEventHandler* clone() const override { return new StopSimplex(*this); }
};

class StopBranching : public CbcEventHandler {
 public:
  using CbcEventHandler::event;
  CbcAction event(CbcEvent event) override {
    return event == node && !CheckOverdue().ok() ? stop : noAction;
  }
  CbcEventHandler* clone() const override { return new StopBranching(*this); }
};

// CLP also says "optimal" when only the scaled problem is (secondary status 2
// to 4), and when it has given up on some columns (5). 6 is for an empty
// problem.
bool IsOptimal(const ClpSimplex& simplex) {
  return simplex.isProvenOptimal() &&
         (simplex.secondaryStatus() == 0 || simplex.secondaryStatus() == 6);
}

}  // namespace

LinearProgram::LinearProgram(double scale)
    : simplex_(std::make_unique<ClpSimplex>()), scale_(scale) {
  const StopSimplex stop;
  simplex_->passInEventHandler(&stop);
  simplex_->setLogLevel(0);
  simplex_->setPrimalTolerance(kTolerance);
  simplex_->setDualTolerance(kTolerance);
  // The dual simplex parks free columns at this bound, and raises it if it
  // must. At its default, 1e10, they stay so large that their rounding shows.
  simplex_->setDualBound(1e4);
}

LinearProgram::LinearProgram(const LinearProgram& other)
    : simplex_(std::make_unique<ClpSimplex>(*other.simplex_)),
      batch_(other.batch_),
      scale_(other.scale_),
      objectives_(other.objectives_),
      largest_bound_(other.largest_bound_),
      solved_before_(other.solved_before_),
      objective_(other.objective_),
      values_(other.values_) {}

LinearProgram::~LinearProgram() = default;

int LinearProgram::AddColumn(double lower, double upper, double objective) {
  batch_.column_lower.push_back(ToCoin(lower));
  batch_.column_upper.push_back(ToCoin(upper));
  batch_.cost.push_back(Cost(objective));
  objectives_.push_back(objective);
  return simplex_->numberColumns() + static_cast<int>(batch_.cost.size()) - 1;
}

int LinearProgram::AddRow(double lower, double upper, std::vector<Term> terms) {
  std::stable_sort(
      terms.begin(), terms.end(),
      [](const Term& a, const Term& b) { return a.column < b.column; });
  for (size_t k = 0; k < terms.size(); ++k) {
    if (k + 1 < terms.size() && terms[k + 1].column == terms[k].column) {
      terms[k + 1].coefficient += terms[k].coefficient;
    } else if (std::abs(terms[k].coefficient) >= kLeastCoefficient) {
      batch_.columns.push_back(terms[k].column);
      batch_.coefficients.push_back(std::clamp(
          terms[k].coefficient, -kLargestCoefficient, kLargestCoefficient));
    }
  }
  batch_.row_starts.push_back(static_cast<int>(batch_.columns.size()));
  batch_.row_lower.push_back(ToCoin(lower));
  batch_.row_upper.push_back(ToCoin(upper));
  return simplex_->numberRows() + static_cast<int>(batch_.row_lower.size()) - 1;
}

void LinearProgram::SetColumnBounds(int column, double lower, double upper) {
  Flush();
  simplex_->setColumnBounds(column, ToCoin(lower), ToCoin(upper));
}

void LinearProgram::Flush() {
  if (batch_.cost.empty() && batch_.row_lower.empty()) return;
  basis_ = nullptr;
  if (const int count = static_cast<int>(batch_.cost.size()); count > 0) {
    const std::vector<int> starts(count + 1, 0);
    simplex_->addColumns(count, batch_.column_lower.data(),
                         batch_.column_upper.data(), batch_.cost.data(),
                         starts.data(), nullptr, nullptr);
  }
  if (const int count = static_cast<int>(batch_.row_lower.size()); count > 0) {
    simplex_->addRows(count, batch_.row_lower.data(), batch_.row_upper.data(),
                      batch_.row_starts.data(), batch_.columns.data(),
                      batch_.coefficients.data());
  }
  batch_ = Batch();
}

double LinearProgram::ToCoin(double bound) {
  if (std::isinf(bound)) return std::copysign(COIN_DBL_MAX, bound);
  largest_bound_ = std::max(largest_bound_, std::abs(bound));
  return std::clamp(bound, -kLargestBound, kLargestBound);
}

double LinearProgram::Cost(double objective) const {
  return std::clamp(-objective / scale_, -kLargestCost,
                    kLargestCost);  // CLP minimises.
}

bool LinearProgram::Rescale() {
  double needed = 0;
  for (int column = 0; column < values_.size(); ++column) {
    if (values_[column] != 0 || objectives_[column] > 0)
      needed = std::max(needed, std::abs(objectives_[column]) / kLargestCost);
  }
  if (needed <= scale_) return false;
  scale_ = 2 * needed;
  for (int column = 0; column < objectives_.size(); ++column)
    simplex_->setObjectiveCoefficient(column, Cost(objectives_[column]));
  return true;
}

absl::Status LinearProgram::SolveAgain() {
  if (FollowBasis()) return absl::OkStatus();
  WCDP_RETURN_IF_ERROR(Solve());
  quiet_solves_ = simplex_->numberIterations() == 0 ? quiet_solves_ + 1 : 0;
  // Keeping a basis costs about half a solve, so it must look likely to last:
  // it is tried after 2, 4, 8, ... quiet solves.
  if (quiet_solves_ > 1 && std::has_single_bit(quiet_solves_)) FactorBasis();
  return absl::OkStatus();
}

absl::Status LinearProgram::KeepBasis() {
  WCDP_RETURN_IF_ERROR(Solve());
  FactorBasis();
  return absl::OkStatus();
}

void LinearProgram::FactorBasis() {
  // A cost that was cut down needs Rescale's eye on each solution.
  const auto whole = [&](double objective) {
    return std::abs(objective) <= kLargestCost * scale_;
  };
  if (absl::c_all_of(objectives_, whole)) basis_ = KeptBasis::Create(*simplex_);
}

bool LinearProgram::FollowBasis() {
  Flush();
  if (basis_ == nullptr || !basis_->Follow(*simplex_, &values_)) return false;
  objective_ = std::inner_product(values_.begin(), values_.end(),
                                  objectives_.begin(), 0.0);
  return true;
}

absl::Status LinearProgram::Solve(double most_work) {
  // CLP crashes on a problem with no column.
  if (objectives_.empty()) AddColumn(0, 0, 0);
  Flush();
  basis_ = nullptr;
  // With dense rows, such as cutting planes, the coefficients cost the most.
  const double iteration_work =
      std::max<double>(kIterationWork * (1.0 + simplex_->numberRows() +
                                         simplex_->numberColumns()),
                       simplex_->getNumElements());
  simplex_->setMaximumIterations(
      static_cast<int>(std::min(most_work / iteration_work, 2e9)));
  do {
    WCDP_RETURN_IF_ERROR(RunSimplex());
    CountWork(iteration_work * simplex_->numberIterations());
  } while (Rescale());
  return absl::OkStatus();
}

absl::Status LinearProgram::RunSimplex() {
  // From scratch the primal simplex is the quicker on a small problem, but
  // stalls on a large degenerate one, such as an inner problem's flows.
  const bool by_dual =
      (solved_before_ || simplex_->numberRows() > kMostRowsForPrimal) &&
      largest_bound_ <= kLargestDualBound;
  if (by_dual && solved_before_) {
    simplex_->dual();
  } else if (by_dual) {
    ClpSolve options;
    options.setSolveType(ClpSolve::useDual);
    options.setSpecialOption(2, 1);  // Leave SIGINT alone.
    simplex_->initialSolve(options);
  }
  // The dual simplex can misjudge a problem with free columns, so the primal
  // has the last word on any failure.
  const auto failed = [&] {
    return !IsOptimal(*simplex_) && !simplex_->isIterationLimitReached() &&
           CheckOverdue().ok();
  };
  if (!by_dual || (!simplex_->isProvenOptimal() && failed()))
    simplex_->primal();
  if (simplex_->isProvenOptimal() && simplex_->secondaryStatus() != 0) {
    simplex_->cleanup(13);  // Optimal only as scaled: finish without scaling.
  }
  if (failed()) {
    // CLP's scaling can fail on a wide range of coefficients.
    simplex_->scaling(0);
    simplex_->allSlackBasis(/*resetSolution=*/true);
    simplex_->primal();
  }
  solved_before_ = true;
  if (!IsOptimal(*simplex_)) WCDP_RETURN_IF_ERROR(CheckOverdue());
  if (simplex_->isIterationLimitReached())
    return absl::ResourceExhaustedError(
        "the LP needs more operations than work_limit");
  if (simplex_->isProvenPrimalInfeasible())
    return absl::FailedPreconditionError("the LP is infeasible");
  if (simplex_->isProvenDualInfeasible())
    return absl::OutOfRangeError("the LP is unbounded");
  if (!IsOptimal(*simplex_)) {
    return absl::InternalError(absl::StrCat("CLP gave up, with status ",
                                            simplex_->status(), ".",
                                            simplex_->secondaryStatus()));
  }
  objective_ = -simplex_->objectiveValue() * scale_;
  values_.assign(simplex_->getColSolution(),
                 simplex_->getColSolution() + simplex_->numberColumns());
  return absl::OkStatus();
}

absl::Status LinearProgram::SolveInteger(int most_nodes) {
  Flush();
  do {
    absl::Status status = RunBranchAndBound(most_nodes, /*scaled=*/true);
    if (absl::IsFailedPrecondition(status))
      status = RunBranchAndBound(most_nodes, /*scaled=*/false);
    WCDP_RETURN_IF_ERROR(status);
  } while (Rescale());
  return absl::OkStatus();
}

absl::Status LinearProgram::RunBranchAndBound(int most_nodes, bool scaled) {
  values_.clear();
  // CBC makes no promise of thread safety.
  static std::mutex mutex;
  const std::lock_guard<std::mutex> lock(mutex);
  OsiClpSolverInterface relaxation(simplex_.get());
  if (!scaled) relaxation.setHintParam(OsiDoScale, false, OsiHintDo);
  for (int column = 0; column < simplex_->numberColumns(); ++column)
    relaxation.setInteger(column);
  CbcModel search(relaxation);
  search.setLogLevel(0);
  search.solver()->messageHandler()->setLogLevel(0);
  search.setIntegerTolerance(kTolerance);
  search.setCutoffIncrement(kTolerance / 10);
  search.setMaximumNodes(most_nodes);
  const StopBranching stop;
  search.passInEventHandler(&stop);
  search.branchAndBound();
  CountWork(kCbcStartWork + 1e3 * (1.0 + search.getNodeCount()) *
                                (100 + simplex_->numberColumns()));
  // First, since CBC takes an LP that was stopped for an infeasible one.
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  if (search.isProvenInfeasible())
    return absl::FailedPreconditionError("the integer program is infeasible");
  if (search.bestSolution() != nullptr) {
    objective_ = -search.getObjValue() * scale_;
    values_.assign(search.bestSolution(),
                   search.bestSolution() + simplex_->numberColumns());
    for (double& value : values_) value = std::round(value);
  }
  if (!search.isProvenOptimal() || !has_values())
    return absl::ResourceExhaustedError(
        absl::StrCat("CBC could not solve it in ", most_nodes, " nodes"));
  return absl::OkStatus();
}

double LinearProgram::dual(int row) const {
  return -simplex_->getRowPrice()[row] * scale_;
}

double LinearProgram::reduced_cost(int column) const {
  return -simplex_->getReducedCost()[column] * scale_;
}

}  // namespace wcdp
