#include "solvers/finite/policies/reserving/reserved_model.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/memory/memory.h"
#include "absl/strings/str_cat.h"
#include "models/common/status_macros.h"
#include "models/finite/read_constraint.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/knapsack/ranking.h"
#include "solvers/finite/policies/reserving/rotas.h"

namespace wcdp {
namespace {

constexpr double kMostReservedNumbers = 3e7;
constexpr char kWithoutRotas[] = "fewer projects";

// Where exactly so many copies must be busy and any of them can be, the rotas
// need only stay within that number.
bool IsOnCall(const Model& model) {
  if (!IsRankable(model)) return false;
  const Constraint& constraint = model.constraints()[0];
  return constraint.sense == Problem::Constraint::EXACTLY &&
         absl::c_all_of(constraint.budgets, [&](double budget) {
           const double busy = std::round(budget / constraint.largest);
           return busy <= model.num_copies() &&
                  std::abs(busy * constraint.largest - budget) <=
                      constraint.tolerance;
         });
}

}  // namespace

class ReservedModel::Builder {
 public:
  static absl::Status CheckTakes(const Model& model) {
    if (model.carries_over() || model.random_start())
      return absl::FailedPreconditionError(
          "needs a certain start, and no budget that carries over");
    for (const Constraint& constraint : model.constraints()) {
      const auto [least, most] = absl::c_minmax_element(constraint.budgets);
      if (constraint.has_floor() && constraint.has_ceiling() &&
          *least != *most && !IsOnCall(model))
        return absl::FailedPreconditionError(
            "needs an equality's budget to be the same in every period");
    }
    return absl::OkStatus();
  }

  explicit Builder(const Model& model)
      : model_(model), limits_(model.constraints()) {
    const bool on_call = IsOnCall(model);
    for (const Project& project : model.projects())
      rotas_.emplace_back(model, project, on_call);
    // A rota must fit at the tightest of nodes.
    for (Constraint& limit : limits_) {
      if (on_call) limit.sense = Problem::Constraint::AT_MOST;
      const auto [least, most] = absl::c_minmax_element(limit.budgets);
      limit.budgets = {limit.has_ceiling() ? *least : *most};
      limit.name.clear();
    }
  }

  // A quick test that most cycles which are too short will fail.
  bool FitsOnAverage(int cycle) {
    std::vector<double> totals(limits_.size());
    for (int n = 0; n < rotas_.size(); ++n) {
      const std::vector<const Rota*> rotas = rotas_[n].InCycle(cycle);
      if (rotas.empty()) return false;
      std::vector<double> least(limits_.size(), HUGE_VAL);
      for (const Rota* rota : rotas) {
        const std::vector<double> usages = rotas_[n].Usages(*rota, cycle);
        std::vector<double> means(limits_.size());
        for (int i = 0; i < usages.size(); ++i)
          means[i % means.size()] += usages[i] / cycle;
        for (int l = 0; l < means.size(); ++l)
          least[l] = std::min(least[l], means[l]);
      }
      for (int l = 0; l < totals.size(); ++l)
        totals[l] += model_.projects()[n].copies * least[l];
    }
    for (int l = 0; l < totals.size(); ++l) {
      if (totals[l] - 1e-9 * std::abs(totals[l]) >
          limits_[l].Ceiling(kFirstNode))
        return false;
    }
    return true;
  }

  absl::StatusOr<std::unique_ptr<ReservedModel>> Build(int cycle) {
    WCDP_RETURN_IF_ERROR(
        CheckSize((1.0 + cycle) * limits_.size(), Model::kMostConstraints,
                  "constraints on the rotas", "fewer constraints"));
    Problem frame = model_.Frame();
    for (int t = 0; t < cycle; ++t) {
      for (const Constraint& limit : limits_) WriteConstraint(limit, &frame);
    }
    std::vector<Project> projects;
    std::vector<std::vector<int>> origins(rotas_.size());
    std::vector<std::vector<bool>> books(rotas_.size());
    double numbers = 0;
    for (int n = 0; n < rotas_.size(); ++n) {
      WCDP_RETURN_IF_ERROR(CheckOverdue());
      for (const Stage& stage :
           projects.emplace_back(Book(n, cycle, &origins[n], &books[n])).stages)
        numbers +=
            static_cast<double>(stage.usage.size() + stage.next_state.size());
      WCDP_RETURN_IF_ERROR(CheckSize(numbers, kMostReservedNumbers,
                                     "numbers in the rotas or more",
                                     kWithoutRotas));
    }
    CountWork(30 * numbers);
    WCDP_ASSIGN_OR_RETURN(Model model,
                          Model::CreateFrom(frame, std::move(projects)));
    return absl::WrapUnique(new ReservedModel(
        cycle, std::move(model), std::move(origins), std::move(books)));
  }

 private:
  bool BooksNoMore(absl::Span<const double> one,
                   absl::Span<const double> other) const {
    for (int i = 0; i < one.size(); ++i) {
      const Constraint& limit = limits_[i % limits_.size()];
      if (one[i] > other[i] ? limit.has_ceiling()
                            : one[i] < other[i] && limit.has_floor())
        return false;
    }
    return true;
  }

  // A project with an action for each of its own and each rota worth booking.
  Project Book(int n, int cycle, std::vector<int>* origins,
               std::vector<bool>* books) {
    const Project& from = model_.projects()[n];
    const std::vector<const Rota*> rotas = rotas_[n].InCycle(cycle);
    std::vector<std::vector<double>> bookings;
    bookings.reserve(rotas.size());
    for (const Rota* rota : rotas)
      bookings.push_back(rotas_[n].Usages(*rota, cycle));
    Project to{
        .copies = from.copies,
        .initial_state = from.initial_state,
        .stages = std::vector<Stage>(
            from.stages.size(), {.num_constraints = model_.num_constraints()}),
        .stage_of = from.stage_of};
    const auto add = [&](int a, const std::vector<double>& booking) {
      origins->push_back(a);
      for (int i = 0; i < to.stages.size(); ++i) {
        to.stages[i].CopyAction(from.stages[i], a);
        to.stages[i].usage.insert(to.stages[i].usage.end(), booking.begin(),
                                  booking.end());
      }
    };
    for (int x = 0; x < from.num_states(); ++x) {
      for (const int a : from.Actions(x)) {
        std::vector<int> kept;
        for (int i = 0; i < rotas.size(); ++i) {
          if (!rotas[i]->follows[a] || absl::c_any_of(kept, [&](int other) {
                return BooksNoMore(bookings[other], bookings[i]);
              }))
            continue;
          kept.push_back(i);
          add(a, bookings[i]);
        }
      }
      books->push_back(origins->size() > to.num_actions());
      if (!books->back())
        add(from.first_action[x], std::vector<double>(cycle * limits_.size()));
      to.first_action.push_back(static_cast<int>(origins->size()));
    }
    for (Stage& stage : to.stages) stage.num_constraints *= 1 + cycle;
    return to;
  }

  const Model& model_;
  // What one coming period's bookings must meet.
  std::vector<Constraint> limits_;
  // By project.
  std::vector<Rotas> rotas_;
};

ReservedModel::ReservedModel(int cycle, Model model,
                             std::vector<std::vector<int>> origins,
                             std::vector<std::vector<bool>> books)
    : cycle_(cycle),
      model_(std::move(model)),
      knapsack_(model_),
      origins_(std::move(origins)),
      books_(std::move(books)) {}

absl::StatusOr<std::unique_ptr<ReservedModel>> ReservedModel::Find(
    const Model& model, double work_limit) {
  WCDP_RETURN_IF_ERROR(Builder::CheckTakes(model));
  const Limits limits;
  Builder builder(model);
  for (int cycle = 1; cycle <= kLongestCycle; ++cycle) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    WCDP_RETURN_IF_ERROR(CheckWork(limits.work(), work_limit, kWithoutRotas));
    if (!builder.FitsOnAverage(cycle)) continue;
    absl::StatusOr<std::unique_ptr<ReservedModel>> built = builder.Build(cycle);
    // No action at all may fit.
    if (absl::IsInvalidArgument(built.status())) continue;
    WCDP_RETURN_IF_ERROR(built.status());
    bool books = true;
    for (int n = 0; n < model.num_projects(); ++n)
      books = books && (*built)->CanBook(n, model.projects()[n].initial_state);
    if (books && HasFeasibleStart((*built)->knapsack()).value_or(false))
      return built;
  }
  return absl::FailedPreconditionError(
      absl::StrCat("needs a rota for each copy, such that all fit the budgets, "
                   "and found none with a cycle of up to ",
                   kLongestCycle, " periods"));
}

absl::StatusOr<std::unique_ptr<ReservedModel>> ReservedModel::Create(
    const Model& model, int cycle) {
  if (cycle < 1 || cycle > kLongestCycle)
    return BadInput("cycle is ", cycle, "; it must be from 1 to ",
                    kLongestCycle);
  WCDP_RETURN_IF_ERROR(Builder::CheckTakes(model));
  return Builder(model).Build(cycle);
}

}  // namespace wcdp
