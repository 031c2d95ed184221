#include "solvers/common/product_kernel.h"

#include <algorithm>
#include <array>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/common/product_kernel.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// A tile of C, which stays in registers.
template <int kVectors, int kColumns, typename Doubles>
HWY_INLINE void AddTile(Doubles d, int depth, const double* a, ptrdiff_t a_step,
                        Strided b, double* c, ptrdiff_t c_step) {
  const ptrdiff_t lanes = hn::MaxLanes(d);
  std::array<std::array<hn::Vec<Doubles>, kVectors>, kColumns> sums;
  for (int j = 0; j < kColumns; ++j) {
    for (int i = 0; i < kVectors; ++i)
      sums[j][i] = hn::LoadU(d, c + j * c_step + i * lanes);
  }
  for (int k = 0; k < depth; ++k) {
    for (int j = 0; j < kColumns; ++j) {
      const auto factor =
          hn::Set(d, b.data[k * b.row_step + j * b.column_step]);
      for (int i = 0; i < kVectors; ++i)
        sums[j][i] =
            hn::Add(sums[j][i],
                    hn::Mul(hn::LoadU(d, a + k * a_step + i * lanes), factor));
    }
  }
  for (int j = 0; j < kColumns; ++j) {
    for (int i = 0; i < kVectors; ++i)
      hn::StoreU(sums[j][i], d, c + j * c_step + i * lanes);
  }
}

template <int kColumns>
HWY_INLINE void AddColumns(int rows, int depth, const double* a,
                           ptrdiff_t a_step, Strided b, double* c,
                           ptrdiff_t c_step) {
  const hn::ScalableTag<double> d;
  constexpr int kLanes = hn::MaxLanes(d);
  constexpr int kVectors = kLanes == 8 || kColumns == 1 ? 4 : 2;
  int i = 0;
  for (; i + kVectors * kLanes <= rows; i += kVectors * kLanes)
    AddTile<kVectors, kColumns>(d, depth, a + i, a_step, b, c + i, c_step);
  for (; i + kLanes <= rows; i += kLanes)
    AddTile<1, kColumns>(d, depth, a + i, a_step, b, c + i, c_step);
  for (; i < rows; ++i)
    AddTile<1, kColumns>(hn::CappedTag<double, 1>(), depth, a + i, a_step, b,
                         c + i, c_step);
}

// Returns the first row that it has left.
template <int kVectors, typename Doubles>
HWY_INLINE int SumTiles(Doubles d, int row, int rows, int count,
                        const int* columns, const double* weights,
                        const double* a, ptrdiff_t a_step, double* sum) {
  constexpr ptrdiff_t kLanes = hn::MaxLanes(d);
  for (; row + kVectors * kLanes <= rows; row += kVectors * kLanes) {
    std::array<hn::Vec<Doubles>, kVectors> sums;
    sums.fill(hn::Zero(d));
    for (int k = 0; k < count; ++k) {
      const double* const column = a + columns[k] * a_step + row;
      for (int i = 0; i < kVectors; ++i)
        sums[i] = hn::Add(sums[i], hn::Mul(hn::LoadU(d, column + i * kLanes),
                                           hn::Set(d, weights[k])));
    }
    for (int i = 0; i < kVectors; ++i)
      hn::StoreU(sums[i], d, sum + row + i * kLanes);
  }
  return row;
}

}  // namespace

double LongDotOnTarget(int size, const double* a, const double* b) {
  constexpr int kSums = 16;
  const hn::CappedTag<double, kSums> d;
  constexpr int kLanes = hn::MaxLanes(d);
  std::array<hn::Vec<decltype(d)>, kSums / kLanes> vectors;
  vectors.fill(hn::Zero(d));
  int k = 0;
  for (; k + kSums <= size; k += kSums) {
    for (int i = 0; i < kSums; i += kLanes)
      vectors[i / kLanes] =
          hn::Add(vectors[i / kLanes],
                  hn::Mul(hn::LoadU(d, a + k + i), hn::LoadU(d, b + k + i)));
  }
  std::array<double, kSums> sums;
  for (int i = 0; i < kSums; i += kLanes)
    hn::StoreU(vectors[i / kLanes], d, &sums[i]);
  for (; k < size; ++k) sums[0] += a[k] * b[k];
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

void SumColumnsOnTarget(int rows, int count, const int* columns,
                        const double* weights, const double* a,
                        ptrdiff_t a_step, double* sum) {
  const hn::ScalableTag<double> d;
  int row = SumTiles<4>(d, 0, rows, count, columns, weights, a, a_step, sum);
  row = SumTiles<1>(d, row, rows, count, columns, weights, a, a_step, sum);
  SumTiles<1>(hn::CappedTag<double, 1>(), row, rows, count, columns, weights, a,
              a_step, sum);
}

void AddProductOnTarget(int rows, int columns, int depth, const double* a,
                        ptrdiff_t a_step, Strided b, double* c,
                        ptrdiff_t c_step) {
  // So many of A's rows stay in the nearest cache.
  constexpr int kBlockRows = 128;
  for (int i = 0; i < rows; i += kBlockRows) {
    const int count = std::min(kBlockRows, rows - i);
    for (int j = 0; j < columns;) {
      const Strided part{b.data + j * b.column_step, b.row_step, b.column_step};
      double* const tile = c + j * c_step + i;
      if (j + 4 <= columns) {
        AddColumns<4>(count, depth, a + i, a_step, part, tile, c_step);
        j += 4;
      } else {
        AddColumns<1>(count, depth, a + i, a_step, part, tile, c_step);
        ++j;
      }
    }
  }
}

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wcdp {

HWY_EXPORT(AddProductOnTarget);
HWY_EXPORT(LongDotOnTarget);
HWY_EXPORT(SumColumnsOnTarget);

double LongDot(int size, const double* a, const double* b) {
  return HWY_DYNAMIC_DISPATCH(LongDotOnTarget)(size, a, b);
}

void AddProduct(int rows, int columns, int depth, const double* a,
                ptrdiff_t a_step, Strided b, double* c, ptrdiff_t c_step) {
  HWY_DYNAMIC_DISPATCH(AddProductOnTarget)
  (rows, columns, depth, a, a_step, b, c, c_step);
}

void AddLowerProduct(int first, int end, int height, int depth, const double* a,
                     const double* b, double* c, ptrdiff_t step) {
  // Wider strips read A less often, and reach further above the diagonal.
  const int width = height - first < 256 ? kWidestVector : 4 * kWidestVector;
  for (int j = first; j < end; j += width) {
    const int top = j / kWidestVector * kWidestVector;
    AddProduct(height - top, std::min(width, end - j), depth, a + top, step,
               {b + j, step, 1}, c + j * step + top, step);
  }
}

void SumColumns(int rows, int count, const int* columns, const double* weights,
                const double* a, ptrdiff_t a_step, double* sum) {
  HWY_DYNAMIC_DISPATCH(SumColumnsOnTarget)
  (rows, count, columns, weights, a, a_step, sum);
}

}  // namespace wcdp
#endif
