#include "experiments/render/listing.h"

#include <vector>

#include "absl/algorithm/container.h"
#include "experiments/run/catalog.h"
#include "experiments/run/registry.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"

namespace wcdp {

absl::StatusOr<Sheet> Listing(const std::string& root) {
  Sheet sheet{.title = "Experiments, models and methods",
              .section_heading = "group",
              .columns = {{"name"}, {"description"}},
              .sections = {{"experiments"}, {"models"}}};
  for (const std::string& name : ListNames(root + "/experiments")) {
    Experiment experiment;
    WCDP_RETURN_IF_ERROR(ReadMessage(DefinitionPath(root, name), &experiment));
    sheet.sections[0].lines.push_back({name, experiment.title()});
  }
  std::vector<const Family*> families;
  for (const ModelKind& kind : ModelKinds()) {
    sheet.sections[1].lines.push_back({kind.name(), kind.description});
    if (absl::c_linear_search(families, kind.family)) continue;
    families.push_back(kind.family);
    sheet.sections.push_back({"methods for " + kind.family->name});
    for (const MethodInfo& method : kind.family->methods) {
      std::string text = method.description;
      if (method.criteria.size() < kind.family->methods[0].criteria.size())
        absl::StrAppend(&text, "; needs ", NameOfAny(method.criteria));
      sheet.sections.back().lines.push_back({method.name, text});
    }
  }
  return sheet;
}

}  // namespace wcdp
