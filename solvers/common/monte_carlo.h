#ifndef WCDP_SOLVERS_COMMON_MONTE_CARLO_H_
#define WCDP_SOLVERS_COMMON_MONTE_CARLO_H_

#include <atomic>
#include <concepts>
#include <functional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/common/outcome.h"
#include "solvers/common/rare_events.h"
#include "solvers/common/sample_options.h"

namespace wcdp {

// A value on each numbered scenario. Called from many threads.
class Sampler {
 public:
  // The values on `count` scenarios from `first` on, however they are grouped.
  using Batch =
      std::function<std::vector<absl::StatusOr<double>>(int first, int count)>;
  using Bulk =
      std::function<absl::StatusOr<std::vector<double>>(int first, int count)>;

  Sampler() = default;

  // From a function of the scenario's number.
  template <std::invocable<int> Function>
  Sampler(Function one)  // NOLINT(google-explicit-constructor)
      : batch_([one = std::move(one)](int first, int /*count*/) {
          return std::vector<absl::StatusOr<double>>{one(first)};
        }) {}

  // For scenarios that are cheaper in batches, of at most `most`.
  Sampler(int most, Batch batch) : most_(most), batch_(std::move(batch)) {}

  // For a function that is parallel itself, and is given all that is wanted.
  static Sampler InBulk(Bulk bulk) {
    Sampler sampler;
    sampler.bulk_ = std::move(bulk);
    return sampler;
  }

  bool empty() const { return !batch_ && !bulk_; }

  // Samples the scenarios that `samples` lacks of its first `size`, in
  // parallel. They are numbered from `first`. An error is that of the first
  // scenario to fail, and adds none.
  absl::Status Extend(int size, std::vector<double>* samples,
                      int first = 0) const;

 private:
  absl::Status Fill(int first, absl::Span<double> values) const;

  int most_ = 1;
  Batch batch_;
  Bulk bulk_;
};

// Each averages over scenarios 0, 1, ..., in parallel, for as long as the
// options ask. Only a time limit makes the result depend on the machine.
absl::StatusOr<Outcome> SamplePolicy(const SampleOptions& options,
                                     const Sampler& policy, Risk risk = {});

// Under `policy_control`, and given a policy as the `control`, estimates the
// bound as
//   mean(bound) - c (mean(control) - the same over the policies' scenarios),
// with c fitted in [0, 1]. The control is dropped if its longer sample shows
// events that the bound's sample missed.
absl::StatusOr<Outcome> SampleBound(const SampleOptions& options,
                                    const Sampler& bound, const Risk& risk = {},
                                    const Sampler& control = {});

// The share of the time left that each pilot may take.
inline constexpr double kPilotTimeShare = 0.2;
inline constexpr int kPilotScenarios = 16;

// Remembers whether any scenario's search was cut short. Thread-safe.
class SearchLog {
 public:
  void Record(StopReason reason) {
    if (reason == ITERATION_LIMIT) cut_short_ = true;
  }
  void AddNote(int iterations, Outcome* outcome) const;

 private:
  std::atomic<bool> cut_short_ = false;
};

// How strongly to adapt a penalty: whichever of 0, 1/2 and 1 gives the tightest
// bound on the first `scenarios` of `pilot`. Fitting on the bound's own
// scenarios would bias it, so `pilot` must draw others.
absl::StatusOr<double> FitStrength(
    bool maximizes, const std::function<Sampler(double strength)>& pilot,
    int scenarios);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_MONTE_CARLO_H_
