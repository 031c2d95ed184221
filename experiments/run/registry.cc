#include "experiments/run/registry.h"

#include <utility>

#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"
#include "models/finite/decomposable_bandit.h"
#include "models/finite/field/field_problems.h"
#include "models/finite/hard_problems.h"
#include "models/finite/identical_arms.h"
#include "models/finite/resource_allocation.h"
#include "models/finite/restless_bandit.h"
#include "models/finite/signal_benchmark.h"
#include "models/finite/three_state_example.h"
#include "models/linear_quadratic/benchmark_instances.h"
#include "models/network/hub_and_spoke.h"
#include "models/queueing/queue_benchmark.h"

namespace wcdp {
namespace {

// A model that is written out in full, and that `kGet` reads.
template <typename ModelType, auto kGet>
ModelKind Given(ModelDefinition::KindCase field, const char* description) {
  return {field, &FamilyOf<ModelType>(), description,
          [](const ModelDefinition& model,
             const RandomStream&) -> absl::StatusOr<AnyModel> {
            return ModelType::Create((model.*kGet)());
          }};
}

Problem* PlaceFor(const Problem& /*kind*/, ModelDefinition* model) {
  return model->mutable_problem();
}
LinearQuadraticProblem* PlaceFor(const LinearQuadraticProblem& /*kind*/,
                                 ModelDefinition* model) {
  return model->mutable_linear_quadratic();
}
Network* PlaceFor(const Network& /*kind*/, ModelDefinition* model) {
  return model->mutable_network();
}
MulticlassQueue* PlaceFor(const MulticlassQueue& /*kind*/,
                          ModelDefinition* model) {
  return model->mutable_multiclass_queue();
}

// A model that `kMake` generates from what `kGet` reads.
template <typename ModelType, auto kGet, auto kMake>
ModelKind Generated(ModelDefinition::KindCase field, const char* description) {
  return {field, &FamilyOf<ModelType>(), description,
          [](const ModelDefinition& model,
             const RandomStream& draws) -> absl::StatusOr<AnyModel> {
            WCDP_ASSIGN_OR_RETURN(const auto message,
                                  kMake((model.*kGet)(), draws));
            return ModelType::Create(message);
          },
          [](const ModelDefinition& model,
             const RandomStream& draws) -> absl::StatusOr<ModelDefinition> {
            WCDP_ASSIGN_OR_RETURN(auto message, kMake((model.*kGet)(), draws));
            ModelDefinition made;
            *PlaceFor(message, &made) = std::move(message);
            return made;
          }};
}

// Random bandits come by the million, so their model skips the message.
ModelKind RandomBandits() {
  using M = ModelDefinition;
  ModelKind kind = Generated<Model, &M::restless_bandit, MakeRestlessBandit>(
      M::kRestlessBandit,
      "random restless bandits: Table I of Ye, Zhu and Zhou");
  kind.create = [](const M& model,
                   const RandomStream& draws) -> absl::StatusOr<AnyModel> {
    return MakeRestlessBanditModel(model.restless_bandit(), draws);
  };
  return kind;
}

}  // namespace

std::string ModelKind::name() const {
  return std::string(
      ModelDefinition::descriptor()->FindFieldByNumber(field)->name());
}

const std::vector<ModelKind>& ModelKinds() {
  using M = ModelDefinition;
  static const auto* const kinds = new std::vector<ModelKind>{
      Given<Model, &M::problem>(M::kProblem, "any finite problem"),
      RandomBandits(),
      Generated<Model, &M::three_state_example, MakeThreeStateExample>(
          M::kThreeStateExample, "Appendix C of Ye, Zhu and Zhou"),
      Generated<Model, &M::resource_allocation, MakeResourceAllocation>(
          M::kResourceAllocation,
          "random projects with several actions and resources"),
      Generated<Model, &M::hard_problem, MakeHardProblem>(
          M::kHardProblem,
          "eight families that mix slowly, with lumpy budgets"),
      Generated<Model, &M::field_problem, MakeFieldProblem>(
          M::kFieldProblem, "twelve families from applications"),
      Generated<Model, &M::identical_arms, MakeIdenticalArms>(
          M::kIdenticalArms, "any number of copies of one arm"),
      Generated<Model, &M::decomposable_bandit, MakeDecomposableBandit>(
          M::kDecomposableBandit, "the four families of Bertsimas and Mišić"),
      Generated<Model, &M::signal_benchmark, MakeSignalBenchmark>(
          M::kSignalBenchmark, "charging and inventory, of El Shar and Jiang"),
      Given<ControlModel, &M::linear_quadratic>(
          M::kLinearQuadratic,
          "diagonal control with a floor on the actions' size"),
      Generated<ControlModel, &M::linear_quadratic_benchmark,
                MakeLinearQuadraticBenchmark>(M::kLinearQuadraticBenchmark,
                                              "Table II of Ye, Zhu and Zhou"),
      Given<NetworkModel, &M::network>(
          M::kNetwork, "seats on flight legs, sold as itineraries"),
      Generated<NetworkModel, &M::hub_and_spoke, MakeHubAndSpoke>(
          M::kHubAndSpoke, "random networks with one hub"),
      Given<QueueModel, &M::multiclass_queue>(
          M::kMulticlassQueue,
          "one server for several classes, one event at a time"),
      Generated<QueueModel, &M::queue_benchmark, MakeQueueBenchmark>(
          M::kQueueBenchmark, "random queues, after Brown and Haugh"),
  };
  return *kinds;
}

absl::StatusOr<const ModelKind*> KindOf(const ModelDefinition& model) {
  std::vector<std::string> names = {"file", "data_file"};
  for (const ModelKind& kind : ModelKinds()) {
    if (kind.field == model.kind_case()) return &kind;
    names.push_back(kind.name());
  }
  return BadInput("model is missing; give one of: ",
                  absl::StrJoin(names, ", "));
}

}  // namespace wcdp
