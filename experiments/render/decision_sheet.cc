#include "experiments/render/decision_sheet.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "experiments/render/result_sheet.h"

namespace wcdp {
namespace {

void AddCopies(const Problem& problem, absl::Span<const int> states,
               const Decision& decision, Sheet* sheet) {
  sheet->columns = {{"copy", true}, {"project"},      {"state", true},
                    {"state_name"}, {"action", true}, {"action_name"}};
  auto& lines = sheet->sections.emplace_back().lines;
  for (int n = 0, c = 0; n < problem.projects_size(); ++n) {
    const Problem::Project& project = problem.projects(n);
    for (const int end = c + project.copies(); c < end; ++c) {
      lines.push_back(
          {absl::StrCat(c),
           project.name().empty() ? absl::StrCat(n) : project.name(),
           absl::StrCat(states[c]), project.states(states[c]).name(),
           absl::StrCat(decision.actions(c)), decision.action_names(c)});
    }
  }
}

void AddItineraries(const Network& network, absl::Span<const int> seats,
                    const Decision& decision, Sheet* sheet) {
  const auto price = [](double value) {
    return std::isinf(value) ? "" : FormatSignificant(value);
  };
  sheet->section_heading = "part";
  sheet->columns = {{"number", true}, {"seats", true},     {"legs"},
                    {"fare", true},   {"bid_price", true}, {"action", true},
                    {"action_name"}};
  sheet->sections = {{"legs"}, {"itineraries"}};
  for (int leg = 0; leg < seats.size(); ++leg)
    sheet->sections[0].lines.push_back(
        {absl::StrCat(leg), absl::StrCat(seats[leg]), "", "",
         price(decision.bid_prices(leg)), "", ""});
  for (int j = 0; j < network.itineraries_size(); ++j) {
    const Network::Itinerary& itinerary = network.itineraries(j);
    double sum = 0;
    for (const int leg : itinerary.legs()) sum += decision.bid_prices(leg);
    sheet->sections[1].lines.push_back(
        {absl::StrCat(j), "", absl::StrJoin(itinerary.legs(), " "),
         price(itinerary.fare()), price(sum), absl::StrCat(decision.actions(j)),
         decision.action_names(j)});
  }
}

}  // namespace

Sheet DecisionSheet(const SavedPolicy& policy, int period,
                    absl::Span<const int> states, const Decision& decision) {
  Sheet sheet{.title = absl::StrCat(policy.method(), " in period ", period)};
  if (period < policy.problem().period_names_size())
    absl::StrAppend(&sheet.title, " (", policy.problem().period_names(period),
                    ")");
  if (policy.has_network()) {
    AddItineraries(policy.network(), states, decision, &sheet);
  } else {
    AddCopies(policy.problem(), states, decision, &sheet);
  }
  return sheet;
}

}  // namespace wcdp
