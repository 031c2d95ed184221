#ifndef WCDP_MODELS_FINITE_READ_PROJECT_H_
#define WCDP_MODELS_FINITE_READ_PROJECT_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "models/finite/problem.pb.h"
#include "models/finite/project.h"

namespace wcdp {

// Checks one project, and puts it in compact form without its forbidden
// actions. `numbers` counts what the projects so far will store.
absl::StatusOr<Project> ReadProject(const Problem& problem,
                                    const Problem::Project& source,
                                    int64_t* numbers);

// Such as "projects[0] 'pump'".
std::string Place(absl::string_view list, int index, const std::string& name);

// A list by period must be empty, or as long as the horizon.
absl::Status CheckPeriods(absl::string_view field, int size,
                          const Problem& problem);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_READ_PROJECT_H_
