#ifndef WCDP_SOLVERS_FINITE_POLICIES_RESERVING_RESERVED_MODEL_H_
#define WCDP_SOLVERS_FINITE_POLICIES_RESERVING_RESERVED_MODEL_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/knapsack.h"

namespace wcdp {

// A problem in which each action also books a Rota that the copy can then keep
// to. More constraints hold the bookings of each of the next `cycle` periods
// within the budgets. Following the rotas for a period and booking them again
// meets all of these, so a feasible choice always leads to a state that has
// one.
class ReservedModel {
 public:
  static constexpr int kLongestCycle = 64;

  // With the shortest cycle that has a feasible choice at the start.
  // FailedPrecondition if there is none. The model must outlive it.
  static absl::StatusOr<std::unique_ptr<ReservedModel>> Find(const Model& model,
                                                             double work_limit);
  static absl::StatusOr<std::unique_ptr<ReservedModel>> Create(
      const Model& model, int cycle);

  int cycle() const { return cycle_; }
  // It has the same projects and states.
  const Model& model() const { return model_; }
  const Knapsack& knapsack() const { return knapsack_; }
  // By action of a project here: the original one.
  const std::vector<int>& origins(int project) const {
    return origins_[project];
  }
  // False if no action of that state can be followed by a rota. Its one action
  // here then books nothing.
  bool CanBook(int project, int state) const { return books_[project][state]; }

 private:
  class Builder;

  ReservedModel(int cycle, Model model, std::vector<std::vector<int>> origins,
                std::vector<std::vector<bool>> books);

  const int cycle_;
  const Model model_;
  const Knapsack knapsack_;
  const std::vector<std::vector<int>> origins_;
  const std::vector<std::vector<bool>> books_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_RESERVING_RESERVED_MODEL_H_
