#include "solvers/common/referee.h"

#include <algorithm>
#include <exception>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr int kMostRows = 1000;
constexpr int kMostStatesInRows = 250'000;
constexpr size_t kMostListedStates = 500;

template <typename Number>
std::string ListOfRow(absl::Span<const Number> all, int paths, int row) {
  const size_t width = all.size() / paths;
  const auto own = all.subspan(row * width, width);
  if (std::is_floating_point_v<Number> || width <= kMostListedStates)
    return absl::StrCat("[",
                        absl::StrJoin(own.subspan(0, kMostListedStates), ", "),
                        width > kMostListedStates ? ", ...]" : "]");
  std::map<Number, int> counts;
  for (const Number state : own) ++counts[state];
  return absl::StrCat("{",
                      absl::StrJoin(counts, ", ", absl::PairFormatter(": ")),
                      "}, as each state's number of copies");
}

template <typename State>
absl::Status WithRow(const absl::Status& error, const Rows<State>& rows,
                     int row, absl::string_view lead) {
  std::string text = absl::StrCat(error.message(), lead,
                                  ListOfRow(rows.states, rows.paths, row));
  if (!rows.signals.empty())
    absl::StrAppend(&text, ", the signal ", rows.signals[row]);
  if (!rows.balances.empty())
    absl::StrAppend(&text, ", the balances ",
                    ListOfRow(rows.balances, rows.paths, row));
  return {error.code(), text};
}

constexpr char kStatesWere[] = "; the states were ";

template <typename State>
absl::Status AskAbout(const Rows<State>& rows,
                      absl::FunctionRef<absl::Status()> call) {
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  absl::Status status = CatchExceptions(call);
  if (status.ok()) return status;
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  return WithRow(
      absl::AbortedError(absl::StrCat("in period ", rows.period,
                                      " the policy fails: ", status.message())),
      rows, 0,
      rows.paths == 1 ? kStatesWere
                      : absl::StrCat("; on the first of ", rows.paths,
                                     " paths, the states were "));
}

}  // namespace

absl::Status CatchExceptions(absl::FunctionRef<absl::Status()> call) {
  try {
    return call();
  } catch (const std::exception& exception) {
    return absl::AbortedError(absl::StrCat("it threw ", exception.what()));
  } catch (...) {
    return absl::AbortedError("it threw an exception");
  }
}

absl::Status StartRows(RowPolicy& policy, int paths,
                       const RandomStream& stream) {
  const auto words = stream.Words(0);
  absl::Status status = CatchExceptions(
      [&] { return policy.Start(paths, uint64_t{words[0]} << 32 | words[1]); });
  if (status.ok()) return status;
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  return absl::AbortedError(
      absl::StrCat("the policy fails to start: ", status.message()));
}

absl::Status AskRows(RowPolicy& policy, const Rows<int>& rows,
                     absl::Span<int> actions) {
  return AskAbout(rows, [&] { return policy.Act(rows, actions); });
}

absl::Status AskRows(RowPolicy& policy, const Rows<double>& rows,
                     absl::Span<double> actions) {
  return AskAbout(rows, [&] { return policy.Control(rows, actions); });
}

absl::Status OnRow(const absl::Status& error, const Rows<int>& rows, int row) {
  return WithRow(error, rows, row, kStatesWere);
}

absl::Status OnRow(const absl::Status& error, const Rows<double>& rows,
                   int row) {
  return WithRow(error, rows, row, kStatesWere);
}

absl::Status TraceToOnePath(
    absl::Status failure, int count,
    absl::FunctionRef<absl::Status(int first, int count)> follow) {
  for (int first = 0; count > 1 && absl::IsAborted(failure);) {
    const int half = count / 2;
    absl::Status part = follow(first, half);
    if (part.ok()) {
      first += half;
      part = follow(first, count -= half);
    } else {
      count = half;
    }
    // A policy that draws need not fail twice.
    if (part.ok()) break;
    failure = std::move(part);
  }
  return failure;
}

int MostRows(int64_t states_on_a_path) {
  return static_cast<int>(
      std::clamp<int64_t>(kMostStatesInRows / states_on_a_path, 1, kMostRows));
}

Sampler SampleInTurn(int most, Sampler::Bulk follow) {
  return Sampler::InBulk([most, follow = std::move(follow)](
                             int first,
                             int count) -> absl::StatusOr<std::vector<double>> {
    std::vector<double> values;
    for (int begin = first; begin < first + count; begin += most) {
      const int paths = std::min(most, first + count - begin);
      const absl::StatusOr<std::vector<double>> more = follow(begin, paths);
      if (!more.ok())
        return TraceToOnePath(more.status(), paths, [&](int from, int some) {
          return follow(begin + from, some).status();
        });
      values.insert(values.end(), more->begin(), more->end());
    }
    return values;
  });
}

}  // namespace wcdp
