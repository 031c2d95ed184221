#include "solvers/common/linear_program.h"

#include <algorithm>
#include <mutex>

#include "CbcModel.hpp"
#include "ClpSimplex.hpp"
#include "ClpSolve.hpp"
#include "OsiClpSolverInterface.hpp"
#include "absl/strings/str_cat.h"

namespace wcdp {
namespace {

constexpr double kTolerance = 1e-9;
constexpr int kMostRowsForPrimal = 2000;

double ToCoin(double bound) {
  return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX);
}

}  // namespace

LinearProgram::LinearProgram() : simplex_(std::make_unique<ClpSimplex>()) {
  simplex_->setLogLevel(0);
  simplex_->setPrimalTolerance(kTolerance);
  simplex_->setDualTolerance(kTolerance);
  // The dual simplex parks free columns at this bound, and raises it if it
  // must. At its default, 1e10, they stay so large that their rounding shows.
  simplex_->setDualBound(1e4);
}

LinearProgram::~LinearProgram() = default;

int LinearProgram::AddColumn(double lower, double upper, double objective) {
  batch_.column_lower.push_back(ToCoin(lower));
  batch_.column_upper.push_back(ToCoin(upper));
  batch_.cost.push_back(-objective);  // CLP minimises.
  return simplex_->numberColumns() + static_cast<int>(batch_.cost.size()) - 1;
}

int LinearProgram::AddRow(double lower, double upper, std::vector<Term> terms) {
  std::stable_sort(
      terms.begin(), terms.end(),
      [](const Term& a, const Term& b) { return a.column < b.column; });
  for (size_t k = 0; k < terms.size(); ++k) {
    if (k + 1 < terms.size() && terms[k + 1].column == terms[k].column) {
      terms[k + 1].coefficient += terms[k].coefficient;
    } else if (terms[k].coefficient != 0) {
      batch_.columns.push_back(terms[k].column);
      batch_.coefficients.push_back(terms[k].coefficient);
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

absl::Status LinearProgram::Solve() {
  Flush();
  // From scratch the primal simplex is the quicker on a small problem, but
  // stalls on a large degenerate one, such as an inner problem's flows.
  const bool large = simplex_->numberRows() > kMostRowsForPrimal;
  if (solved_before_) {
    simplex_->dual();
  } else if (large) {
    ClpSolve options;
    options.setSolveType(ClpSolve::useDual);
    options.setSpecialOption(2, 1);  // Leave SIGINT alone.
    simplex_->initialSolve(options);
  }
  // The dual simplex can misjudge a problem with free columns, so the primal
  // has the last word on any failure.
  if (!(solved_before_ || large) || !simplex_->isProvenOptimal())
    simplex_->primal();
  if (simplex_->isProvenOptimal() && simplex_->secondaryStatus() != 0) {
    simplex_->cleanup(13);  // Optimal only as scaled: finish without scaling.
  }
  solved_before_ = true;
  if (simplex_->isProvenPrimalInfeasible())
    return absl::FailedPreconditionError("the LP is infeasible");
  if (simplex_->isProvenDualInfeasible())
    return absl::OutOfRangeError("the LP is unbounded");
  if (!simplex_->isProvenOptimal()) {
    return absl::InternalError(
        absl::StrCat("CLP gave up, with status ", simplex_->status()));
  }
  objective_ = -simplex_->objectiveValue();
  values_.assign(simplex_->getColSolution(),
                 simplex_->getColSolution() + simplex_->numberColumns());
  return absl::OkStatus();
}

absl::Status LinearProgram::SolveInteger() {
  Flush();
  // CBC makes no promise of thread safety.
  static std::mutex mutex;
  const std::lock_guard<std::mutex> lock(mutex);
  OsiClpSolverInterface relaxation(simplex_.get());
  for (int column = 0; column < simplex_->numberColumns(); ++column)
    relaxation.setInteger(column);
  CbcModel search(relaxation);
  search.setLogLevel(0);
  search.solver()->messageHandler()->setLogLevel(0);
  search.setIntegerTolerance(kTolerance);
  search.setCutoffIncrement(kTolerance / 10);
  search.branchAndBound();
  if (search.isProvenInfeasible())
    return absl::FailedPreconditionError("the integer program is infeasible");
  if (!search.isProvenOptimal() || search.bestSolution() == nullptr) {
    return absl::InternalError(
        absl::StrCat("CBC gave up, with status ", search.status()));
  }
  objective_ = -search.getObjValue();
  values_.assign(search.bestSolution(),
                 search.bestSolution() + simplex_->numberColumns());
  return absl::OkStatus();
}

double LinearProgram::dual(int row) const {
  return -simplex_->getRowPrice()[row];
}

double LinearProgram::reduced_cost(int column) const {
  return -simplex_->getReducedCost()[column];
}

}  // namespace wcdp
