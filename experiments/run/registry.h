#ifndef WCDP_EXPERIMENTS_RUN_REGISTRY_H_
#define WCDP_EXPERIMENTS_RUN_REGISTRY_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/experiment.pb.h"
#include "models/common/random.h"
#include "solvers/family.h"

namespace wcdp {

// One choice in ModelDefinition.
struct ModelKind {
  ModelDefinition::KindCase field;
  const Family* family;
  std::string description;
  // A generator draws from `draws`.
  absl::StatusOr<AnyModel> (*create)(const ModelDefinition& model,
                                     const RandomStream& draws);
  // What a generator makes, written out in full. Null for other kinds.
  absl::StatusOr<ModelDefinition> (*generate)(const ModelDefinition& model,
                                              const RandomStream& draws);

  std::string name() const;
};

const std::vector<ModelKind>& ModelKinds();

// The model must be loaded: see LoadModel.
absl::StatusOr<const ModelKind*> KindOf(const ModelDefinition& model);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_REGISTRY_H_
