#include "experiments/run/plan.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/str_join.h"
#include "experiments/rows.h"
#include "models/common/check_ranges.h"
#include "models/common/merge_message.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"

namespace wcdp {
namespace {

using Names = std::set<std::string>;

constexpr double kMostTasks = 1e7;

absl::Status CheckKnown(absl::string_view field, const std::string& name,
                        const Names& known) {
  if (known.contains(name)) return absl::OkStatus();
  return BadInput(field, " has '", name,
                  "', which is none of: ", absl::StrJoin(known, ", "));
}

std::string LabelOf(const Experiment::Method& method) {
  return method.has_label() ? method.label() : method.name();
}

// Each method must exist, and each gap must lie between a policy and a bound
// that will run.
absl::Status CheckGaps(const Experiment& experiment,
                       const PlannedCase& planned) {
  Names policies, bounds;
  const Family& family = *planned.kind->family;
  for (const MethodRequest& method : planned.methods) {
    WCDP_ASSIGN_OR_RETURN(const int index, family.FindMethod(method.name));
    const Role role = family.methods[index].role;
    if (role == Role::kPolicy || role == Role::kExact)
      policies.insert(method.label);
    if (role == Role::kBound || role == Role::kExact)
      bounds.insert(method.label);
  }
  // The distance between two bounds is of interest too.
  policies.insert(bounds.begin(), bounds.end());
  for (const Experiment::Gap& gap : experiment.gaps()) {
    if (gap.has_policy())
      WCDP_RETURN_IF_ERROR(CheckKnown("gaps: policy", gap.policy(), policies));
    if (gap.has_bound())
      WCDP_RETURN_IF_ERROR(CheckKnown("gaps: bound", gap.bound(), bounds));
    if (!gap.baseline().empty() && gap.has_baseline())
      WCDP_RETURN_IF_ERROR(
          CheckKnown("gaps: baseline", gap.baseline(), bounds));
  }
  return absl::OkStatus();
}

// A case's *protocol* is how it measures the first policy that it lists: on
// which scenarios, and over which periods. What is left out here is no part of
// that, but says how that policy acts.
Settings ProtocolOf(const PlannedCase& planned) {
  const Family& family = *planned.kind->family;
  const Settings& shared = planned.definition.settings();
  const auto first =
      absl::c_find_if(planned.methods, [&](const MethodRequest& method) {
        return family.methods[*family.FindMethod(method.name)].role ==
               Role::kPolicy;
      });
  Settings protocol = first == planned.methods.end() ? shared : first->settings;
  *protocol.mutable_multipliers() = shared.multipliers();
  protocol.clear_window();
  protocol.clear_drop_terminal_value();
  protocol.clear_random_rounding();
  protocol.clear_flip_order();
  protocol.clear_target_gap_percent();
  protocol.clear_rounds();
  return protocol;
}

absl::Status AddEntrants(const Experiment& experiment,
                         const std::vector<Entrant>& entrants,
                         PlannedCase* planned) {
  const Family& family = *planned->kind->family;
  const Settings protocol = ProtocolOf(*planned);
  Names taken = {kGivenPolicy};
  const auto take = [&](const Experiment::Gap& gap) {
    const GapNames names(gap);
    taken.insert({names.first, names.second});
    return taken.insert(names.absolute).second;
  };
  for (const MethodRequest& method : planned->methods)
    taken.insert(method.label);
  take(Experiment::Gap());
  for (const Experiment::Gap& gap : experiment.gaps()) take(gap);
  for (const Entrant& entrant : entrants) {
    const std::string& name = entrant.name;
    if (name.empty()) return BadInput("a policy has no name; each needs one");
    if (!taken.insert(name).second || !take(GapOfEntrant(name, false)) ||
        !take(GapOfEntrant(name, true)))
      return BadInput(
          "the name '", name,
          "' is taken by another line or its gap; give that policy another");
    if (!entrant.make) {
      WCDP_ASSIGN_OR_RETURN(const int index, family.FindMethod(entrant.method));
      if (family.methods[index].role != Role::kPolicy)
        return BadInput(entrant.method, " is no policy");
    }
    planned->methods.push_back({.name = entrant.make ? name : entrant.method,
                                .label = name,
                                .settings = protocol,
                                .entrant = true});
  }
  return absl::OkStatus();
}

absl::StatusOr<PlannedCase> PlanCase(const Experiment& experiment,
                                     const Experiment::Case& source,
                                     const Folders& folders,
                                     const Overrides& overrides) {
  PlannedCase planned{source};
  *planned.definition.mutable_model() = experiment.model();
  Merge(source.model(), planned.definition.mutable_model());
  Settings settings = experiment.settings();
  Merge(source.settings(), &settings);
  *planned.definition.mutable_settings() =
      Override(settings, overrides.settings);
  WCDP_ASSIGN_OR_RETURN(planned.loaded_model,
                        LoadModel(planned.definition.model(), folders));
  if (source.has_horizon()) {
    if (!planned.loaded_model.has_problem())
      return BadInput(
          "horizon applies to a problem or a file; a generator has its own");
    planned.loaded_model.mutable_problem()->set_horizon(source.horizon());
  }
  WCDP_ASSIGN_OR_RETURN(planned.kind, KindOf(planned.loaded_model));

  if (experiment.has_suite() && planned.kind->family != &FamilyOf<Model>())
    return BadInput("a suite takes only finite problems");

  for (const Experiment::Method& method : experiment.methods()) {
    if (!method.cases().empty() &&
        !absl::c_linear_search(method.cases(), source.name()))
      continue;
    Settings own = settings;
    Merge(method.settings(), &own);
    planned.methods.push_back({method.name(), LabelOf(method),
                               Override(own, overrides.settings),
                               method.if_it_fits()});
  }
  if (experiment.methods().empty())
    planned.methods = RequestMethods(*planned.kind->family, {},
                                     planned.definition.settings());
  if (planned.methods.empty())
    return BadInput("no method runs here; each one's cases leave it out");
  WCDP_RETURN_IF_ERROR(CheckGaps(experiment, planned));
  WCDP_RETURN_IF_ERROR(AddEntrants(experiment, overrides.entrants, &planned));
  return planned;
}

// Checks that names are unique, and that what refers to one finds it.
absl::Status CheckNames(const Experiment& experiment) {
  Names cases, columns;
  for (const Experiment::Case& entry : experiment.cases()) {
    if (entry.name().empty())
      return BadInput("cases[", cases.size(),
                      "] has no name; every case needs one");
    if (!cases.insert(entry.name()).second)
      return BadInput("case '", entry.name(),
                      "' is repeated; names must be unique");
  }
  if (cases.empty()) return BadInput("cases is empty; give at least one");
  for (const Experiment::Method& method : experiment.methods()) {
    if (!columns.insert(LabelOf(method)).second) {
      return BadInput("method '", LabelOf(method),
                      "' is repeated; give each use its own label");
    }
    for (const std::string& name : method.cases())
      WCDP_RETURN_IF_ERROR(CheckKnown("methods: cases", name, cases));
  }
  for (int i = 0; i < std::max(1, experiment.gaps_size()); ++i) {
    const GapNames names(experiment.gaps().empty() ? Experiment::Gap()
                                                   : experiment.gaps(i));
    if (!columns.insert(names.absolute).second) {
      return BadInput("'", names.absolute,
                      "' is repeated; give each gap its own suffix");
    }
    columns.insert({names.first, names.second});
  }
  if (experiment.methods().empty()) return absl::OkStatus();
  for (const std::string& series : experiment.plot().series())
    WCDP_RETURN_IF_ERROR(CheckKnown("plot: series", series, columns));
  for (const std::string& input : experiment.published().inputs())
    WCDP_RETURN_IF_ERROR(CheckKnown("published: inputs", input, columns));
  for (const Published::Reason& reason : experiment.published().reasons()) {
    for (const std::string& column : reason.columns())
      WCDP_RETURN_IF_ERROR(CheckKnown("reasons: columns", column, columns));
    for (const std::string& name : reason.cases())
      WCDP_RETURN_IF_ERROR(CheckKnown("reasons: cases", name, cases));
  }
  return absl::OkStatus();
}

absl::StatusOr<PublishedTable> ReadPublished(const Published& published,
                                             const Folders& folders) {
  if (published.citation().empty() || published.file().empty())
    return BadInput("published needs a citation and a file");
  const std::string path =
      std::filesystem::path(folders.definition) / published.file();
  WCDP_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  return At(path, ParsePublishedTable(text));
}

absl::Status Fill(const Folders& folders, const Overrides& overrides,
                  Plan* plan) {
  Experiment& experiment = plan->experiment;
  if (overrides.seed) experiment.set_seed(*overrides.seed);
  if (overrides.instances) experiment.set_instances(*overrides.instances);
  WCDP_RETURN_IF_ERROR(CheckRanges(experiment));
  WCDP_RETURN_IF_ERROR(CheckNames(experiment));
  if (1.0 * experiment.instances() * experiment.cases_size() > kMostTasks) {
    return BadInput("cases times instances is more than the limit of ",
                    kMostTasks);
  }
  if (experiment.has_suite() && experiment.instances() != 1)
    return BadInput("instances is ", experiment.instances(),
                    "; each case of a suite is one instance");
  if (experiment.suite().burn_in() >= experiment.suite().periods())
    return BadInput("suite: burn_in must be less than periods");
  if (experiment.has_published()) {
    WCDP_ASSIGN_OR_RETURN(plan->published,
                          ReadPublished(experiment.published(), folders));
  }
  for (const Experiment::Case& source : experiment.cases()) {
    if (!overrides.cases.empty() &&
        !absl::c_linear_search(overrides.cases, source.name()))
      continue;
    auto planned = PlanCase(experiment, source, folders, overrides);
    if (!planned.ok()) {
      const bool lacks_data = absl::IsFailedPrecondition(planned.status());
      return experiment.cases_size() == 1 || lacks_data
                 ? planned.status()
                 : At("case '" + source.name() + "'", planned.status());
    }
    plan->cases.push_back(*std::move(planned));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Plan> MakePlan(const std::string& name,
                              const std::string& source, Experiment experiment,
                              const Folders& folders,
                              const Overrides& overrides) {
  Plan plan{name, source, std::move(experiment), {}, {}, overrides.entrants};
  WCDP_RETURN_IF_ERROR(At(source, Fill({folders.definition, folders.data,
                                        plan.experiment.data_source()},
                                       overrides, &plan)));
  return plan;
}

Streams StreamsOf(const Plan& plan, int task) {
  const Experiment::Case& definition = plan.case_of(task).definition;
  return Streams(
      plan.experiment.seed(),
      definition.has_stream() ? definition.stream() : definition.name(),
      plan.instance_of(task));
}

absl::StatusOr<ModelDefinition> ProblemOfTask(const Plan& plan, int task) {
  const PlannedCase& planned = plan.case_of(task);
  if (planned.kind->generate == nullptr) return planned.loaded_model;
  return planned.kind->generate(planned.loaded_model,
                                StreamsOf(plan, task).model);
}

bool KeepsMisfits(const Plan& plan, int task) {
  return plan.experiment.has_published() ||
         absl::c_any_of(plan.case_of(task).methods,
                        [](const MethodRequest& request) {
                          return request.settings.keep_misfits();
                        });
}

}  // namespace wcdp
