#ifndef WCDP_SOLVERS_FINITE_POLICIES_RESERVING_RESERVING_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_RESERVING_RESERVING_POLICY_H_

#include <memory>
#include <optional>

#include "solvers/finite/policies/reserving/reserved_model.h"
#include "solvers/finite/policies/score_policy.h"

namespace wcdp {

// Takes the joint action of greatest score among those after which every copy
// could keep to a rota for ever, within the budgets. So from the problem's
// start it never meets a dead end. The rotas are only a way out: they are
// chosen anew in each period. In a state that has no such action it goes by the
// scores alone.
class ReservingPolicy : public MarkovPolicy {
 public:
  ReservingPolicy(std::unique_ptr<const ReservedModel> reserved,
                  std::shared_ptr<const ScorePolicy> plain);

  int cycle() const { return reserved_->cycle(); }
  const ScorePolicy& plain() const { return *plain_; }

  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override;
  std::optional<int> stationary_from() const override {
    return plain_->stationary_from();
  }
  bool avoids_dead_ends() const override { return true; }

 private:
  const std::unique_ptr<const ReservedModel> reserved_;
  const std::shared_ptr<const ScorePolicy> plain_;
  const ScorePolicy booking_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_RESERVING_RESERVING_POLICY_H_
