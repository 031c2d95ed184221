#ifndef WCDP_EXPERIMENTS_RUN_REGISTRY_H_
#define WCDP_EXPERIMENTS_RUN_REGISTRY_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/experiment.pb.h"
#include "models/common/random.h"
#include "solvers/common/solver.h"

namespace wcdp {

// Problems that share their methods.
struct Family {
  std::string name;
  bool maximizes;
  std::vector<MethodInfo> methods;
};

// One choice in ModelDefinition.
struct ModelKind {
  ModelDefinition::KindCase field;
  const Family* family;
  std::string description;
  // The instance is drawn from `draws`, and its scenarios from `scenarios`.
  absl::StatusOr<std::unique_ptr<Solver>> (*create)(
      const ModelDefinition& model, const RandomStream& draws,
      const RandomStream& scenarios);

  std::string name() const;
};

const std::vector<ModelKind>& ModelKinds();

// The model must be loaded: see LoadModel.
absl::StatusOr<const ModelKind*> KindOf(const ModelDefinition& model);

// The method's place in the family's table. An error lists the valid names.
absl::StatusOr<int> FindMethod(const Family& family, const std::string& name);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_REGISTRY_H_
