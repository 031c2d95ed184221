#include "solvers/finite/policies/fitted/scaled_lagrangian.h"

#include <cmath>
#include <vector>

namespace wcdp {
namespace {

constexpr double kValueStep = 0x1p-16;

double RoundTo(double step, double number) {
  return std::rint(number / step) * step;
}

}  // namespace

ScaledLagrangian::ScaledLagrangian(const Model& model,
                                   const SeparableValue& value,
                                   const SeparablePenalty& penalty)
    : residuals(penalty.residuals),
      prices(penalty.multipliers),
      values(value.projects) {
  const double scale = model.reward_scale();
  for (int n = 0; n < model.num_projects(); ++n) {
    for (const Node node : model.Nodes(residuals.stages(n))) {
      for (double& residual : residuals.Row(n, node))
        residual = RoundTo(kStep, residual / scale);
    }
    for (std::vector<double>& stage : values[n].stages) {
      const double start = stage[model.projects()[n].initial_state];
      for (double& entry : stage)
        entry = RoundTo(kValueStep, (entry - start) / scale);
    }
  }
  for (std::vector<double>& stage : prices.stages) {
    for (int l = 0; l < stage.size(); ++l) {
      const double usage = model.constraints()[l].scale;
      stage[l] = RoundTo(kStep, stage[l] * usage / scale) / usage;
    }
  }
}

std::vector<ScaledLagrangian::Replacement> ScaledLagrangian::HopelessActions(
    const Model& model, int project, Node node) const {
  const Project& source = model.projects()[project];
  const Stage& stage = source.stage(node);
  const absl::Span<const double> row = residuals.Row(project, node);
  std::vector<Replacement> hopeless;
  for (int x = 0; x < source.num_states(); ++x) {
    for (const int a : source.Actions(x)) {
      int best = a;
      for (const int b : source.Actions(x)) {
        if (row[b] > row[best] &&
            model.CanReplace(stage.Usage(b), stage.Usage(a)))
          best = b;
      }
      if (row[best] - row[a] >= kHopeless) hopeless.push_back({a, best});
    }
  }
  return hopeless;
}

}  // namespace wcdp
