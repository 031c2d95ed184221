#include "solvers/finite/lagrangian/dynamic/dynamic_fluid.h"

#include <array>
#include <cmath>
#include <limits>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/lagrangian/dynamic/cut_lp.h"

namespace wcdp {
namespace {

// In one round, so that threads have work to share.
constexpr int kPathsInRound = 2;
// Over all cuts.
constexpr double kMostCutNumbers = 1e7;
// It ends once so many rounds in a row have added no cut.
constexpr int kQuietRounds = 10;
// A cut must lower the value by this many ordinary rewards for each copy.
constexpr double kLeastDrop = 1e-6;

// The counts that follow. A class of many copies spreads as its mean does. A
// lone copy goes whole to a drawn state, which keeps the LPs of unlike projects
// small.
std::vector<double> CountsAfter(const Classes& classes, Node node,
                                std::vector<double> taken,
                                const RandomStream& stream) {
  std::vector<std::pair<int, double>> drawn;
  for (int k = 0; k < classes.size(); ++k) {
    const Stage& stage = classes.project(k).stage(node);
    for (int a = 0; classes.copies(k) == 1 && a < stage.reward.size(); ++a) {
      const int move = classes.first_move(k) + a, first = stage.first_next[a];
      if (taken[move] <= 0) continue;
      const int arc = PickByWeight(&stage.probability[first],
                                   stage.first_next[a + 1] - first,
                                   stream.Uniform(node.period(), move));
      drawn.emplace_back(classes.first_cell(k) + stage.next_state[first + arc],
                         std::exchange(taken[move], 0));
    }
  }
  std::vector<double> counts = MeanCountsAfter(classes, node, taken);
  for (const auto& [cell, copies] : drawn) counts[cell] += copies;
  return counts;
}

}  // namespace

DynamicFluid::DynamicFluid(const Classes& classes,
                           const Multipliers& multipliers,
                           const RandomStream& stream)
    : classes_(classes), model_(classes.model()), stream_(stream) {
  cuts_.by_node.stages.resize(
      static_cast<size_t>(model_.horizon().value_or(1)) * model_.num_signals());
  for (const Node node : model_.NodesBackward(cuts_.by_node.size())) {
    LaterValue later(classes);
    for (const auto [next, chance] : model_.Successors(node)) {
      if (next.period() != model_.horizon())
        later.Add(model_, cuts_.by_node[next][0], model_.discount() * chance);
    }
    cuts_.by_node.at(node).push_back(
        MakeCut(classes, node, later, multipliers[node]));
  }
  RecordStand(0);
}

absl::Status DynamicFluid::CheckFits(const Classes& classes,
                                     double work_limit) {
  constexpr char kInstead[] = "information_signal and greedy_policy";
  // For an LP, and for each of its moves.
  constexpr double kLpWork = 3e5, kMoveWork = 1e3;
  const Model& model = classes.model();
  const double periods = model.horizon().value_or(1),
               signals = model.num_signals();
  WCDP_RETURN_IF_ERROR(CheckSize(
      4 * periods * signals * (classes.cells() + model.num_constraints()),
      kMostCutNumbers, "numbers in its first cuts", kInstead));
  const double successors =
      model.signal().chain().stages[0].next_state.size() / signals;
  return CheckWork(kPathsInRound * periods * (1 + successors) *
                       (kLpWork + kMoveWork * classes.moves()),
                   work_limit, kInstead);
}

absl::StatusOr<std::vector<DynamicFluid::Visit>> DynamicFluid::GoForward(
    const RandomStream& stream) const {
  const RandomStream signals = stream.Child("signal");
  std::vector<Visit> path;
  Visit last{PickOutcome(model_.signal().Starts(), signals.Uniform(0)),
             classes_.MeanStart(),
             std::vector<double>(model_.carried().size())};
  for (Node node = last.from; node.period() + 1 != model_.horizon();
       node = PickOutcome(model_.Successors(node),
                          signals.Uniform(node.period() + 1))) {
    absl::StatusOr<CutPlan> plan = PlanByCuts(
        classes_, cuts_, node.Carrying(last.balances.data()), last.counts);
    if (IsOverdue(plan.status())) return plan.status();
    // A dead end, or an LP that failed, only ends the path.
    if (!plan.ok()) break;
    last = path.emplace_back(
        Visit{node, CountsAfter(classes_, node, plan->taken, stream),
              plan->balances});
  }
  return path;
}

absl::StatusOr<std::optional<ValueCut>> DynamicFluid::BetterCut(
    Node node, absl::Span<const double> counts) const {
  absl::StatusOr<CutPlan> plan = PlanByCuts(classes_, cuts_, node, counts);
  if (IsOverdue(plan.status())) return plan.status();
  if (!plan.ok()) return std::nullopt;
  ValueCut cut = MakeCut(classes_, node, plan->later, plan->prices);
  const double before =
      cuts_.by_node[node][cuts_.Lowest(model_, node, counts)].At(model_, node,
                                                                 counts);
  if (cut.At(model_, node, counts) <
      before - kLeastDrop * model_.reward_scale() * model_.num_copies())
    return cut;
  return std::nullopt;
}

absl::Status DynamicFluid::AddCuts(
    const std::vector<std::pair<Node, absl::Span<const double>>>& points) {
  std::vector<std::optional<ValueCut>> found(points.size());
  WCDP_RETURN_IF_ERROR(TryParallelFor(
      static_cast<int>(points.size()), [&](int i) -> absl::Status {
        WCDP_ASSIGN_OR_RETURN(found[i],
                              BetterCut(points[i].first, points[i].second));
        return absl::OkStatus();
      }));
  for (int i = 0; i < points.size(); ++i) {
    if (std::optional<ValueCut>& cut = found[i])
      cuts_.by_node.at(points[i].first).push_back(*std::move(cut));
  }
  return absl::OkStatus();
}

absl::Status DynamicFluid::DoRound() {
  const Limits limits;
  std::array<std::vector<Visit>, kPathsInRound> paths;
  WCDP_RETURN_IF_ERROR(
      TryParallelFor(kPathsInRound, [&](int i) -> absl::Status {
        WCDP_ASSIGN_OR_RETURN(
            paths[i], GoForward(stream_.Child(stands_.size()).Child(i)));
        return absl::OkStatus();
      }));
  std::vector<std::pair<Node, absl::Span<const double>>> points;
  for (int t = model_.horizon().value_or(1) - 2; t >= 0; --t) {
    for (const std::vector<Visit>& path : paths) {
      if (t >= path.size()) continue;
      for (const auto [next, chance] : model_.Successors(path[t].from))
        points.emplace_back(next.Carrying(path[t].balances.data()),
                            path[t].counts);
    }
    WCDP_RETURN_IF_ERROR(AddCuts(std::exchange(points, {})));
  }
  const std::vector<double> start = classes_.MeanStart();
  for (const auto [node, chance] : model_.signal().Starts())
    points.emplace_back(node, start);
  WCDP_RETURN_IF_ERROR(AddCuts(points));
  RecordStand(stands_.back().work + limits.work());
  return absl::OkStatus();
}

void DynamicFluid::RecordStand(double work) {
  Stand& stand = stands_.emplace_back(Stand{work});
  for (const std::vector<ValueCut>& own : cuts_.by_node.stages)
    stand.cuts.push_back(static_cast<int>(own.size()));
}

bool DynamicFluid::CanGoOn(int round) const {
  const double cuts = absl::c_accumulate(stands_[round].cuts, 0.0);
  return cuts * (classes_.cells() + model_.num_constraints()) <
             kMostCutNumbers &&
         (round < kQuietRounds ||
          stands_[round].cuts != stands_[round - kQuietRounds].cuts);
}

absl::StatusOr<std::shared_ptr<const ValueCuts>> DynamicFluid::CutsAfter(
    int rounds, double work) {
  int round = 0;
  for (; round < rounds && stands_[round].work < work && CanGoOn(round);
       ++round) {
    if (round + 1 < stands_.size()) continue;
    // A round that was cut short may have left some of its cuts.
    for (int row = 0; row < cuts_.by_node.size(); ++row)
      cuts_.by_node.stages[row].resize(stands_.back().cuts[row]);
    if (SecondsLeft() <= 0) break;
    WCDP_RETURN_IF_ERROR(DoRound());
  }
  std::shared_ptr<const ValueCuts>& given = given_[round];
  if (given == nullptr) {
    auto cuts = std::make_shared<ValueCuts>();
    for (int row = 0; const std::vector<ValueCut>& own : cuts_.by_node.stages)
      cuts->by_node.stages.emplace_back(
          own.begin(), own.begin() + stands_[round].cuts[row++]);
    given = std::move(cuts);
  }
  return given;
}

double RoundingOf(const Classes& classes, const ValueCuts& cuts) {
  const Model& model = classes.model();
  const std::vector<double> counts = classes.MeanStart();
  double size = 0;
  for (const auto [node, chance] : model.signal().Starts()) {
    const ValueCut& cut = cuts.by_node[node][cuts.Lowest(model, node, counts)];
    size += chance * std::abs(cut.constant);
    for (int cell = 0; cell < counts.size(); ++cell)
      size += chance * counts[cell] * std::abs(cut.values[cell]);
  }
  return 16 * std::numeric_limits<double>::epsilon() * size *
             model.EffectivePeriods() +
         CancellationError(model, cuts.AtStart(classes));
}

}  // namespace wcdp
