#include "solvers/finite/information/inner/by_scenario/sweeps.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "models/common/portable_math.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/information/inner/by_scenario/lane_knapsack.h"
#include "solvers/finite/information/inner/by_scenario/path_lanes.h"

namespace wcdp {
namespace {

// Going half as far again as agreement asks saves sweeps.
constexpr float kOvershoot = 1.5;
// In reward scales. A class that is further behind counts as only this far.
constexpr float kFarBehind = -3;

// A lane's start, in a table by state.
std::vector<Lanes> AtStart(const InnerBatch& batch, float there,
                           float elsewhere) {
  const LaneLayout& layout = batch.layout;
  std::vector<Lanes> table(layout.states(), Lanes::All(elsewhere));
  for (int lane = 0; lane < kLanes; ++lane) {
    for (int c = 0; c < layout.copies(); ++c)
      table[layout.first_state(c) + batch.initial_states[lane][c]][lane] =
          there;
  }
  return table;
}

void BackUpAll(float width, InnerBatch* batch) {
  for (int t = batch->periods - 1; t > 0; --t) {
    for (int c = 0; c < batch->layout.copies(); ++c)
      BackUp(batch->Step(t, c, width),
             batch->value[t] + batch->layout.first_state(c));
  }
}

// `settle` sets a period's charges, given BestByClass for all copies.
absl::Status Sweep(
    const Smoothing& smoothing, InnerBatch* batch,
    absl::FunctionRef<void(int period, const Lanes* best, float width)>
        settle) {
  const LaneLayout& layout = batch->layout;
  std::vector<Lanes> best(layout.classes()), next_reach(layout.states());
  for (int sweep = 0; sweep < smoothing.sweeps; ++sweep) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    const auto width = static_cast<float>(
        smoothing.last_width *
        PortablePow(smoothing.first_width / smoothing.last_width,
                    1 - (sweep + 1.0) / smoothing.sweeps));
    BackUpAll(width, batch);
    std::vector<Lanes> reach = AtStart(*batch, 0, kBarred);
    for (int t = 0; t < batch->periods; ++t) {
      for (int c = 0; c < layout.copies(); ++c)
        BestByClass(batch->Step(t, c, width), &reach[layout.first_state(c)],
                    &best[layout.first_class(c)]);
      settle(t, best.data(), width);
      for (int c = 0; c < layout.copies(); ++c)
        Reach(batch->Step(t, c, width), &reach[layout.first_state(c)],
              &next_reach[layout.first_state(c)]);
      std::swap(reach, next_reach);
    }
  }
  return absl::OkStatus();
}

void SetPrice(int period, int resource, const Lanes& price, InnerBatch* batch) {
  const LaneLayout& layout = batch->layout;
  const size_t stride = layout.resources().size();
  Lanes rise;
  for (int i = 0; i < kLanes; ++i)
    rise[i] = price[i] - batch->price[period][resource][i];
  batch->price[period][resource] = price;
  for (int c = 0; c < layout.copies(); ++c) {
    const float* const usage = layout.usage(c, batch->nodes[period]) + resource;
    Lanes* const charge = batch->charge[period] + layout.first_class(c);
    for (int k = 0, size = layout.classes(c, batch->nodes[period]).size;
         k < size; ++k) {
      const float amount = usage[k * stride];
      for (int i = 0; i < kLanes; ++i) charge[k][i] += rise[i] * amount;
    }
  }
}

void StepPrice(int period, int resource, const Lanes* best, float width,
               InnerBatch* batch) {
  const LaneLayout& layout = batch->layout;
  const Constraint& constraint =
      layout.model().constraints()[layout.resources()[resource]];
  Demand demand = {};
  for (int c = 0; c < layout.copies(); ++c)
    AddDemand(batch->Step(period, c, width), best + layout.first_class(c),
              layout.usage(c, batch->nodes[period]) + resource,
              layout.resources().size(), &demand);
  const auto budget = static_cast<float>(
      constraint.budget(batch->nodes[period]) / constraint.scale);
  Lanes price = batch->price[period][resource];
  for (int i = 0; i < kLanes; ++i) {
    const float excess = demand.usage[i] - budget;
    // The slope holds only for about one width.
    const float damping = (std::abs(excess) + 1e-3F) / width;
    price[i] = static_cast<float>(constraint.ClampMultiplier(
        price[i] + excess / (demand.slope[i] + damping)));
  }
  SetPrice(period, resource, price, batch);
}

// With its charge, a class is worth best - charge to the path, and rest +
// charge to the knapsack. Only differences between classes matter.
void Balance(int classes, const Lanes* best, const Lanes* rest, Lanes* charge) {
  Lanes path_top = Lanes::All(kBarred), knapsack_top = path_top;
  for (int k = 0; k < classes; ++k) {
    for (int i = 0; i < kLanes; ++i) {
      path_top[i] = std::max(path_top[i], best[k][i] - charge[k][i]);
      knapsack_top[i] = std::max(knapsack_top[i], rest[k][i] + charge[k][i]);
    }
  }
  for (int k = 0; k < classes; ++k) {
    Lanes own = charge[k];
    for (int i = 0; i < kLanes; ++i) {
      const float path = best[k][i] - own[i] - path_top[i];
      const float knapsack = rest[k][i] + own[i] - knapsack_top[i];
      own[i] += kOvershoot / 2 *
                ((path > kFarBehind ? path : kFarBehind) -
                 (knapsack > kFarBehind ? knapsack : kFarBehind));
    }
    charge[k] = own;
  }
}

}  // namespace

void StartFromPrices(const Multipliers& prices, InnerBatch* batch) {
  const LaneLayout& layout = batch->layout;
  for (int t = 0; t < batch->periods; ++t) {
    for (int i = 0; i < layout.resources().size(); ++i) {
      const int l = layout.resources()[i];
      SetPrice(
          t, i,
          Lanes::All(static_cast<float>(prices[batch->nodes[t]][l] *
                                        layout.model().constraints()[l].scale)),
          batch);
    }
  }
}

absl::Status SweepPrices(const Smoothing& smoothing, InnerBatch* batch) {
  return Sweep(smoothing, batch, [&](int t, const Lanes* best, float width) {
    for (int i = 0; i < batch->layout.resources().size(); ++i)
      StepPrice(t, i, best, width, batch);
  });
}

absl::Status SweepKnapsacks(const RoundedGrid& grid, const Smoothing& smoothing,
                            InnerBatch* batch) {
  const LaneLayout& layout = batch->layout;
  LaneKnapsack knapsack(layout, grid);
  return Sweep(smoothing, batch, [&](int t, const Lanes* best, float width) {
    knapsack.Visit(batch->nodes[t], batch->charge[t], width,
                   [&](int c, const Lanes* rest) {
                     Balance(layout.classes(c, batch->nodes[t]).size,
                             best + layout.first_class(c), rest,
                             batch->charge[t] + layout.first_class(c));
                   });
  });
}

double SweepWork(const LaneLayout& layout, const RoundedGrid* grid) {
  const double paths =
      80.0 * layout.copies() + 10.0 * layout.actions() + 6 * layout.moves();
  const double charges =
      grid != nullptr ? LaneKnapsack::Work(layout, *grid)
                      : layout.resources().size() *
                            (40.0 * layout.copies() + 12.0 * layout.classes());
  return (paths + charges) / kLanes;
}

void FindFlows(float width, InnerBatch* batch, PeriodRows<Lanes>* flows) {
  const LaneLayout& layout = batch->layout;
  BackUpAll(width, batch);
  flows->Reset(batch->periods, layout.actions());
  std::vector<Lanes> presence = AtStart(*batch, 1, 0), next(layout.states());
  for (int t = 0; t < batch->periods; ++t) {
    for (int c = 0; c < layout.copies(); ++c)
      Flow(batch->Step(t, c, width), &presence[layout.first_state(c)],
           (*flows)[t] + layout.first_action(c), &next[layout.first_state(c)]);
    std::swap(presence, next);
  }
}

absl::StatusOr<Multipliers> PriceCertainMoves(const Model& model,
                                              const ActionTables& residuals,
                                              const Multipliers& start,
                                              int periods) {
  constexpr Smoothing kSmoothing = {200, 0.08, 1e-3};
  const LaneLayout layout(model);
  InnerBatch batch(layout);
  std::vector<Node> path;
  path.reserve(periods);
  for (const Node node : model.Nodes(periods)) path.push_back(node);
  batch.Reset(std::move(path));
  for (int t = 0; t < periods; ++t) {
    batch.decay[t] = Lanes::All(static_cast<float>(model.discount()));
    for (int c = 0; c < model.num_copies(); ++c) {
      const Project& project = model.copy(c);
      const auto row = residuals.Row(model.project_of(c), Node(t));
      for (int a = 0; a < project.num_actions(); ++a) {
        batch.gain[t][layout.first_action(c) + a] = Lanes::All(
            project.usable[a] ? static_cast<float>(std::clamp<double>(
                                    row[a], kBarred, -kBarred))
                              : kBarred);
        batch.next[t][layout.first_action(c) + a].fill(
            project.stage(Node(t)).next_state[a]);
      }
    }
  }
  CountWork(1.0 * kLanes * kSmoothing.sweeps * periods *
            SweepWork(layout, nullptr));
  StartFromPrices(start, &batch);
  WCDP_RETURN_IF_ERROR(SweepPrices(kSmoothing, &batch));
  Multipliers prices(periods, std::vector<double>(model.num_constraints()));
  for (int t = 0; t < periods; ++t) {
    for (int i = 0; i < layout.resources().size(); ++i) {
      const int l = layout.resources()[i];
      prices.stages[t][l] = batch.price[t][i][0] / model.constraints()[l].scale;
    }
  }
  return prices;
}

}  // namespace wcdp
