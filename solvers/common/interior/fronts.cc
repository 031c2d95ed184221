#include "solvers/common/interior/fronts.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "Eigen/OrderingMethods"
#include "Eigen/SparseCore"
#include "absl/algorithm/container.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// What a front costs in a factorisation, and in a solve.
double FactorWork(double pivots, double rest) {
  const double size = pivots + rest;
  return 80 + 0.25 * size * size + 0.2 * rest * rest +
         pivots * (30 + 0.03 * (size * rest + pivots * pivots / 3));
}
double SolveWork(double pivots, double rest) {
  return 10 + 1.5 * rest + pivots * (8 + 0.5 * (rest + pivots / 2));
}

// For each key, the items that have it, in their order.
class Buckets {
 public:
  // `for_each(add)` must call add(key, item), alike each time.
  template <typename ForEach>
  Buckets(int keys, ForEach for_each) : first_(keys + 2) {
    for_each([&](int key, int) { ++first_[key + 2]; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    items_.resize(first_.back());
    for_each([&](int key, int item) { items_[first_[key + 1]++] = item; });
  }

  absl::Span<int> operator[](int key) {
    return {items_.data() + first_[key],
            static_cast<size_t>(first_[key + 1] - first_[key])};
  }

 private:
  std::vector<int> first_, items_;
};

// The items that are keys' own numbers, for each key that is not negative.
Buckets Invert(int keys, const std::vector<int>& key_of) {
  return Buckets(keys, [&](auto add) {
    for (int item = 0; item < key_of.size(); ++item) {
      if (key_of[item] >= 0) add(key_of[item], item);
    }
  });
}

// The rows, in the order of elimination. Empty if A A' has too many entries.
std::vector<int> OrderByDegree(const SparseColumns& matrix, Buckets& columns_of,
                               double most_entries) {
  const int size = matrix.num_rows;
  std::vector<int> first = {0}, neighbours, seen(size, -1);
  for (int i = 0; i < size; ++i) {
    neighbours.push_back(i);
    for (const int column : columns_of[i]) {
      for (const int j : matrix.Rows(column)) {
        if (j > i && std::exchange(seen[j], i) != i) neighbours.push_back(j);
      }
    }
    if (neighbours.size() > most_entries || TimeIsUp()) return {};
    first.push_back(static_cast<int>(neighbours.size()));
  }
  CountWork(30.0 * neighbours.size());
  const std::vector<float> ones(neighbours.size(), 1);
  const Eigen::Map<const Eigen::SparseMatrix<float>> lower(
      size, size, first.back(), first.data(), neighbours.data(), ones.data());
  Eigen::PermutationMatrix<Eigen::Dynamic> order;
  Eigen::AMDOrdering<int>()(lower.selfadjointView<Eigen::Lower>(), order);
  return {order.indices().begin(), order.indices().end()};
}

// The earliest place of each column; negative if it is empty.
std::vector<int> EarliestPlaces(const SparseColumns& matrix,
                                const std::vector<int>& place) {
  std::vector<int> earliest(matrix.num_columns(), -1);
  for (int column = 0; column < earliest.size(); ++column) {
    for (const int row : matrix.Rows(column)) {
      if (earliest[column] < 0 || place[row] < earliest[column])
        earliest[column] = place[row];
    }
  }
  return earliest;
}

// By place: the next place in its column of the factor, and how many follow.
struct EliminationTree {
  std::vector<int> parent, rest;
};

// A row of the factor has an entry on each path up the tree from the earliest
// place of one of its columns.
std::optional<EliminationTree> GrowTree(const SparseColumns& matrix,
                                        Buckets& columns_of,
                                        const std::vector<int>& order,
                                        double most_entries) {
  const int size = matrix.num_rows;
  std::vector<int> place(size), seen(size, -1);
  for (int i = 0; i < size; ++i) place[order[i]] = i;
  const std::vector<int> earliest = EarliestPlaces(matrix, place);
  EliminationTree tree{std::vector<int>(size, -1), std::vector<int>(size)};
  double entries = 0;
  for (int i = 0; i < size && entries <= most_entries; ++i) {
    seen[i] = i;
    for (const int column : columns_of[order[i]]) {
      for (int j = earliest[column]; seen[j] != i; j = tree.parent[j]) {
        seen[j] = i;
        if (tree.parent[j] < 0) tree.parent[j] = i;
        ++tree.rest[j];
        ++entries;
      }
    }
  }
  CountWork(3 * entries);
  if (entries > most_entries) return std::nullopt;
  return tree;
}

// By place: the last place of its front. A child joins its parent's front where
// the zeros that this adds cost less than a front of its own.
std::vector<int> Amalgamate(const EliminationTree& tree) {
  constexpr double kSolves = 4;
  const auto work = [](double pivots, double rest) {
    return FactorWork(pivots, rest) + kSolves * SolveWork(pivots, rest);
  };
  const int size = static_cast<int>(tree.parent.size());
  Buckets children = Invert(size, tree.parent);
  std::vector<int> pivots(size, 1), last(size);
  for (int i = 0; i < size; ++i) {
    last[i] = i;
    const absl::Span<int> own = children[i];
    std::sort(own.begin(), own.end(), [&](int a, int b) {
      return std::pair(tree.rest[a], a) > std::pair(tree.rest[b], b);
    });
    for (const int child : own) {
      if (work(pivots[i] + pivots[child], tree.rest[i]) >
          work(pivots[i], tree.rest[i]) + work(pivots[child], tree.rest[child]))
        continue;
      pivots[i] += pivots[child];
      last[child] = i;
    }
  }
  for (int i = size - 1; i >= 0; --i) last[i] = last[last[i]];
  return last;
}

// The fronts' last places, each after those below it. The largest child comes
// first, so that few fronts are ever held at once.
std::vector<int> DepthFirst(const EliminationTree& tree,
                            const std::vector<int>& last) {
  const int size = static_cast<int>(last.size());
  // One more place stands above all roots.
  std::vector<int> above(size, -1), weight(size, 1);
  for (int i = 0; i < size; ++i) {
    if (tree.parent[i] >= 0) weight[tree.parent[i]] += weight[i];
    if (last[i] == i)
      above[i] = tree.parent[i] < 0 ? size : last[tree.parent[i]];
  }
  Buckets children = Invert(size + 1, above);
  std::vector<int> order, waiting = {size};
  while (!waiting.empty()) {
    const absl::Span<int> own = children[order.emplace_back(waiting.back())];
    waiting.pop_back();
    std::sort(own.begin(), own.end(), [&](int a, int b) {
      return std::pair(weight[b], a) < std::pair(weight[a], b);
    });
    waiting.insert(waiting.end(), own.begin(), own.end());
  }
  return {order.rbegin(), order.rend() - 1};
}

// Gives each front its columns and its later places, and counts the work.
void FillFronts(const SparseColumns& matrix, Fronts* plan) {
  const int count = static_cast<int>(plan->fronts.size());
  std::vector<int> parents(count), seen(matrix.num_rows, -1);
  for (int f = 0; f < count; ++f) parents[f] = plan->fronts[f].parent;
  Buckets children = Invert(count, parents);
  Buckets columns =
      Invert(matrix.num_rows, EarliestPlaces(matrix, plan->place));
  for (int f = 0; f < count; ++f) {
    Fronts::Front& front = plan->fronts[f];
    const int end = front.first + front.pivots;
    front.first_later = plan->later.size();
    const auto include = [&](int place) {
      if (place >= end && std::exchange(seen[place], f) != f)
        plan->later.push_back(place);
    };
    for (const int child : children[f]) {
      const Fronts::Front& below = plan->fronts[child];
      for (int i = 0; i < below.rest; ++i)
        include(plan->later[below.first_later + i]);
    }
    for (int place = front.first; place < end; ++place) {
      for (const int column : columns[place]) {
        plan->columns.push_back(column);
        for (const int row : matrix.Rows(column)) include(plan->place[row]);
        plan->factor_work += std::min(ScatterWork(matrix.Rows(column).size()),
                                      DenseColumnWork(front.size()));
      }
    }
    std::sort(plan->later.end() - front.rest, plan->later.end());
    front.end_column = static_cast<int>(plan->columns.size());
    plan->factor_work += FactorWork(front.pivots, front.rest);
    plan->solve_work += SolveWork(front.pivots, front.rest);
  }
}

}  // namespace

std::optional<Fronts> PlanFronts(const SparseColumns& matrix,
                                 double most_entries, double most_work) {
  const int size = matrix.num_rows;
  double work = 500.0 * size + 30.0 * matrix.rows.size();
  for (int column = 0; column < matrix.num_columns(); ++column)
    work += 2 * ScatterWork(matrix.Rows(column).size());
  if (size == 0 || work > most_work) return std::nullopt;
  CountWork(work);
  Buckets columns_of(size, [&](auto add) {
    for (int column = 0; column < matrix.num_columns(); ++column) {
      for (const int row : matrix.Rows(column)) add(row, column);
    }
  });
  const std::vector<int> order =
      OrderByDegree(matrix, columns_of, most_entries / 4);
  if (order.empty()) return std::nullopt;
  const std::optional<EliminationTree> tree =
      GrowTree(matrix, columns_of, order, std::min(most_entries, most_work));
  if (!tree) return std::nullopt;

  const std::vector<int> last = Amalgamate(*tree),
                         ends = DepthFirst(*tree, last);
  std::vector<int> front_of(size);
  for (int f = 0; f < ends.size(); ++f) front_of[ends[f]] = f;
  Buckets members = Invert(size, last);
  Fronts plan{.place = std::vector<int>(size)};
  for (int place = 0; const int end : ends) {
    const int parent = tree->parent[end];
    plan.fronts.push_back({.first = place,
                           .pivots = static_cast<int>(members[end].size()),
                           .rest = tree->rest[end],
                           .parent = parent < 0 ? -1 : front_of[last[parent]]});
    for (const int member : members[end]) plan.place[order[member]] = place++;
  }
  FillFronts(matrix, &plan);
  return plan;
}

}  // namespace wcdp
