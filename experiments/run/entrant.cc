#include "experiments/run/entrant.h"

#include <filesystem>
#include <set>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/str_join.h"
#include "experiments/run/policy_file.h"
#include "experiments/run/registry.h"
#include "google/protobuf/util/message_differencer.h"
#include "models/common/status_macros.h"
#include "solvers/common/referee.h"
#include "solvers/saved/loaded_policy.h"

namespace wcdp {
namespace {

using google::protobuf::util::MessageDifferencer;

class SavedRows : public RowPolicy {
 public:
  SavedRows(std::shared_ptr<const LoadedPolicy> policy, bool own_problem)
      : policy_(std::move(policy)), own_problem_(own_problem) {}

  absl::Status Act(const Rows<int>& rows, absl::Span<int> actions) override {
    const size_t states = rows.states.size() / rows.paths,
                 balances = rows.balances.size() / rows.paths;
    for (int row = 0; row < rows.paths; ++row) {
      const auto left = rows.balances.subspan(row * balances, balances);
      Context context{.period = rows.period,
                      .balances = {left.begin(), left.end()}};
      if (!rows.signals.empty()) context.signal = rows.signals[row];
      WCDP_ASSIGN_OR_RETURN(
          const Decision decision,
          policy_->ActIn(context, rows.states.subspan(row * states, states)));
      absl::c_copy(decision.actions(),
                   actions.begin() + row * (actions.size() / rows.paths));
    }
    return absl::OkStatus();
  }

  bool remembers() const override { return false; }
  std::string note() const override {
    return own_problem_ ? "" : "it was saved for another problem";
  }

 private:
  const std::shared_ptr<const LoadedPolicy> policy_;
  const bool own_problem_;
};

// Of a SavedPolicy or a ModelDefinition.
template <typename Holder>
std::string ShapeOf(const Holder& holder) {
  if (holder.has_network())
    return absl::StrCat(holder.network().capacities_size(), " legs and ",
                        holder.network().itineraries_size(), " itineraries");
  if (!holder.has_problem()) return "neither copies nor legs";
  int64_t copies = 0;
  for (const Problem::Project& project : holder.problem().projects())
    copies += project.copies();
  return absl::StrCat(copies, " copies");
}

}  // namespace

absl::StatusOr<std::unique_ptr<RowPolicy>> MakeEntrant(
    const Entrant& entrant, const ModelDefinition& instance) {
  std::unique_ptr<RowPolicy> policy;
  WCDP_RETURN_IF_ERROR(CatchExceptions([&]() -> absl::Status {
    WCDP_ASSIGN_OR_RETURN(policy, entrant.make(instance));
    return absl::OkStatus();
  }));
  if (policy == nullptr) return absl::AbortedError("make gave no policy");
  return policy;
}

absl::StatusOr<Entrant> SavedEntrant(const std::string& name,
                                     SavedPolicy policy) {
  const std::string fingerprint = HexFingerprint(policy.SerializeAsString());
  WCDP_ASSIGN_OR_RETURN(const std::shared_ptr<const LoadedPolicy> loaded,
                        LoadedPolicy::Load(std::move(policy)));
  const auto make = [loaded](const ModelDefinition& instance)
      -> absl::StatusOr<std::unique_ptr<RowPolicy>> {
    const SavedPolicy& saved = loaded->saved();
    if (ShapeOf(saved) != ShapeOf(instance))
      return absl::FailedPreconditionError(
          absl::StrCat("it was saved for ", ShapeOf(saved),
                       ", and this problem has ", ShapeOf(instance)));
    return std::make_unique<SavedRows>(
        loaded,
        MessageDifferencer::Equivalent(saved.problem(), instance.problem()) &&
            MessageDifferencer::Equivalent(saved.network(),
                                           instance.network()));
  };
  return Entrant{.name = name, .make = make, .fingerprint = fingerprint};
}

absl::StatusOr<Entrant> FindEntrant(std::string name,
                                    const std::string& method_or_path) {
  std::set<std::string> ours;
  for (const ModelKind& kind : ModelKinds()) {
    for (const MethodInfo& method : kind.family->methods) {
      if (method.role == Role::kPolicy) ours.insert(method.name);
    }
  }
  const std::filesystem::path path = method_or_path;
  if (name.empty()) name = path.stem();
  if (ours.contains(method_or_path))
    return Entrant{.name = name, .method = method_or_path};
  if (std::error_code error; !std::filesystem::exists(path, error))
    return BadInput("'", method_or_path,
                    "' is neither a file nor one of our policies: ",
                    absl::StrJoin(ours, ", "));
  WCDP_ASSIGN_OR_RETURN(SavedPolicy saved, ReadPolicyFile(method_or_path));
  return At(method_or_path, SavedEntrant(name, std::move(saved)));
}

}  // namespace wcdp
