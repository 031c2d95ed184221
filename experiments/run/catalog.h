#ifndef WCDP_EXPERIMENTS_RUN_CATALOG_H_
#define WCDP_EXPERIMENTS_RUN_CATALOG_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/result.pb.h"
#include "experiments/run/plan.h"

namespace wcdp {

// A *root* is a folder with experiments/ and results/ in it: a checkout, or the
// installed copy. An experiment's name is its path below experiments/, without
// the extension, and its table has the same name below results/.

// Empty if it is not set.
std::string EnvironmentVariable(const char* name);

// `chosen`, unless it is empty; or $WCDP_ROOT; or else the checkout or the
// installed copy that this program belongs to.
absl::StatusOr<std::string> LocateRoot(const std::string& chosen);

// `chosen`, unless it is empty; or else $WCDP_DATA_DIR, which may be empty too.
std::string LocateDataFolder(const std::string& chosen);

// The names of the .textproto files at any depth below `folder`, sorted. Run
// records are left out.
std::vector<std::string> ListNames(const std::string& folder);

std::string DefinitionPath(const std::string& root, const std::string& name);
std::string TablePath(const std::string& folder, const std::string& name);

// Reads and plans an experiment, given by name or as a file. `root` may be
// empty if there is none.
absl::StatusOr<Plan> LoadPlan(const std::string& root,
                              const std::string& name_or_path,
                              const std::string& data_folder,
                              const Overrides& overrides);

// The same, but an error if the overrides name a case that it lacks.
absl::StatusOr<Plan> LoadCases(const std::string& root,
                               const std::string& name_or_path,
                               const std::string& data_folder,
                               const Overrides& overrides);

// The problem of one instance of the overrides' one case.
absl::StatusOr<ModelDefinition> LoadInstance(const std::string& root,
                                             const std::string& name_or_path,
                                             const std::string& data_folder,
                                             const Overrides& overrides,
                                             int instance);

// From the text format or JSON.
absl::StatusOr<ResultTable> ReadTable(const std::string& path);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_CATALOG_H_
