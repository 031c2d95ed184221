#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_EXPLORED_PATHS_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_EXPLORED_PATHS_H_

#include <cstddef>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/common/random.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/simulation/transitions.h"

namespace wcdp {

// Paths of a policy to fit a value on. If it `strays`, a copy now and then
// moves as if it had taken some other action, so that the fit also sees the
// states to which another choice would lead. The actions recorded are always
// the policy's.
class ExploredPaths {
 public:
  static absl::StatusOr<ExploredPaths> Draw(const Transitions& transitions,
                                            const MarkovPolicy& policy,
                                            int paths, int periods, bool strays,
                                            const RandomStream& stream);

  int paths() const { return paths_; }
  int periods() const { return periods_; }
  Node node(int path, int period) const {
    return nodes_[period * paths_ + path];
  }
  // By copy.
  absl::Span<const int> states(int path, int period) const {
    return {&states_[Start(path, period)], copies_};
  }
  absl::Span<const int> actions(int path, int period) const {
    return {&actions_[Start(path, period)], copies_};
  }

 private:
  ExploredPaths(int paths, int periods, size_t copies)
      : paths_(paths),
        periods_(periods),
        copies_(copies),
        states_(copies * paths * periods),
        actions_(states_.size()),
        nodes_(static_cast<size_t>(paths) * periods, kFirstNode) {}

  size_t Start(int path, int period) const {
    return (static_cast<size_t>(period) * paths_ + path) * copies_;
  }
  absl::Status Follow(const Transitions& transitions,
                      const MarkovPolicy& policy, int path, bool strays,
                      const RandomStream& stream);

  int paths_;
  int periods_;
  size_t copies_;
  std::vector<int> states_, actions_;
  std::vector<Node> nodes_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_EXPLORED_PATHS_H_
