#ifndef WCDP_MODELS_TABLES_PRESENT_STATES_H_
#define WCDP_MODELS_TABLES_PRESENT_STATES_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/problem.pb.h"
#include "models/tables/table.h"

namespace wcdp {

// Finds the copies' states by name. The problem must outlive it.
class StateFinder {
 public:
  explicit StateFinder(const Problem& problem);

  // From an entry for each copy: a state's name, or else its number.
  absl::StatusOr<std::vector<int>> FromList(
      absl::Span<const std::string> entries) const;

  // From a table like projects.csv, with its rows in any order. A row stands
  // for as many of a project's copies as its column `copies` says; or else for
  // all, if it is the project's only row, and otherwise for one.
  absl::StatusOr<std::vector<int>> FromTable(TableSource source) const;

  // The first copy for which the number given is also the name of another
  // state.
  // Whoever gave these numbers may have meant the names.
  std::optional<int> FindNumberThatIsAName(absl::Span<const int> states) const;

 private:
  absl::StatusOr<int> Find(int copy, absl::string_view entry) const;

  const Problem& problem_;
  // By copy.
  std::vector<const Problem::Project*> projects_;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_PRESENT_STATES_H_
