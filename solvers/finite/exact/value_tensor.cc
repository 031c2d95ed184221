#include "solvers/finite/exact/value_tensor.h"

#include <algorithm>
#include <map>

#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"

namespace wcdp {

std::vector<Slot> MakeSlots(const Project& project, Node node) {
  std::map<std::vector<double>, std::vector<Slot>> by_usage;
  for (int x = 0; x < project.num_states(); ++x) {
    for (const int a : project.Actions(x)) {
      const auto usage = project.stage(node).Usage(a);
      std::vector<Slot>& slots = by_usage[{usage.begin(), usage.end()}];
      auto slot = std::find_if(slots.begin(), slots.end(), [x](const Slot& s) {
        return s.states.back() != x;
      });
      if (slot == slots.end()) slot = slots.emplace(slot);
      slot->states.push_back(x);
      slot->actions.push_back(a);
    }
  }
  std::vector<Slot> all;
  for (const auto& [usage, slots] : by_usage)
    all.insert(all.end(), slots.begin(), slots.end());
  return all;
}

void Discount(const std::vector<double>& values, double discount,
              std::vector<double>* discounted) {
  *discounted = values;
  for (double& value : *discounted)
    value = value == kDead ? kDead : value * discount;
}

void Contract(const JointSpace& space, Node node, int c, int outer,
              const Slot& slot, double inflation, const std::vector<double>& in,
              std::vector<double>* out) {
  constexpr int kValuesPerTask = 1 << 15;
  const Stage& stage = space.project(c).stage(node);
  const int inner = space.stride(c);
  const int width = static_cast<int>(slot.actions.size());
  const int states = space.project(c).num_states();
  const int rows = outer * width;
  out->resize(std::max<size_t>(out->size(), rows * inner));
  CountWork(20 + rows * (2 + 0.4 * inner) * (1 + RowLength(stage)));
  const int rows_per_task = std::max(1, kValuesPerTask / inner);
  ParallelFor((rows + rows_per_task - 1) / rows_per_task, [&](int task) {
    for (int row = task * rows_per_task;
         row < std::min(rows, (task + 1) * rows_per_task); ++row) {
      const int a = slot.actions[row % width];
      const double reward = Inflated(stage.reward[a], inflation);
      const double* const block = &in[row / width * states * inner];
      double* const sums = &(*out)[row * inner];
      if (inner == 1) {
        *sums = reward + stage.Expect(a, block);
        continue;
      }
      std::fill_n(sums, inner, reward);
      for (const Stage::Arc arc : stage.Arcs(a)) {
        const double* const next = block + arc.state * inner;
        const double probability = arc.probability;
        for (int i = 0; i < inner; ++i) sums[i] += probability * next[i];
      }
    }
  });
}

double ExpectFrom(const JointSpace& space, Node node,
                  absl::Span<const int> actions, int c, const double* values) {
  if (c == space.num_copies()) return *values;
  const Stage& stage = space.project(c).stage(node);
  if (c + 1 == space.num_copies()) return stage.Expect(actions[c], values);
  double sum = 0;
  for (const Stage::Arc arc : stage.Arcs(actions[c])) {
    sum += arc.probability * ExpectFrom(space, node, actions, c + 1,
                                        values + arc.state * space.stride(c));
  }
  return sum;
}

}  // namespace wcdp
