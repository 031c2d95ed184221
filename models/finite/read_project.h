#ifndef WCDP_MODELS_FINITE_READ_PROJECT_H_
#define WCDP_MODELS_FINITE_READ_PROJECT_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "models/finite/problem.pb.h"
#include "models/finite/project.h"
#include "models/finite/project_builder.h"

namespace wcdp {

// Checks one project, and puts it in compact form without its forbidden
// actions. `numbers` counts what the projects so far will store.
absl::StatusOr<Project> ReadProject(const Problem& problem,
                                    const Problem::Project& source,
                                    int64_t* numbers);

// As AddTerminalRewards takes them.
std::vector<double> TerminalRewards(const Problem::Project& source,
                                    int signals);

// A list by period must be empty, or as long as the horizon.
absl::Status CheckPeriods(absl::string_view field, int size,
                          const Problem& problem);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_READ_PROJECT_H_
