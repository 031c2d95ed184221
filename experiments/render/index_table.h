#ifndef WCDP_EXPERIMENTS_RENDER_INDEX_TABLE_H_
#define WCDP_EXPERIMENTS_RENDER_INDEX_TABLE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/render/data_writer.h"
#include "models/finite/model.h"
#include "solvers/finite/lagrangian/lagrangian.h"

namespace wcdp {

struct IndexTable {
  std::string text;
  // Why Whittle indices are missing, where they are.
  std::vector<std::string> warnings;
};

enum class IndexLayout {
  // project,state,lagrangian_index,whittle_index, in period 0. Projects and
  // states go by name where they have one, and otherwise by number.
  kBrief,
  // Every period, with the columns of the other exports.
  kByPeriod,
};

// An index that does not exist is left empty.
absl::StatusOr<IndexTable> MakeIndexTable(const Model& model,
                                          const Lagrangian& lagrangian,
                                          IndexLayout layout,
                                          DataWriter::Format format);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_INDEX_TABLE_H_
