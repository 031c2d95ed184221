#ifndef WCDP_EXPERIMENTS_RUN_MODEL_LOADER_H_
#define WCDP_EXPERIMENTS_RUN_MODEL_LOADER_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "experiments/experiment.pb.h"

namespace wcdp {

// Where a definition's files are.
struct Folders {
  // Of the definition itself.
  std::string definition;
  // Of instance files that are not distributed with wcdp; may be empty.
  std::string data;
  // Tells a user who lacks those files where to get them.
  std::string data_source;
};

// Replaces a reference to a file by its content, and passes other models on. A
// file may hold a Problem or one of Topaloglu's instances, or be a folder of
// tables. A `row_tolerance` takes the place of such a problem's own.
// FailedPrecondition means that a data file is needed and there is no data
// folder.
absl::StatusOr<ModelDefinition> LoadModel(
    const ModelDefinition& model, const Folders& folders,
    std::optional<double> row_tolerance = std::nullopt);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_MODEL_LOADER_H_
