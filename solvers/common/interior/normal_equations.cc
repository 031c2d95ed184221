#include "solvers/common/interior/normal_equations.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "Eigen/Core"
#include "absl/algorithm/container.h"
#include "solvers/common/limits.h"
#include "solvers/common/product_kernel.h"

namespace wcdp {
namespace {

// Rounding leaves a pivot in doubt by about this share of its row's diagonal,
// so that much is added. One that is still far smaller belongs to a dependent
// row.
constexpr double kPivotRounding = 4e-16;
// Entries fade along a long horizon, and denormal numbers are slow.
constexpr double kLeastEntry = 1e-120;
// So many columns are added to a front at once.
constexpr int kPanel = 48;

int RoundDown(int row) { return row / kWidestVector * kWidestVector; }

}  // namespace

// Column by column, of which only the lower triangle means anything.
class NormalEquations::DenseFront {
 public:
  void Clear(int number, int size) {
    number_ = number;
    size_ = size;
    step_ = RoundDown(size + kWidestVector - 1);
    // Columns at a large power of 2 apart would compete for the cache.
    height_ =
        std::exchange(step_, step_ + (step_ % 128 == 0 ? kWidestVector : 0));
    entries_.assign(step_ * size, 0);
    diagonal_.assign(size, 0);
  }

  int number() const { return number_; }
  int size() const { return size_; }
  double* Column(int j) { return &entries_[j * step_]; }

  // Adds weight times a column's product with itself.
  void Scatter(absl::Span<const int> rows, const double* entries,
               double weight) {
    for (int j = 0; j < rows.size(); ++j) {
      double* const column = Column(rows[j]);
      const double factor = weight * entries[j];
      diagonal_[rows[j]] += factor * entries[j];
      for (int i = j; i < rows.size(); ++i)
        column[rows[i]] += factor * entries[i];
    }
  }

  // The same for long columns, which wait for Flush.
  void Queue(absl::Span<const int> rows, const double* entries, double weight) {
    if (queued_ == kPanel) Flush();
    double* const column = Panel(queued_++);
    std::fill_n(column, height_, 0);
    const double root = std::sqrt(weight);
    for (int i = 0; i < rows.size(); ++i) {
      column[rows[i]] = root * entries[i];
      diagonal_[rows[i]] += column[rows[i]] * column[rows[i]];
    }
  }
  void Flush() {
    if (queued_ > 0)
      AddPanel(0, size_, Panel(0), Panel(0), std::exchange(queued_, 0));
  }

  // Writes the factor's columns, and returns their end.
  double* Eliminate(int pivots, double* factor) {
    for (int first = 0; first < pivots; first += kPanel) {
      const int end = std::min(pivots, first + kPanel);
      for (int j = first; j < end; ++j) {
        // The panel holds minus the factor's columns from `first` on.
        const int block = j - (j - first) % kWidestVector;
        if (j == block && j > first)
          AddPanel(j, std::min(end, j + kWidestVector), Column(first), Panel(0),
                   j - first);
        if (j > block)
          AddPanel(j, j + 1, Column(block), Panel(block - first), j - block);
        factor = Divide(j, Panel(j - first), factor);
      }
      AddPanel(end, size_, Column(first), Panel(0), end - first);
    }
    return factor;
  }

  // Adds all but the first `pivots` rows and columns.
  void AddRestTo(int pivots, const int* rows, DenseFront* parent) {
    const int rest = size_ - pivots;
    for (int j = 0; j < rest; ++j) {
      const double* const own = Column(pivots + j) + pivots;
      double* const column = parent->Column(rows[j]);
      parent->diagonal_[rows[j]] += diagonal_[pivots + j];
      for (int i = j; i < rest; ++i) column[rows[i]] += own[i];
    }
  }

 private:
  double* Panel(int j) {
    if (panel_.size() < step_ * kPanel) panel_.resize(step_ * kPanel);
    return &panel_[j * step_];
  }

  // Adds left times right' to these columns.
  void AddPanel(int first, int end, const double* left, const double* right,
                int depth) {
    AddLowerProduct(first, end, static_cast<int>(height_), depth, left, right,
                    Column(0), step_);
  }

  double* Divide(int j, double* negated, double* factor) {
    double* const column = Column(j);
    const double doubt = kPivotRounding * diagonal_[j],
                 pivot = column[j] + doubt;
    const double inverse = pivot > doubt / 4 ? 1 / std::sqrt(pivot) : 0;
    std::fill(column + RoundDown(j), column + j + 1, 0);
    *factor++ = inverse;
    for (int i = j + 1; i < size_; ++i) {
      const double entry = column[i] * inverse;
      column[i] = std::abs(entry) < kLeastEntry ? 0 : entry;
      negated[i] = -column[i];
    }
    return std::copy(column + j + 1, column + size_, factor);
  }

  int number_ = -1, size_ = 0, queued_ = 0;
  ptrdiff_t height_ = 0, step_ = 0;
  std::vector<double> entries_, panel_;
  // What A D A' itself has there.
  std::vector<double> diagonal_;
};

NormalEquations::NormalEquations(const SparseColumns& matrix,
                                 const Fronts& plan)
    : plan_(plan), in_parent_(plan.later.size()) {
  columns_.rows.reserve(matrix.rows.size());
  columns_.entries.reserve(matrix.rows.size());
  std::vector<int> within(matrix.num_rows);
  std::vector<std::vector<int>> children(plan.fronts.size());
  std::vector<std::pair<int, double>> sorted;
  size_t entries = 0;
  for (int f = 0; const Fronts::Front& front : plan.fronts) {
    for (int i = 0; i < front.pivots; ++i) within[front.first + i] = i;
    for (int i = 0; i < front.rest; ++i)
      within[plan.later[front.first_later + i]] = front.pivots + i;
    for (const int child : std::exchange(children[f], {})) {
      const size_t first = plan.fronts[child].first_later;
      for (size_t i = first; i < first + plan.fronts[child].rest; ++i)
        in_parent_[i] = within[plan.later[i]];
    }
    if (front.parent >= 0) children[front.parent].push_back(f);
    while (columns_.num_columns() < front.end_column) {
      const int column = plan.columns[columns_.num_columns()];
      sorted.clear();
      for (int k = matrix.first[column]; k < matrix.first[column + 1]; ++k)
        sorted.emplace_back(within[plan.place[matrix.rows[k]]],
                            matrix.entries[k]);
      absl::c_sort(sorted);
      for (const auto& [row, entry] : sorted) columns_.Add(row, entry);
      columns_.EndColumn();
    }
    entries +=
        static_cast<size_t>(front.pivots) * (front.size() + front.rest + 1) / 2;
    ++f;
  }
  factor_.resize(entries);
}

NormalEquations::~NormalEquations() = default;

void NormalEquations::TakeInColumns(int first, int end,
                                    absl::Span<const double> diagonal,
                                    DenseFront* front) {
  const double dense_work = DenseColumnWork(front->size());
  for (int j = first; j < end; ++j) {
    const absl::Span<const int> rows = columns_.Rows(j);
    const double* const entries = &columns_.entries[columns_.first[j]];
    if (ScatterWork(rows.size()) <= dense_work) {
      front->Scatter(rows, entries, diagonal[plan_.columns[j]]);
    } else {
      front->Queue(rows, entries, diagonal[plan_.columns[j]]);
    }
  }
  front->Flush();
}

bool NormalEquations::Factor(absl::Span<const double> diagonal) {
  constexpr int kLargeFront = 200;
  CountWork(plan_.factor_work);
  // The first `held` are ancestors to which a child has added, the nearest
  // last.
  int held = 0;
  const auto open = [&](int f) {
    if (held == stack_.size()) stack_.emplace_back();
    stack_[held++].Clear(f, plan_.fronts[f].size());
  };
  double* factor = factor_.data();
  for (int f = 0, column = 0; f < plan_.fronts.size(); ++f) {
    const Fronts::Front& front = plan_.fronts[f];
    if (front.size() > kLargeFront && TimeIsUp()) return false;
    if (held == 0 || stack_[held - 1].number() != f) open(f);
    const int own = held - 1;
    TakeInColumns(std::exchange(column, front.end_column), front.end_column,
                  diagonal, &stack_[own]);
    factor = stack_[own].Eliminate(front.pivots, factor);
    if (front.parent >= 0) {
      const bool first_child =
          own == 0 || stack_[own - 1].number() != front.parent;
      if (first_child) open(front.parent);
      stack_[own].AddRestTo(front.pivots, &in_parent_[front.first_later],
                            &stack_[first_child ? own + 1 : own - 1]);
      if (first_child) std::swap(stack_[own], stack_[own + 1]);
    }
    --held;
  }
  return true;
}

void NormalEquations::Solve(absl::Span<double> right) const {
  using Vector = Eigen::Map<const Eigen::VectorXd>;
  CountWork(plan_.solve_work);
  std::vector<double> by_place(right.size());
  for (int row = 0; row < right.size(); ++row)
    by_place[plan_.place[row]] = right[row];
  std::vector<double> local;
  const double* factor = factor_.data();
  for (const Fronts::Front& front : plan_.fronts) {
    const int size = front.size();
    if (local.size() < size) local.resize(size);
    double* const own = &by_place[front.first];
    std::fill_n(std::copy_n(own, front.pivots, local.begin()), front.rest, 0);
    for (int j = 0; j < front.pivots; factor += size - j++) {
      const double value = own[j] = local[j] * factor[0];
      for (int i = 1; i < size - j; ++i) local[j + i] -= value * factor[i];
    }
    for (int i = 0; i < front.rest; ++i)
      by_place[plan_.later[front.first_later + i]] += local[front.pivots + i];
  }
  for (auto front = plan_.fronts.rbegin(); front != plan_.fronts.rend();
       ++front) {
    double* const own = &by_place[front->first];
    for (int i = 0; i < front->rest; ++i)
      local[front->pivots + i] = by_place[plan_.later[front->first_later + i]];
    for (int j = front->pivots - 1; j >= 0; --j) {
      const int below = front->size() - j - 1;
      factor -= below + 1;
      local[j] = own[j] =
          factor[0] *
          (own[j] -
           Vector(factor + 1, below).dot(Vector(local.data() + j + 1, below)));
    }
  }
  for (int row = 0; row < right.size(); ++row)
    right[row] = by_place[plan_.place[row]];
}

}  // namespace wcdp
