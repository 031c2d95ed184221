#ifndef WCDP_SOLVERS_FINITE_CORE_JOINT_SPACE_H_
#define WCDP_SOLVERS_FINITE_CORE_JOINT_SPACE_H_

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/running_usage.h"

namespace wcdp {

// Some copies taken together, under some of the constraints.
struct Group {
  static Group Whole(const Model& model);

  std::vector<int> copies;
  std::vector<int> constraints;
};

// The finest groups that none of the `kept` constraints spans.
std::vector<Group> SplitIntoGroups(const Model& model,
                                   const std::vector<int>& kept);

// Sizes, as doubles since they may be astronomical. The second counts pairs of
// a joint state and a feasible joint action in period 0, under the signal that
// has most, or bounds their number if they are too varied to count.
double CountJointStates(const Model& model, const Group& group);
double CountJointActions(const Model& model, const Group& group);

// Numbers a group's joint states, with the last copy's state varying fastest,
// and walks its feasible joint actions. Not thread-safe.
class JointSpace {
 public:
  // The group must be small enough for its states to be numbered.
  JointSpace(const Model& model, Group group);

  const Group& group() const { return group_; }
  int num_copies() const { return static_cast<int>(group_.copies.size()); }
  const Project& project(int i) const { return model_.copy(group_.copies[i]); }
  int size() const { return strides_[0]; }
  int stride(int i) const { return strides_[i + 1]; }
  int StateOf(int joint_state, int i) const {
    return joint_state % strides_[i] / strides_[i + 1];
  }
  int Number(absl::Span<const int> states) const;
  // The mean in period 0 of a table by joint state.
  double AtStart(absl::Span<const double> values) const;

  // The two calls below refer to this node.
  void SetNode(Node node);

  // For walks that go copy by copy: has copy i use `usage`, after the usages
  // last given to the copies before it. Returns false if the copies after it
  // could not then meet the constraints, whatever their states.
  bool Use(int i, absl::Span<const double> usage);

  // Visits one action for each of the group's copies.
  void ForEachFeasibleAction(
      int joint_state, absl::FunctionRef<void(absl::Span<const int>)> visit);

 private:
  void Walk(int i, int joint_state,
            absl::FunctionRef<void(absl::Span<const int>)> visit);

  const Model& model_;
  Group group_;
  std::vector<int> strides_;
  std::optional<Node> node_;
  std::vector<int> actions_;
  RunningUsage usage_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_JOINT_SPACE_H_
