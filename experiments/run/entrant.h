#ifndef WCDP_EXPERIMENTS_RUN_ENTRANT_H_
#define WCDP_EXPERIMENTS_RUN_ENTRANT_H_

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "experiments/experiment.pb.h"
#include "solvers/common/row_policy.h"
#include "solvers/saved/saved_policy.pb.h"

namespace wcdp {

// A named policy that joins an experiment.
struct Entrant {
  // What the table calls it.
  std::string name;
  // Makes it for one instance, whose `problem`, `network`, `linear_quadratic`
  // or `multiclass_queue` is written out in full. FailedPrecondition means that
  // it does not apply.
  std::function<absl::StatusOr<std::unique_ptr<RowPolicy>>(
      const ModelDefinition& instance)>
      make;
  // In its place, one of our own policies, such as "ftva_policy".
  std::string method;
  // Of a saved policy. It tells it from others when a run is resumed.
  std::string fingerprint;
};

// Calls `make`, and turns an exception or a null into an error.
absl::StatusOr<std::unique_ptr<RowPolicy>> MakeEntrant(
    const Entrant& entrant, const ModelDefinition& instance);

// It applies to each instance that has the copies or the legs of its own
// problem. Several instances may use it at once.
absl::StatusOr<Entrant> SavedEntrant(const std::string& name,
                                     SavedPolicy policy);

// From the name of one of our policies, or else the path of a saved one. With
// no `name` it is called as the method is, or as the file without its
// extension.
absl::StatusOr<Entrant> FindEntrant(std::string name,
                                    const std::string& method_or_path);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_ENTRANT_H_
