#ifndef WCDP_EXPERIMENTS_RENDER_INDEX_TABLE_H_
#define WCDP_EXPERIMENTS_RENDER_INDEX_TABLE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

struct IndexTable {
  // project,state,lagrangian_index,whittle_index. Projects and states go by
  // name where they have one, and otherwise by number from 0. An index that
  // does not exist is left empty. Over a finite horizon the indices are period
  // 0's.
  std::string csv;
  // Why Whittle indices are missing, where they are.
  std::vector<std::string> warnings;
};

absl::StatusOr<IndexTable> MakeIndexTable(const std::string& problem_path,
                                          const Settings& settings);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_INDEX_TABLE_H_
