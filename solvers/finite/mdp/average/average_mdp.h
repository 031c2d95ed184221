#ifndef WCDP_SOLVERS_FINITE_MDP_AVERAGE_AVERAGE_MDP_H_
#define WCDP_SOLVERS_FINITE_MDP_AVERAGE_AVERAGE_MDP_H_

#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/project.h"
#include "solvers/finite/mdp/average/components.h"
#include "solvers/finite/mdp/average/long_run_chain.h"

namespace wcdp {

// One project under average reward, by Howard's policy iteration for several
// recurrent classes. The *gain* g is the long-run reward for each period, and
// may depend on the start. The *bias* h is what a state earns beyond that.
class AverageMdp {
 public:
  // A state with no `allowed` action must be out of reach of the allowed ones.
  // `start` has a weight for each state. `scale` is an ordinary reward.
  AverageMdp(const Project& project, std::vector<bool> allowed,
             std::vector<double> start, double scale);

  // For these rewards by action, from the last call's policy.
  absl::Status Solve(absl::Span<const double> reward);

  // By state.
  const std::vector<int>& policy() const { return policy_; }
  const std::vector<double>& gain() const { return gain_; }
  const std::vector<double>& bias() const { return bias_; }
  // The long-run weight of each state under that policy.
  const std::vector<double>& shares() const { return shares_; }

  // The policy's gain, summed over the start's weights.
  double value() const { return value_; }
  // No policy's exceeds that by more. It covers rounding too.
  double slack() const { return slack_; }

  // By action: whether a policy could take it for ever, from that start.
  const std::vector<bool>& lasting() const { return lasting_; }
  // The mean change of g, given that it changes. Below 0 the action gives up
  // gain for good, however rarely.
  double Drift(int state, int action) const;
  // E[h] - h.
  double Rise(int state, int action) const;

 private:
  // Finds the policy, its gain and its bias. Returns, by state, the most that
  // any way into that policy's recurrent classes gains.
  absl::StatusOr<std::vector<double>> Iterate(absl::Span<const double> reward,
                                              bool careful = false);
  // Each returns whether the policy changed. A `careful` step takes up lasting
  // actions alone.
  bool ImproveGain();
  absl::StatusOr<bool> StayWhereItPays(absl::Span<const double> reward);
  bool ImproveBias(absl::Span<const double> reward, bool careful);
  double GainTolerance(int state) const;
  bool IsNegligible(double slack) const;
  // What rounding may add to an action's reward plus its Rise: in that sum
  // alone if `of_differences`, and otherwise through h too.
  double Rounding(absl::Span<const double> reward, int state, int action,
                  bool of_differences) const;
  // By end component: the most that staying in it can gain, as the bias shows
  // it, or as the rewards alone do.
  std::vector<double> StayingCeilings(absl::Span<const double> reward) const;
  // Two other biases, for where rounding spoils the policy's own.
  absl::StatusOr<std::vector<double>> PaddedBias(
      absl::Span<const double> reward) const;
  absl::StatusOr<std::vector<double>> ShortcutBias(
      absl::Span<const double> reward) const;
  absl::Status Certify(absl::Span<const double> reward,
                       const std::vector<double>& ceiling);

  const Project& project_;
  const Stage& stage_;
  const std::vector<bool> allowed_;
  const std::vector<double> start_;
  const double scale_;
  const EndComponents components_;
  std::vector<bool> lasting_;
  std::vector<int> policy_;
  std::vector<double> gain_, bias_, shares_;
  // The policy's, between calls, if it takes little memory.
  std::optional<LongRunChain> chain_;
  double value_ = 0;
  double slack_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_AVERAGE_AVERAGE_MDP_H_
