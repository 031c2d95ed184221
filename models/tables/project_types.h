#ifndef WCDP_MODELS_TABLES_PROJECT_TYPES_H_
#define WCDP_MODELS_TABLES_PROJECT_TYPES_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/names.h"
#include "models/finite/problem.pb.h"
#include "models/tables/chance_table.h"
#include "models/tables/keyed_rows.h"
#include "models/tables/value_tables.h"

namespace wcdp {

// How much of the limits on a problem from tables some projects take. A few
// rows can stand for far more than would fit in memory.
struct TableExtent {
  // In each state of each project, and in each period and signal that they vary
  // by.
  static constexpr int64_t kMostActions = 5'000'000;
  // Their probabilities and usages.
  static constexpr int64_t kMostNumbers = 50'000'000;

  // Fails beyond a limit.
  absl::Status Add(const TableExtent& more);

  int64_t actions = 0;
  int64_t numbers = 0;
};

// What the projects of one type share.
struct ProjectType {
  // Of size 1, and without a name or a start.
  Problem::Project project;
  Names states;
  TableExtent extent;
};

// Joins the tables, for each type of `names`; or for one, if there are none.
// A type has the states that its transitions start from.
absl::StatusOr<std::vector<ProjectType>> MakeProjectTypes(
    const ChanceTable& transitions, const ValueTables& values,
    const KeyNames& names);

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_PROJECT_TYPES_H_
