#include "models/finite/project_arrays.h"

#include <algorithm>
#include <cmath>

#include "absl/algorithm/container.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"
#include "models/finite/project_builder.h"

namespace wcdp {
namespace {

// Each is a message, of some hundred bytes.
constexpr int64_t kMostWrittenActions = 20'000'000;

template <typename Index>
bool Partitions(absl::Span<const Index> first, size_t size) {
  return !first.empty() && first.front() == 0 && first.back() == size &&
         absl::c_is_sorted(first);
}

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
        horizon_(std::max(1, frame.horizon())),
        row_tolerance_(frame.row_tolerance()) {}

  // Whether each index is within its array.
  bool IsSound() const {
    const auto covers = [&](size_t size, size_t one_period) {
      return size == one_period || size == one_period * horizon_;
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
  int num_stages() const {
    return reward_varies() || usage_varies() || row_varies() ? horizon_ : 1;
  }
  int64_t CountNumbers() const {
    return static_cast<int64_t>(pairs_ * (2 + width_) * num_stages() +
                                arrays_.probability.size() *
                                    (row_varies() ? 1 : num_stages()));
  }

  double row_tolerance() const { return row_tolerance_; }

  GivenAction Read(int period, int pair) const {
    const auto place = [&](bool varies) {
      return (varies ? period * pairs_ : 0) + pair;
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

  size_t ArcsIn(int period) const {
    size_t arcs = 0;
    for (int pair = 0; pair < pairs_; ++pair)
      arcs += CountArcs(Read(period, pair).next);
    return arcs;
  }

 private:
  const ProjectArrays& arrays_;
  const size_t pairs_;
  const size_t width_;
  const size_t rows_;
  const int horizon_;
  const double row_tolerance_;
};

// Each takes a Problem::Action or a Problem::Period.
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
absl::Status CheckNumbers(const GivenAction& given) {
  const auto fits = [](double x) { return std::abs(x) <= kLargestNumber; };
  if (given.reward == -HUGE_VAL ||
      (fits(given.reward) && absl::c_all_of(given.usage, fits) &&
       absl::c_all_of(given.next,
                      [&](double p) { return p >= 0 && fits(p); }) &&
       absl::c_all_of(given.next_states.value_or(absl::Span<const int>()),
                      [](int state) { return state >= 0; })))
    return absl::OkStatus();
  Problem::Action action;
  action.set_reward(given.reward);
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
    absl::Status status = CheckNumbers(given);
    if (status.ok())
      status = AppendAction(given, reader.num_states(), reader.row_tolerance(),
                            &project->stages[t]);
    if (status.ok()) continue;
    if (project->stages.size() > 1)
      status = At(Place("by_period", t, ""), status);
    return At(Place("actions", given.listed, ""), status);
  }
  return absl::OkStatus();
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
  return EndState("", project);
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
                  .initial_state = arrays.initial_state};
  MakeStages(reader.num_stages(), CountSignals(frame), /*by_signal=*/false,
             frame.constraints_size(), &project);
  for (int t = 0; t < reader.num_stages(); ++t)
    Reserve(arrays.action.size(), reader.ArcsIn(t), &project.stages[t]);
  project.first_action.reserve(reader.num_states() + 1);
  for (int x = 0; x < reader.num_states(); ++x) {
    const absl::Status status = AppendPairs(arrays, reader, x, &project);
    if (!status.ok()) return At(Place("states", x, ""), status);
  }
  WCDP_RETURN_IF_ERROR(SetInitialDistribution(arrays.initial_distribution,
                                              frame.row_tolerance(), &project));
  DropForbidden(&project);
  return project;
}

void WritePair(const PairReader& reader, int pair, Problem::Action* action) {
  for (int t = 0; t < reader.num_stages(); ++t) {
    const GivenAction given = reader.Read(t, pair);
    Problem::Period* const period =
        reader.num_stages() > 1 ? action->add_by_period() : nullptr;
    const auto write = [&](bool varies, auto write_to) {
      varies ? write_to(period) : write_to(action);
    };
    write(reader.reward_varies(),
          [&](auto* to) { to->set_reward(given.reward); });
    if (given.reward == -HUGE_VAL) continue;
    write(reader.usage_varies(), [&](auto* to) { WriteUsage(given, to); });
    write(reader.row_varies(), [&](auto* to) { WriteRow(given, to); });
  }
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
      for (int pair = arrays.first_pair[x]; pair < end; ++pair) {
        while (state.actions_size() < arrays.action[pair])
          state.add_actions()->set_reward(-HUGE_VAL);
        WritePair(reader, pair, state.add_actions());
      }
    }
  }
  return problem;
}

}  // namespace wcdp
