#include "solvers/common/kept_basis.h"

#include <cmath>

#include "ClpSimplex.hpp"
#include "CoinFactorization.hpp"
#include "CoinIndexedVector.hpp"

namespace wcdp {
namespace {
// Stricter than CLP's, which decides all doubtful cases.
constexpr double kBasisTolerance = 1e-10;
}  // namespace

struct KeptBasis::Factors {
  CoinFactorization lu;
  CoinIndexedVector scratch, change;
};

KeptBasis::KeptBasis(const ClpSimplex& simplex)
    : factors_(std::make_unique<Factors>()) {
  const int columns = simplex.numberColumns();
  lower_.assign(simplex.getColLower(), simplex.getColLower() + columns);
  upper_.assign(simplex.getColUpper(), simplex.getColUpper() + columns);
  values_.assign(simplex.getColSolution(), simplex.getColSolution() + columns);
  for (int j = 0; j < columns; ++j)
    column_places_.push_back(
        simplex.getColumnStatus(j) == ClpSimplex::basic ? 0 : -1);
  for (int i = 0; i < simplex.numberRows(); ++i)
    row_places_.push_back(simplex.getRowStatus(i) == ClpSimplex::basic ? 0
                                                                       : -1);
}

KeptBasis::~KeptBasis() = default;

std::unique_ptr<KeptBasis> KeptBasis::Create(const ClpSimplex& simplex) {
  std::unique_ptr<KeptBasis> basis(new KeptBasis(simplex));
  auto& [lu, scratch, change] = *basis->factors_;
  if (lu.factorize(*simplex.matrix(), basis->row_places_.data(),
                   basis->column_places_.data()) != 0)
    return nullptr;
  scratch.reserve(lu.maximumRowsExtra());
  change.reserve(lu.maximumRowsExtra());
  return basis;
}

bool KeptBasis::Follow(const ClpSimplex& simplex, std::vector<double>* values) {
  const double* const lower = simplex.getColLower();
  const double* const upper = simplex.getColUpper();
  const CoinPackedMatrix& matrix = *simplex.matrix();
  auto& [lu, scratch, change] = *factors_;
  change.clear();
  *values = values_;
  for (int j = 0; j < values_.size(); ++j) {
    if (column_places_[j] >= 0 ||
        (lower[j] == lower_[j] && upper[j] == upper_[j]))
      continue;
    if (lower[j] != upper[j]) return false;
    (*values)[j] = lower[j];
    for (int k = matrix.getVectorFirst(j); k < matrix.getVectorLast(j); ++k)
      change.add(matrix.getIndices()[k],
                 (values_[j] - lower[j]) * matrix.getElements()[k]);
  }
  lu.updateColumn(&scratch, &change);
  const double* const by_place = change.denseVector();
  for (const int place : row_places_) {
    if (place >= 0 && !(std::abs(by_place[place]) <= kBasisTolerance))
      return false;
  }
  for (int j = 0; j < values_.size(); ++j) {
    if (column_places_[j] < 0) continue;
    const double value = (*values)[j] += by_place[column_places_[j]];
    if (!(value >= lower[j] - kBasisTolerance &&
          value <= upper[j] + kBasisTolerance))
      return false;
  }
  return true;
}

}  // namespace wcdp
