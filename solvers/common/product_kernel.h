#ifndef WCDP_SOLVERS_COMMON_PRODUCT_KERNEL_H_
#define WCDP_SOLVERS_COMMON_PRODUCT_KERNEL_H_

#include <cstddef>

namespace wcdp {

// Entry (i, j) is data[i * row_step + j * column_step].
struct Strided {
  const double* data;
  ptrdiff_t row_step, column_step;
};

// C += A B, where A is `rows` by `depth`. A and C go column by column, with
// these steps between columns. Each entry adds its terms in order, so every
// instruction set gives the same digits. Eigen's products do not, and keep to
// the instructions that every processor has.
void AddProduct(int rows, int columns, int depth, const double* a,
                ptrdiff_t a_step, Strided b, double* c, ptrdiff_t c_step);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_PRODUCT_KERNEL_H_
