#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_PATH_LANES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_PATH_LANES_H_

#include "models/finite/project.h"
#include "solvers/finite/information/inner/by_scenario/lanes.h"
#include "solvers/finite/knapsack/usage_classes.h"

namespace wcdp {

// One copy in one period of a batch of inner problems. An action earns its
// gain, less its class's charge, and leads to a known state.
struct CopyStep {
  const Project& project;
  const Stage& stage;
  const UsageClasses& classes;
  // By action.
  const Lanes* gain;
  const NextLanes* next;
  // By class.
  const Lanes* charge;
  // Of the next period against this one.
  const Lanes& decay;
  // By state: the most that can be earned from the next period on.
  const Lanes* later;
  // See SmoothMax.
  float width;
};

// By state: the most that can be earned from this period on.
void BackUp(const CopyStep& step, Lanes* values);

// By class: the best whole path that uses it now, leaving out its charge.
// `reach` has the most that can be earned on the way to each state.
void BestByClass(const CopyStep& step, const Lanes* reach, Lanes* best);

// The next period's `reach`, up to a constant.
void Reach(const CopyStep& step, const Lanes* reach, Lanes* next_reach);

// Spreads each state's `presence` over its actions, by their shares in BackUp,
// and carries it on, decayed, to the next period.
void Flow(const CopyStep& step, const Lanes* presence, Lanes* flows,
          Lanes* next_presence);

// What the copies would use of one resource, and how fast that falls with its
// price.
struct Demand {
  Lanes usage;
  Lanes slope;
};

// Adds a copy, given BestByClass. Class k uses usage[k * stride].
void AddDemand(const CopyStep& step, const Lanes* best, const float* usage,
               int stride, Demand* demand);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_PATH_LANES_H_
