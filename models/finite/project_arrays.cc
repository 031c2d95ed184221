#include "models/finite/project_arrays.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"
#include "models/finite/pack_rows.h"
#include "models/finite/project_builder.h"
#include "models/finite/signal.h"
#include "models/finite/terminal_values.h"

namespace wcdp {
namespace {

// Each is a message, of some hundred bytes.
constexpr int64_t kMostWrittenActions = 20'000'000;

template <typename Index>
bool Partitions(absl::Span<const Index> first, size_t size) {
  return !first.empty() && first.front() == 0 && first.back() == size &&
         absl::c_is_sorted(first);
}

bool Fits(double number) { return std::abs(number) <= kLargestNumber; }

// Finds one pair's numbers in the arrays.
class PairReader {
 public:
  PairReader(const Problem& frame, const ProjectArrays& arrays)
      : arrays_(arrays),
        pairs_(arrays.action.size()),
        width_(frame.constraints_size()),
        rows_(arrays.first_next.empty()
                  ? arrays.probability.size() / std::max(1, num_states())
                  : arrays.first_next.size() - 1),
        signals_(arrays.by_signal ? CountSignals(frame) : 1),
        stages_(std::max(arrays.reward.size() / std::max<size_t>(1, pairs_),
                         std::max(arrays.usage.size() /
                                      std::max<size_t>(1, pairs_ * width_),
                                  rows_ / std::max<size_t>(1, pairs_))) >
                        signals_
                    ? signals_ * std::max(1, frame.horizon())
                    : signals_),
        row_tolerance_(frame.row_tolerance()) {}

  // Whether each index is within its array.
  bool IsSound() const {
    const auto covers = [&](size_t size, size_t one_stage) {
      return size == one_stage || size == one_stage * stages_;
    };
    return Partitions(arrays_.first_pair, pairs_) &&
           covers(arrays_.reward.size(), pairs_) &&
           covers(arrays_.usage.size(), pairs_ * width_) &&
           covers(rows_, pairs_) &&
           (arrays_.first_next.empty() ||
            (Partitions(arrays_.first_next, arrays_.probability.size()) &&
             arrays_.next_state.size() == arrays_.probability.size()));
  }

  int num_states() const {
    return static_cast<int>(arrays_.first_pair.size()) - 1;
  }
  bool reward_varies() const { return arrays_.reward.size() > pairs_; }
  bool usage_varies() const { return arrays_.usage.size() > pairs_ * width_; }
  bool row_varies() const { return rows_ > pairs_; }
  int num_stages() const { return stages_; }
  // A period has this many stages.
  int signals() const { return signals_; }
  int periods() const { return stages_ / signals_; }
  int64_t CountNumbers() const {
    return static_cast<int64_t>(pairs_ * (2 + width_) * num_stages() +
                                arrays_.probability.size() *
                                    (row_varies() ? 1 : num_stages()));
  }

  bool in_costs() const { return arrays_.in_costs; }
  double row_tolerance() const { return row_tolerance_; }

  GivenAction Read(int stage, int pair) const {
    const auto place = [&](bool varies) {
      return (varies ? stage * pairs_ : 0) + pair;
    };
    GivenAction given{
        .listed = arrays_.action[pair],
        .reward = arrays_.reward[place(reward_varies())],
        .usage = arrays_.usage.subspan(place(usage_varies()) * width_, width_)};
    const size_t row = place(row_varies());
    if (arrays_.first_next.empty()) {
      given.next =
          arrays_.probability.subspan(row * num_states(), num_states());
    } else {
      const int64_t first = arrays_.first_next[row];
      const int64_t length = arrays_.first_next[row + 1] - first;
      given.next = arrays_.probability.subspan(first, length);
      given.next_states = arrays_.next_state.subspan(first, length);
    }
    return given;
  }

  // Fills in a whole stage at once. False if it must go pair by pair, by Read.
  bool Pack(int t, Stage* stage) const {
    const auto of_stage = [&](auto array, bool varies, size_t size) {
      return array.subspan(varies ? t * size : 0, size);
    };
    const auto reward = of_stage(arrays_.reward, reward_varies(), pairs_);
    const auto usage = of_stage(arrays_.usage, usage_varies(), pairs_ * width_);
    stage->listed.assign(arrays_.action.begin(), arrays_.action.end());
    stage->reward.assign(reward.begin(), reward.end());
    stage->usage.assign(usage.begin(), usage.end());
    for (int x = 0; x < num_states(); ++x) {
      bool any_allowed = false;
      for (int pair = arrays_.first_pair[x], last = -1;
           pair < arrays_.first_pair[x + 1]; ++pair) {
        if (std::exchange(last, arrays_.action[pair]) >= arrays_.action[pair])
          return false;
        if (reward[pair] == -HUGE_VAL) {
          std::fill_n(stage->usage.data() + pair * width_, width_, 0);
          continue;
        }
        if (!Fits(reward[pair])) return false;
        any_allowed = true;
      }
      if (!any_allowed) return false;
    }
    GivenRows rows{num_states(),
                   {},
                   arrays_.next_state,
                   arrays_.probability,
                   arrays_.copied_rows};
    if (arrays_.first_next.empty()) {
      rows.probability =
          of_stage(rows.probability, row_varies(), pairs_ * num_states());
    } else {
      rows.first_next =
          arrays_.first_next.subspan(row_varies() ? t * pairs_ : 0, pairs_ + 1);
    }
    return absl::c_all_of(stage->usage, Fits) &&
           PackRows(rows, row_tolerance_, stage);
  }

 private:
  const ProjectArrays& arrays_;
  const size_t pairs_;
  const size_t width_;
  const size_t rows_;
  const int signals_;
  const int stages_;
  const double row_tolerance_;
};

// Each takes an action, or what changes in it by period or by signal.
template <typename Message>
void WriteReward(double reward, bool in_costs, Message* message) {
  in_costs ? message->set_cost(0 - reward) : message->set_reward(reward);
}

template <typename Message>
void WriteUsage(const GivenAction& given, Message* message) {
  message->mutable_usage()->Assign(given.usage.begin(), given.usage.end());
}

template <typename Message>
void WriteRow(const GivenAction& given, Message* message) {
  message->mutable_next()->Assign(given.next.begin(), given.next.end());
  if (given.next_states)
    message->mutable_next_states()->Assign(given.next_states->begin(),
                                           given.next_states->end());
}

// A message is made only to word an error.
absl::Status CheckNumbers(const GivenAction& given, bool in_costs) {
  if (given.reward == -HUGE_VAL ||
      (Fits(given.reward) && absl::c_all_of(given.usage, Fits) &&
       absl::c_all_of(given.next, [](double p) { return p >= 0 && Fits(p); }) &&
       absl::c_all_of(given.next_states.value_or(absl::Span<const int>()),
                      [](int state) { return state >= 0; })))
    return absl::OkStatus();
  Problem::Action action;
  WriteReward(given.reward, in_costs, &action);
  WriteUsage(given, &action);
  WriteRow(given, &action);
  return CheckRanges(action);
}

Problem::Project WithoutStates(const ProjectArrays& arrays) {
  Problem::Project project;
  if (!arrays.name.empty()) project.set_name(arrays.name);
  project.set_copies(arrays.copies);
  if (arrays.initial_distribution.empty())
    project.set_initial_state(arrays.initial_state);
  project.mutable_initial_distribution()->Assign(
      arrays.initial_distribution.begin(), arrays.initial_distribution.end());
  return project;
}

absl::Status AppendPair(const PairReader& reader, int pair, Project* project) {
  for (int t = 0; t < project->stages.size(); ++t) {
    const GivenAction given = reader.Read(t, pair);
    absl::Status status = CheckNumbers(given, reader.in_costs());
    if (status.ok())
      status = AppendAction(given, reader.num_states(), reader.row_tolerance(),
                            &project->stages[t]);
    if (status.ok()) continue;
    if (reader.signals() > 1)
      status = At(Place("by_signal", t % reader.signals(), ""), status);
    if (reader.periods() > 1)
      status = At(Place("by_period", t / reader.signals(), ""), status);
    return At(Place("actions", given.listed, ""), status);
  }
  return absl::OkStatus();
}

std::string NameAt(absl::Span<const std::string> names, int number) {
  return number < names.size() ? names[number] : "";
}

absl::Status AppendPairs(const ProjectArrays& arrays, const PairReader& reader,
                         int state, Project* project) {
  int last = -1;
  for (int pair = arrays.first_pair[state]; pair < arrays.first_pair[state + 1];
       ++pair) {
    if (arrays.action[pair] <= last)
      return BadInput("action ", arrays.action[pair],
                      " is negative, repeated or out of order");
    last = arrays.action[pair];
    WCDP_RETURN_IF_ERROR(AppendPair(reader, pair, project));
  }
  return EndState(NameAt(arrays.state_names, state), project);
}

absl::Status ReadStages(const Problem& frame, const ProjectArrays& arrays,
                        const PairReader& reader, Project* project) {
  const auto make_stages = [&] {
    project->stages.clear();
    project->stage_of.clear();
    MakeStages(reader.periods(), CountSignals(frame), arrays.by_signal,
               frame.constraints_size(), project);
  };
  make_stages();
  int packed = 0;
  while (packed < reader.num_stages() &&
         reader.Pack(packed, &project->stages[packed]))
    ++packed;
  if (packed == reader.num_stages()) {
    project->first_action.assign(arrays.first_pair.begin(),
                                 arrays.first_pair.end());
    for (int x = 0;
         x < std::min<int>(reader.num_states(), arrays.state_names.size()); ++x)
      NameState(x, arrays.state_names[x], project);
    return absl::OkStatus();
  }
  make_stages();
  for (int x = 0; x < reader.num_states(); ++x) {
    const absl::Status status = AppendPairs(arrays, reader, x, project);
    if (!status.ok())
      return At(Place("states", x, NameAt(arrays.state_names, x)), status);
  }
  return absl::OkStatus();
}

void WriteTerminalValue(const ProjectArrays& arrays, int x,
                        Problem::State* state) {
  const absl::Span<const double> rewards = arrays.terminal_reward;
  const size_t states = arrays.first_pair.size() - 1;
  if (rewards.size() == states)
    return arrays.in_costs ? state->set_terminal_cost(0 - rewards[x])
                           : state->set_terminal_reward(rewards[x]);
  for (size_t i = x; i < rewards.size(); i += states)
    arrays.in_costs ? state->add_terminal_cost_by_signal(0 - rewards[i])
                    : state->add_terminal_reward_by_signal(rewards[i]);
}

// As AddTerminalRewards takes them.
absl::StatusOr<std::vector<double>> ListTerminalRewards(
    const ProjectArrays& arrays, int states, int signals) {
  const absl::Span<const double> given = arrays.terminal_reward;
  if (!given.empty() && given.size() != states &&
      given.size() != states * signals)
    return BadInput("its terminal values do not fit its states, or the signal");
  std::vector<double> rewards(given.empty() ? 0 : states * signals);
  for (int i = 0; i < rewards.size(); ++i) {
    rewards[i] = given[i % given.size()];
    if (Fits(rewards[i])) continue;
    Problem::State state;
    WriteTerminalValue(arrays, i % states, &state);
    return At(Place("states", i % states, ""), CheckRanges(state));
  }
  return rewards;
}

absl::StatusOr<Project> ReadArrays(const Problem& frame,
                                   const ProjectArrays& arrays,
                                   int64_t* numbers) {
  const PairReader reader(frame, arrays);
  if (!reader.IsSound())
    return BadInput("its arrays do not fit each other, or the problem");
  if (arrays.copies < 1 || arrays.copies > Model::kMostCopies ||
      arrays.initial_state < 0 || !arrays.initial_distribution.empty())
    WCDP_RETURN_IF_ERROR(CheckRanges(WithoutStates(arrays)));
  WCDP_RETURN_IF_ERROR(CheckProjectSize(reader.num_states(),
                                        arrays.initial_state,
                                        reader.CountNumbers(), numbers));
  Project project{.name = arrays.name,
                  .copies = arrays.copies,
                  .in_costs = arrays.in_costs,
                  .initial_state = arrays.initial_state};
  WCDP_RETURN_IF_ERROR(ReadStages(frame, arrays, reader, &project));
  WCDP_RETURN_IF_ERROR(SetInitialDistribution(arrays.initial_distribution,
                                              frame.row_tolerance(), &project));
  WCDP_ASSIGN_OR_RETURN(
      const std::vector<double> terminal,
      ListTerminalRewards(arrays, reader.num_states(), CountSignals(frame)));
  WCDP_RETURN_IF_ERROR(AddTerminalRewards(frame, terminal, &project, numbers));
  DropForbidden(&project);
  return project;
}

void WritePair(const PairReader& reader, int pair, Problem::Action* action) {
  const auto write_stage = [&](int stage, auto* change) {
    const GivenAction given = reader.Read(stage, pair);
    const auto write = [&](bool varies, auto write_to) {
      varies ? write_to(change) : write_to(action);
    };
    write(reader.reward_varies(),
          [&](auto* to) { WriteReward(given.reward, reader.in_costs(), to); });
    if (given.reward == -HUGE_VAL) return;
    write(reader.usage_varies(), [&](auto* to) { WriteUsage(given, to); });
    write(reader.row_varies(), [&](auto* to) { WriteRow(given, to); });
  };
  const auto write_period = [&](int period, auto* whole) {
    if (reader.signals() == 1) return write_stage(period, whole);
    for (int s = 0; s < reader.signals(); ++s)
      write_stage(period * reader.signals() + s, whole->add_by_signal());
  };
  if (reader.periods() == 1) return write_period(0, action);
  for (int t = 0; t < reader.periods(); ++t)
    write_period(t, action->add_by_period());
}

}  // namespace

absl::StatusOr<Model> ModelFromArrays(
    const Problem& frame, absl::Span<const ProjectArrays> projects) {
  return Model::CreateFrom(
      frame, static_cast<int>(projects.size()),
      [&](int n, int64_t* numbers) -> absl::StatusOr<Project> {
        absl::StatusOr<Project> project =
            ReadArrays(frame, projects[n], numbers);
        if (project.ok()) return project;
        return At(Place("projects", n, projects[n].name), project.status());
      });
}

absl::StatusOr<Problem> ProblemFromArrays(
    const Problem& frame, absl::Span<const ProjectArrays> projects) {
  Problem problem = frame;
  int64_t actions = 0;
  for (const ProjectArrays& arrays : projects) {
    const PairReader reader(frame, arrays);
    Problem::Project& project = *problem.add_projects();
    project = WithoutStates(arrays);
    for (int x = 0; x < reader.num_states(); ++x) {
      const int end = arrays.first_pair[x + 1];
      actions += (arrays.action[end - 1] + int64_t{1}) * reader.num_stages();
      if (actions > kMostWrittenActions)
        return absl::ResourceExhaustedError(absl::StrCat(
            "too large to save: it would list more than ", kMostWrittenActions,
            " actions, counting each period and each gap in their numbers"));
      Problem::State& state = *project.add_states();
      WriteTerminalValue(arrays, x, &state);
      for (int pair = arrays.first_pair[x]; pair < end; ++pair) {
        while (state.actions_size() < arrays.action[pair])
          WriteReward(-HUGE_VAL, arrays.in_costs, state.add_actions());
        WritePair(reader, pair, state.add_actions());
      }
      if (x < arrays.state_names.size()) state.set_name(arrays.state_names[x]);
      for (int a = 0;
           a < std::min<int>(state.actions_size(), arrays.action_names.size());
           ++a)
        state.mutable_actions(a)->set_name(arrays.action_names[a]);
    }
  }
  return problem;
}

}  // namespace wcdp
