#include "solvers/outlook/forecast.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "models/finite/labels.h"
#include "models/finite/read_project.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/statistics.h"
#include "solvers/finite/simulation/path_walker.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {

using Measure = Forecast::Measure;

// With fewer, a 5% point would rest on under five scenarios.
constexpr int kFewestForecasts = 100;
constexpr int kUsualForecasts = 2000;
// Some ten seconds of one core.
constexpr double kForecastWork = 1e10;
// Every scenario is kept, for the percentage points.
constexpr int kMostKeptNumbers = 30'000'000;
// Any further names of states share one series.
constexpr int kMostStateSeries = 1000;

// Without a horizon, until the discount has fallen to a twentieth.
int PeriodsWorthShowing(const Model& model) {
  constexpr double kFewest = 10, kMost = 100;
  if (model.horizon()) return *model.horizon();
  return static_cast<int>(
      std::clamp(std::ceil(3 * model.EffectivePeriods()), kFewest, kMost));
}

// Lists the series, and fills them in along one path after another.
class PathRecorder {
 public:
  PathRecorder(const Problem& problem, const Model& model)
      : model_(model), transitions_(model, Transitions::Draws::kShared) {
    for (int l = 0; l < model.num_constraints(); ++l) {
      const std::string name = ResourceLabel(problem, l);
      series_.push_back({Measure::kBudget, name});
      series_.push_back({Measure::kSpending, name});
      if (model.constraints()[l].carries_over())
        series_.push_back({Measure::kCarriedOver, name});
    }
    amount_ = static_cast<int>(series_.size());
    series_.push_back({Measure::kAmount});
    series_.push_back({Measure::kTerminalAmount});
    std::map<std::string, int> by_name;
    for (const Problem::Project& project : problem.projects()) {
      terminal_.push_back(TerminalRewards(project, model.num_signals()));
      std::vector<int>& own = state_series_.emplace_back();
      for (int x = 0; x < project.states_size(); ++x) {
        std::string name = LabelOf(project.states(), x);
        if (by_name.size() >= kMostStateSeries && !by_name.contains(name))
          name = "(all other states)";
        const auto [entry, added] = by_name.try_emplace(name, series_.size());
        if (added) series_.push_back({Measure::kCopies, name});
        own.push_back(entry->second);
      }
    }
    periods_ =
        std::min<int>(PeriodsWorthShowing(model),
                      kMostKeptNumbers / kFewestForecasts / series_.size());
  }

  const std::vector<Forecast::Series>& series() const { return series_; }
  int periods() const { return periods_; }
  // Of a path's record, which goes by period and then by series.
  int size() const { return (periods_ + 1) * static_cast<int>(series_.size()); }

  // Whether a series has a number for this period.
  bool Covers(Measure measure, int period) const {
    if (period < periods_) return measure != Measure::kTerminalAmount;
    if (period != model_.horizon()) return false;
    return measure == Measure::kCopies ||
           (measure == Measure::kTerminalAmount &&
            absl::c_any_of(terminal_,
                           [](const auto& own) { return !own.empty(); }));
  }

  absl::StatusOr<std::vector<double>> Record(const Policy& policy,
                                             const RandomStream& stream) const {
    // Only its draws are used, and those exist for every period.
    const Scenario scenario(transitions_, {.truncation = 0}, stream);
    std::vector<double> record(size());
    PathWalker walker(model_, policy, scenario);
    for (;; walker.Move(scenario)) {
      double* const row = &record[walker.period() * series_.size()];
      for (int c = 0; c < model_.num_copies(); ++c)
        ++row[state_series_[model_.project_of(c)][walker.states()[c]]];
      CountWork(2 * kCopyWork * model_.num_copies());
      if (walker.period() == periods_) {
        row[amount_ + 1] = model_.ForUser(TerminalReward(walker));
        return record;
      }
      WCDP_RETURN_IF_ERROR(walker.Act());
      RecordUsage(walker, row);
      row[amount_] = model_.ForUser(PeriodsReward(walker));
    }
  }

 private:
  void RecordUsage(const PathWalker& walker, double* row) const {
    std::vector<double> totals(model_.num_constraints());
    model_.AddUsage(walker.node(), 0, walker.actions(), absl::MakeSpan(totals));
    for (int l = 0; l < totals.size(); ++l) {
      const Constraint& constraint = model_.constraints()[l];
      *row++ = constraint.budget(walker.node().Carrying(nullptr));
      *row++ = totals[l];
      if (constraint.carries_over())
        *row++ = constraint.budget(walker.node()) - totals[l];
    }
  }

  // The model has the mean of the terminal values in the last period's rewards.
  double PeriodsReward(const PathWalker& walker) const {
    const Node node = walker.node();
    double sum = 0;
    for (int c = 0; c < model_.num_copies(); ++c) {
      const Stage& stage = model_.copy(c).stage(node);
      const int action = walker.actions()[c];
      const std::vector<double>& terminal = terminal_[model_.project_of(c)];
      double later = 0;
      if (!terminal.empty() && node.period() + 1 == model_.horizon()) {
        for (const auto [next, probability] : model_.Successors(node))
          later += model_.discount() * probability *
                   stage.Expect(
                       action,
                       &terminal[next.signal() * model_.copy(c).num_states()]);
      }
      sum += stage.reward[action] - later;
    }
    return sum;
  }

  double TerminalReward(const PathWalker& walker) const {
    double sum = 0;
    for (int c = 0; c < model_.num_copies(); ++c) {
      const std::vector<double>& terminal = terminal_[model_.project_of(c)];
      if (!terminal.empty())
        sum += terminal[walker.node().signal() * model_.copy(c).num_states() +
                        walker.states()[c]];
    }
    return sum;
  }

  const Model& model_;
  const Transitions transitions_;
  std::vector<Forecast::Series> series_;
  // The series of the amount. That of the terminal amount is the next.
  int amount_;
  int periods_;
  // By project.
  std::vector<std::vector<double>> terminal_;
  std::vector<std::vector<int>> state_series_;
};

Forecast::Spread SpreadOf(int period, std::vector<double> samples) {
  std::sort(samples.begin(), samples.end());
  if (samples.front() == samples.back())
    return {period, samples[0], 0, samples[0], samples[0]};
  const size_t tail = (samples.size() - 1) / 20;
  return {period, Mean(samples), std::sqrt(Variance(samples) / samples.size()),
          samples[tail], samples[samples.size() - 1 - tail]};
}

}  // namespace

absl::StatusOr<Forecast> MakeForecast(const Problem& problem,
                                      const Model& model, const Policy& policy,
                                      const RandomStream& stream,
                                      std::optional<int> scenarios) {
  const PathRecorder recorder(problem, model);
  std::vector<std::vector<double>> records;
  const auto extend = [&](int count) {
    const int first = static_cast<int>(records.size());
    records.resize(std::max(first, count));
    return TryParallelFor(
        static_cast<int>(records.size()) - first, [&](int i) -> absl::Status {
          WCDP_ASSIGN_OR_RETURN(
              records[first + i],
              recorder.Record(policy, stream.Child(first + i)));
          return absl::OkStatus();
        });
  };
  if (!scenarios) {
    const Limits limits;
    WCDP_RETURN_IF_ERROR(extend(kFewestForecasts));
    scenarios = static_cast<int>(std::min<double>(
        kUsualForecasts, kFewestForecasts * kForecastWork / limits.work()));
  }
  WCDP_RETURN_IF_ERROR(
      extend(std::min(*scenarios, kMostKeptNumbers / recorder.size())));

  Forecast forecast{static_cast<int>(records.size()), recorder.periods(),
                    recorder.series()};
  std::vector<double> samples(records.size());
  for (int place = 0; place < recorder.size(); ++place) {
    const int period = place / static_cast<int>(forecast.series.size());
    Forecast::Series& series = forecast.series[place % forecast.series.size()];
    if (!recorder.Covers(series.measure, period)) continue;
    for (int i = 0; i < samples.size(); ++i) samples[i] = records[i][place];
    series.periods.push_back(SpreadOf(period, samples));
  }
  std::erase_if(forecast.series, [](const Forecast::Series& series) {
    return series.periods.empty();
  });
  return forecast;
}

}  // namespace wcdp
