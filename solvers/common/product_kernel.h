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

// The inner product, as sixteen sums side by side that are then added in order.
double LongDot(int size, const double* a, const double* b);

// Products are quickest over rows that start and end at a multiple of this.
inline constexpr int kWidestVector = 8;

// C += A B' in the columns from `first` up to `end`, from the diagonal down to
// row `height`. Some entries just above the diagonal change too. All three have
// `step` between columns.
void AddLowerProduct(int first, int end, int height, int depth, const double* a,
                     const double* b, double* c, ptrdiff_t step);

// Sets `sum` to that of `count` of A's columns, each times its weight.
void SumColumns(int rows, int count, const int* columns, const double* weights,
                const double* a, ptrdiff_t a_step, double* sum);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_PRODUCT_KERNEL_H_
