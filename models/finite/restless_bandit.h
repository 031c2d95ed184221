#ifndef WCDP_MODELS_FINITE_RESTLESS_BANDIT_H_
#define WCDP_MODELS_FINITE_RESTLESS_BANDIT_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/generators.pb.h"
#include "models/finite/model.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// The problem that `definition` describes in generators.proto.
absl::StatusOr<Problem> MakeRestlessBandit(const RestlessBandit& definition,
                                           const RandomStream& stream);

// Its model, made project by project. A message takes twice a model's memory.
absl::StatusOr<Model> MakeRestlessBanditModel(const RestlessBandit& definition,
                                              const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_RESTLESS_BANDIT_H_
