#ifndef WCDP_EXPERIMENTS_RENDER_SOLUTION_TABLES_H_
#define WCDP_EXPERIMENTS_RENDER_SOLUTION_TABLES_H_

#include <string>

#include "absl/status/statusor.h"
#include "experiments/render/data_writer.h"
#include "models/finite/problem.pb.h"
#include "solvers/solution.h"

namespace wcdp {

// Each writes a part of one line's solution, with the columns that
// docs/formats.md lists. `table` is values, q_values, multipliers or
// occupancies; an error says which of them the method has.
absl::StatusOr<std::string> ExportFinite(const Problem& problem,
                                         const Model& model,
                                         const FiniteSolution& solution,
                                         const std::string& table,
                                         DataWriter::Format format);
absl::StatusOr<std::string> ExportNetwork(const NetworkModel& model,
                                          const NetworkSolution& solution,
                                          const std::string& table,
                                          DataWriter::Format format);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_SOLUTION_TABLES_H_
