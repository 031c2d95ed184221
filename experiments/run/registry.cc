#include "experiments/run/registry.h"

#include <utility>

#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"
#include "models/finite/resource_allocation.h"
#include "models/finite/restless_bandit.h"
#include "models/finite/three_state_example.h"
#include "models/linear_quadratic/benchmark_instances.h"
#include "models/network/hub_and_spoke.h"
#include "solvers/finite/finite_instance.h"
#include "solvers/linear_quadratic/control_instance.h"
#include "solvers/network/network_instance.h"

namespace wcdp {
namespace {

using Created = absl::StatusOr<std::unique_ptr<Solver>>;

template <typename Instance>
const Family* FamilyOf() {
  static const auto* const family = new Family{
      Instance::kFamily, Instance::kMaximizes, SolverOf<Instance>::Methods()};
  return family;
}

template <typename Instance, typename Message>
Created Create(const Message& message, const RandomStream& scenarios) {
  WCDP_ASSIGN_OR_RETURN(auto model, Instance::ModelType::Create(message));
  return std::make_unique<SolverOf<Instance>>(std::move(model), scenarios);
}

// A model that is written out in full, and that `kGet` reads.
template <typename Instance, auto kGet>
ModelKind Given(ModelDefinition::KindCase field, const char* description) {
  return {field, FamilyOf<Instance>(), description,
          [](const ModelDefinition& model, const RandomStream&,
             const RandomStream& scenarios) {
            return Create<Instance>((model.*kGet)(), scenarios);
          }};
}

// A model that `kMake` generates from what `kGet` reads.
template <typename Instance, auto kGet, auto kMake>
ModelKind Generated(ModelDefinition::KindCase field, const char* description) {
  return {field, FamilyOf<Instance>(), description,
          [](const ModelDefinition& model, const RandomStream& draws,
             const RandomStream& scenarios) -> Created {
            WCDP_ASSIGN_OR_RETURN(const auto message,
                                  kMake((model.*kGet)(), draws));
            return Create<Instance>(message, scenarios);
          }};
}

}  // namespace

std::string ModelKind::name() const {
  return ModelDefinition::descriptor()->FindFieldByNumber(field)->name();
}

const std::vector<ModelKind>& ModelKinds() {
  using M = ModelDefinition;
  static const auto* const kinds = new std::vector<ModelKind>{
      Given<FiniteInstance, &M::problem>(M::kProblem, "any finite problem"),
      Generated<FiniteInstance, &M::restless_bandit, MakeRestlessBandit>(
          M::kRestlessBandit, "random restless bandits, as in Table I"),
      Generated<FiniteInstance, &M::three_state_example, MakeThreeStateExample>(
          M::kThreeStateExample, "the example of Appendix C"),
      Generated<FiniteInstance, &M::resource_allocation,
                MakeResourceAllocation>(
          M::kResourceAllocation,
          "random projects with several actions and resources"),
      Given<ControlInstance, &M::linear_quadratic>(
          M::kLinearQuadratic,
          "diagonal control with a floor on the actions' size"),
      Generated<ControlInstance, &M::linear_quadratic_benchmark,
                MakeLinearQuadraticBenchmark>(M::kLinearQuadraticBenchmark,
                                              "the instances of Table II"),
      Given<NetworkInstance, &M::network>(
          M::kNetwork, "seats on flight legs, sold as itineraries"),
      Generated<NetworkInstance, &M::hub_and_spoke, MakeHubAndSpoke>(
          M::kHubAndSpoke, "random networks with one hub"),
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

absl::StatusOr<int> FindMethod(const Family& family, const std::string& name) {
  std::vector<std::string> names;
  for (const MethodInfo& method : family.methods) {
    if (method.name == name) return static_cast<int>(names.size());
    names.push_back(method.name);
  }
  return BadInput("unknown method '", name, "'; the methods for ", family.name,
                  " are: ", absl::StrJoin(names, ", "));
}

}  // namespace wcdp
