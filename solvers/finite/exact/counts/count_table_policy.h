#ifndef WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_TABLE_POLICY_H_
#define WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_TABLE_POLICY_H_

#include <optional>
#include <utility>

#include "solvers/finite/core/action_table.h"
#include "solvers/finite/core/count_policy.h"
#include "solvers/finite/exact/counts/count_space.h"

namespace wcdp {

// Looks its actions up by the counts. The table's states are those of the
// CountSpace, and its joint actions list the copies by class and then state.
class CountTablePolicy : public CountPolicy {
 public:
  CountTablePolicy(Classes classes, ActionTable table)
      : CountPolicy(std::move(classes)),
        space_(this->classes()),
        table_(std::move(table)) {}

  const ActionTable& table() const { return table_; }

  Counter StartCounting() const override;
  std::optional<int> stationary_from() const override {
    return classes().model().LastPeriod(table_.choices.size());
  }

 private:
  absl::Status LookUp(Node node, absl::Span<const int> counts,
                      absl::Span<int> taken) const;

  const CountSpace space_;
  const ActionTable table_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_TABLE_POLICY_H_
