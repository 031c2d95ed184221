#ifndef WCDP_SOLVERS_COMMON_MONTE_CARLO_H_
#define WCDP_SOLVERS_COMMON_MONTE_CARLO_H_

#include <atomic>
#include <concepts>
#include <functional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/common/outcome.h"
#include "solvers/common/rare_events.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// A value on each numbered scenario. Called from many threads.
class Sampler {
 public:
  // The values on `count` scenarios from `first` on, however they are grouped.
  using Batch =
      std::function<std::vector<absl::StatusOr<double>>(int first, int count)>;

  Sampler() = default;

  // From a function of the scenario's number.
  template <std::invocable<int> Function>
  Sampler(Function one)  // NOLINT(google-explicit-constructor)
      : batch_([one = std::move(one)](int first, int /*count*/) {
          return std::vector<absl::StatusOr<double>>{one(first)};
        }) {}

  // For scenarios that are cheaper in batches, of at most `most`.
  Sampler(int most, Batch batch) : most_(most), batch_(std::move(batch)) {}

  bool empty() const { return !batch_; }

  // Samples the scenarios that `samples` lacks of its first `size`, in
  // parallel. An error is that of the first scenario to fail.
  absl::Status Extend(int size, std::vector<double>* samples) const;

 private:
  int most_ = 1;
  Batch batch_;
};

// The first sample sizes that the settings ask for, within `max_scenarios`.
int BoundScenarios(const Settings& settings);
int PolicyScenarios(const Settings& settings);

// How many of `scenarios` are sure to be drawn, whatever they cost. Under a
// time limit or a work target that is only a few.
int SureScenarios(const Settings& settings, int scenarios);

// Each averages over scenarios 0, 1, ..., in parallel, for as long as the
// settings ask. Only a time limit makes the result depend on the machine.
absl::StatusOr<Outcome> SamplePolicy(const Settings& settings,
                                     const Sampler& policy, Risk risk = {});

// Under `policy_control`, and given a policy as the `control`, estimates the
// bound as
//   mean(bound) - c (mean(control) - the same over the policies' scenarios),
// with c fitted in [0, 1]. The control is dropped if its longer sample shows
// events that the bound's sample missed.
absl::StatusOr<Outcome> SampleBound(const Settings& settings,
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

// How strongly to adapt the settings' penalty: 1 for ADAPTED; for FITTED,
// whichever of 0, 1/2 and 1 gives the tightest bound on up to `scenarios` of
// `pilot`; otherwise 0. Fitting on the bound's own scenarios would bias it, so
// `pilot` must draw others.
absl::StatusOr<double> ChooseStrength(
    const Settings& settings, bool maximizes,
    const std::function<Sampler(double strength)>& pilot,
    int scenarios = kPilotScenarios);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_MONTE_CARLO_H_
