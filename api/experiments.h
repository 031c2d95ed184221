#ifndef WCDP_API_EXPERIMENTS_H_
#define WCDP_API_EXPERIMENTS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/result.pb.h"
#include "experiments/run/entrant.h"

namespace wcdp {

// Experiments from C++, with policies of your own beside ours. As wcdp.h, this
// header stays compatible, and so do Entrant, SavedEntrant, RowPolicy and Rows.

// The flags of `wcdp run`.
struct ExperimentOptions {
  std::vector<Entrant> policies;
  // With none, all.
  std::vector<std::string> cases;
  // In place of the definition's.
  std::optional<int> instances;
  std::optional<uint64_t> seed;
  Settings settings;
  // 0 means one for each core.
  int threads = 0;
  // If empty, found as the command finds them.
  std::string root;
  std::string data_dir;
};

// `experiment` is a name, such as "ye_zhu_zhou/table1", or a definition's file.
// A policy that fails is among its row's `skipped`, and the run goes on.
absl::StatusOr<ResultTable> RunExperiment(
    const std::string& experiment, const ExperimentOptions& options = {});

// The problem of one of a case's instances, as an Entrant is given it.
absl::StatusOr<ModelDefinition> LoadCase(const std::string& experiment,
                                         const std::string& case_name,
                                         int instance = 0,
                                         const ExperimentOptions& options = {});

// As text, json, csv, markdown, latex or textproto.
absl::StatusOr<std::string> FormatTable(const ResultTable& table,
                                        const std::string& format = "text");

}  // namespace wcdp

#endif  // WCDP_API_EXPERIMENTS_H_
