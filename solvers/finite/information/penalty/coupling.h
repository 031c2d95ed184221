#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_COUPLING_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_COUPLING_H_

#include <algorithm>
#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/core/distinct_rows.h"
#include "solvers/finite/simulation/transitions.h"

namespace wcdp {

// Where each action leads, given where the reference's action led. For any two
// rows of a project it gives a joint distribution of their next states, with
// each row as a marginal. The more alike it makes them, the less foresight has
// to choose between.
class Coupling {
 public:
  enum class Kind {
    // The same quantile of each row, with the states in some order.
    kQuantile,
    // The same state as often as can be, and otherwise the same quantile.
    kSameState,
  };

  struct Arc {
    int state;
    int rank;
    double probability;
  };
  // In order of rank.
  using Row = absl::Span<const Arc>;

  // One stage's rows, by their numbers in DistinctRows.
  class Rows {
   public:
    Row operator[](int row) const {
      return absl::MakeConstSpan(arcs_.data() + first_[row],
                                 arcs_.data() + first_[row + 1]);
    }

   private:
    friend class Coupling;
    std::vector<int> first_ = {0};
    std::vector<Arc> arcs_;
  };

  Coupling(const Model& model, const DistinctRows& rows, Kind kind,
           const Transitions::StateOrder& order);

  const Rows& of(int project, Node node) const {
    return rows_[project][model_.projects()[project].StageIndex(node)];
  }

  // The place in a row of the quantile `draw`.
  static int Quantile(Row row, double draw) {
    int place = 0;
    for (const Arc& arc : row.first(row.size() - 1)) {
      draw -= arc.probability;
      place += draw >= 0 ? 1 : 0;
    }
    return place;
  }

  // Calls visit(state, place in `reference`, probability) for each joint
  // outcome of the two rows. It takes time in proportion to their lengths.
  template <typename Visit>
  void ForEachPair(Row row, Row reference, Visit visit) const {
    if (row.size() == 1 || row.data() == reference.data()) {
      for (int j = 0; j < reference.size(); ++j)
        visit(row[row.size() == 1 ? 0 : j].state, j, reference[j].probability);
      return;
    }
    // What is left of each arc.
    thread_local std::vector<double> left;
    left.resize(std::max(left.size(), row.size() + reference.size()));
    double* const own = left.data();
    double* const other = own + row.size();
    for (int i = 0; i < row.size(); ++i) own[i] = row[i].probability;
    for (int j = 0; j < reference.size(); ++j)
      other[j] = reference[j].probability;
    const auto match = [&](int i, int j) {
      const double both = std::min(own[i], other[j]);
      own[i] -= both;
      other[j] -= both;
      if (both > 0) visit(row[i].state, j, both);
    };
    for (int i = 0, j = 0;
         kind_ == Kind::kSameState && i < row.size() && j < reference.size();) {
      if (row[i].rank == reference[j].rank) match(i, j);
      ++(row[i].rank < reference[j].rank ? i : j);
    }
    for (int i = 0, j = 0; i < row.size() && j < reference.size();) {
      match(i, j);
      ++(own[i] <= 0 ? i : j);
    }
  }

 private:
  const Model& model_;
  const Kind kind_;
  // By project and stage.
  std::vector<std::vector<Rows>> rows_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_COUPLING_H_
