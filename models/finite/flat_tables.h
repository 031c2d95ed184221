#ifndef WCDP_MODELS_FINITE_FLAT_TABLES_H_
#define WCDP_MODELS_FINITE_FLAT_TABLES_H_

#include <algorithm>
#include <cstddef>
#include <vector>

#include "absl/types/span.h"
#include "models/finite/node.h"

namespace wcdp {

// A row of values for each owner (a project or a copy) and node, all in one
// block of memory. A simulated period reads a little of every project's rows;
// with thousands of projects, rows of their own would each miss the cache.
template <typename T>
class FlatTables {
 public:
  // Appends an owner, with `stages` rows of `width` values.
  void Add(int stages, int width) {
    owners_.push_back({values_.size(), stages - 1, width});
    values_.resize(values_.size() + static_cast<size_t>(stages) * width);
  }

  int owners() const { return static_cast<int>(owners_.size()); }
  int stages(int owner) const { return owners_[owner].last_stage + 1; }

  // Nodes beyond the owner's last stage repeat it. Add moves the rows.
  absl::Span<const T> Row(int owner, Node node) const {
    return {values_.data() + Start(owner, node), Width(owner)};
  }
  absl::Span<T> Row(int owner, Node node) {
    return {values_.data() + Start(owner, node), Width(owner)};
  }

  void SetRow(int owner, Node node, absl::Span<const T> row) {
    std::copy(row.begin(), row.end(), Row(owner, node).begin());
  }

 private:
  struct Owner {
    size_t start;
    int last_stage;
    int width;
  };

  size_t Width(int owner) const { return owners_[owner].width; }
  size_t Start(int owner, Node node) const {
    return owners_[owner].start + node.RowOf(stages(owner)) * Width(owner);
  }

  std::vector<Owner> owners_;
  std::vector<T> values_;
};

// A number for each action.
using ActionTables = FlatTables<double>;

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_FLAT_TABLES_H_
