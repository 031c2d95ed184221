#ifndef WCDP_SOLVERS_FINITE_CORE_BATCH_POLICY_H_
#define WCDP_SOLVERS_FINITE_CORE_BATCH_POLICY_H_

#include <memory>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/common/row_policy.h"
#include "solvers/finite/core/policy.h"

namespace wcdp {

// A RowPolicy on finite projects. Its actions are checked, and an error says
// what it did wrong, when, and in which states. Unlike other policies it
// changes as it goes, so it serves one set of paths at a time, on one thread.
class BatchPolicy : public Policy {
 public:
  // Both must outlive it.
  BatchPolicy(const Model& model, RowPolicy& rule)
      : model_(model), rule_(rule) {}

  bool remembers() const { return rule_.remembers(); }
  absl::Status StartMany(int paths, const RandomStream& stream) const;
  // As Agent::Act, for one path after another. The nodes are of one period.
  absl::Status ChooseMany(absl::Span<const Node> nodes,
                          absl::Span<const int> states,
                          absl::Span<int> actions) const;

  std::unique_ptr<Agent> Start(const RandomStream& stream) const final;
  const BatchPolicy* AsBatch() const final { return this; }

 private:
  const Model& model_;
  RowPolicy& rule_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_BATCH_POLICY_H_
