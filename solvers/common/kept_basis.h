#ifndef WCDP_SOLVERS_COMMON_KEPT_BASIS_H_
#define WCDP_SOLVERS_COMMON_KEPT_BASIS_H_

#include <memory>
#include <vector>

class ClpSimplex;

namespace wcdp {

// An optimal basis with its factors. While only fixed columns move, it stays
// optimal for as long as it stays feasible. One triangular solve tells, in a
// small part of the time that CLP takes to start up.
class KeptBasis {
 public:
  // Of the last solution, which must be optimal. Null if it is near singular.
  static std::unique_ptr<KeptBasis> Create(const ClpSimplex& simplex);
  ~KeptBasis();

  // Whether it is optimal under the columns' present bounds; nothing else may
  // have changed. If so, `values` is the solution, and the duals are as before.
  bool Follow(const ClpSimplex& simplex, std::vector<double>* values);

 private:
  struct Factors;
  explicit KeptBasis(const ClpSimplex& simplex);

  std::unique_ptr<Factors> factors_;
  // By column, as they were.
  std::vector<double> lower_, upper_, values_;
  // Where each column and each row's slack lies in the basis, or -1.
  std::vector<int> column_places_, row_places_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_KEPT_BASIS_H_
