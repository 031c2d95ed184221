// Compares every method with brute force on seeded awkward problems, and exits
// 1 on any fault, or if more than 1% of the lines move with the units. With
// --show it prints one of them as an experiment for `wcdp run`.

#include <cstdint>
#include <iostream>
#include <map>
#include <mutex>
#include <string>

#include "absl/flags/flag.h"
#include "absl/flags/parse.h"
#include "models/common/message_file.h"
#include "solvers/common/parallel.h"
#include "tests/stress/trial.h"

ABSL_FLAG(int, problems, 10000, "how many problems to draw");
ABSL_FLAG(uint64_t, seed, 0, "the first problem's seed; the others follow it");
ABSL_FLAG(bool, show, false, "print the first problem instead");

int main(int argc, char** argv) {
  absl::ParseCommandLine(argc, argv);
  const uint64_t first = absl::GetFlag(FLAGS_seed);
  if (absl::GetFlag(FLAGS_show)) {
    wcdp::Experiment experiment;
    experiment.set_seed(first);
    *experiment.mutable_model() = wcdp::FeaturedTrialModel(first);
    experiment.add_cases()->set_name("trial");
    std::cout << wcdp::ToTextFormat(experiment);
    return 0;
  }
  std::mutex mutex;
  std::map<std::string, int> counts;
  int faults = 0;
  int moves = 0;
  int compared = 0;
  wcdp::ParallelFor(absl::GetFlag(FLAGS_problems), [&](int i) {
    const wcdp::Trial trial = wcdp::RunTrial(first + i);
    const std::lock_guard<std::mutex> lock(mutex);
    for (const auto& [what, count] : trial.counts) counts[what] += count;
    for (const std::string& fault : trial.faults)
      std::cout << "seed " << first + i << ": " << fault << std::endl;
    for (const std::string& move : trial.moves)
      std::cout << "seed " << first + i << ", no fault: " << move << std::endl;
    moves += static_cast<int>(trial.moves.size());
    compared += trial.compared;
    faults += static_cast<int>(trial.faults.size());
  });
  for (const auto& [what, count] : counts)
    std::cout << what << ": " << count << "\n";
  std::cout << "lines that moved: " << moves << " of " << compared << "\n";
  std::cout << "faults: " << faults << "\n";
  return faults == 0 && compared > 0 && 100 * moves <= compared ? 0 : 1;
}
