#ifndef WCDP_PYTHON_CORE_JOBS_H_
#define WCDP_PYTHON_CORE_JOBS_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/ranking/ranking.pb.h"
#include "experiments/result.pb.h"
#include "experiments/run/entrant.h"
#include "solvers/certificate/certify.h"
#include "solvers/solution.h"

namespace wcdp {

// Lets another thread follow a job, and end it.
class Watch {
 public:
  struct Progress {
    int done = 0;
    // 0 if it is not known.
    int total = 0;
    std::string activity;
  };

  void Interrupt() { interrupt_ = true; }
  const std::atomic<bool>* interrupt() const { return &interrupt_; }

  void Report(Progress progress);
  Progress progress() const;

 private:
  std::atomic<bool> interrupt_ = false;
  mutable std::mutex mutex_;
  Progress progress_;
};

// The command's flags of the same names.
struct JobOptions {
  std::optional<uint64_t> seed;
  int threads = 0;
  // By the name of a field of Settings: its value, as text.
  std::map<std::string, std::string> settings;
};

// A model that is checked and ready.
struct ReadyModel {
  static absl::StatusOr<ReadyModel> Create(const ModelDefinition& definition);

  AnyModel model;
  // Its definition, without a finite problem's projects.
  ModelDefinition frame;
};

struct SolveJob {
  // With none, all that fit.
  std::vector<std::string> methods;
  bool paper_preset = false;
  // Whether `exact` keeps the values of every period.
  bool all_periods = false;
  // If not empty, it is evaluated too. The gap is then its own, and the gap
  // with the suffix "_to_best" is from it to the best of the other policies.
  std::function<absl::StatusOr<std::unique_ptr<RowPolicy>>()> given_policy;
};

struct SolvedModel {
  Solution solution;
  ResultTable table;
};

// What `wcdp solve` does.
absl::StatusOr<SolvedModel> SolveModel(const ReadyModel& model,
                                       const SolveJob& job,
                                       const JobOptions& options, Watch* watch);

// What `wcdp solve --certificate` adds to the solve that gave this row.
absl::StatusOr<Certified> CertifySolve(const ModelDefinition& definition,
                                       const SolveJob& job,
                                       const JobOptions& options,
                                       const Row& row);

struct ExperimentJob {
  std::string root;
  std::string name_or_path;
  std::string data_folder;
  std::vector<std::string> cases;
  std::optional<int> instances;
};

// What `wcdp run` does.
absl::StatusOr<ResultTable> RunExperiment(const ExperimentJob& job,
                                          std::vector<Entrant> entrants,
                                          const JobOptions& options,
                                          Watch* watch);

// Ranks the entrants beside our stored policies. `set` is "quick" or "full".
// The job names the suite, and may keep to some of that set's cases.
absl::StatusOr<Ranking> RunSuite(const ExperimentJob& job,
                                 const std::string& set,
                                 const std::vector<Entrant>& entrants,
                                 Watch* watch);

// What a generator makes for one instance of the case with this stream.
// `parameters` is its message, as JSON.
absl::StatusOr<ModelDefinition> GenerateModel(const std::string& generator,
                                              const std::string& parameters,
                                              uint64_t seed,
                                              const std::string& stream,
                                              int instance);

// In a format of Render, or as "html". `one_solve` adds the answer in words.
absl::StatusOr<std::string> RenderTable(const ResultTable& table,
                                        const std::string& format,
                                        bool one_solve, bool verbose);

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_JOBS_H_
