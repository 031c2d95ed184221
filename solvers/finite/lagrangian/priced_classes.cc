#include "solvers/finite/lagrangian/priced_classes.h"

#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

PricedClasses::PricedClasses(const Classes& classes)
    : classes_(classes), model_(classes.model()), mdps_(classes.size()) {
  const std::vector<double> start = classes.MeanStart();
  ParallelFor(classes.size(), [&](int k) {
    const Project& project = classes.project(k);
    const auto first = start.begin() + classes.first_cell(k);
    mdps_[k] = std::make_unique<AverageMdp>(
        project, std::vector<bool>(project.num_actions(), true),
        std::vector<double>(first, first + project.num_states()),
        model_.reward_scale());
  });
}

absl::StatusOr<double> PricedClasses::Solve(
    absl::Span<const double> multipliers) {
  WCDP_RETURN_IF_ERROR(TryParallelFor(classes_.size(), [&](int k) {
    const Stage& stage = classes_.project(k).stages[0];
    std::vector<double> priced = stage.reward;
    for (int a = 0; a < priced.size(); ++a)
      priced[a] -= Dot(multipliers, stage.Usage(a));
    return mdps_[k]->Solve(priced);
  }));
  double bound = 0;
  for (int l = 0; l < multipliers.size(); ++l)
    bound += model_.constraints()[l].Income(kFirstNode, multipliers[l]);
  for (const auto& mdp : mdps_) bound += mdp->value() + mdp->slack();
  return bound;
}

std::vector<double> PricedClasses::Frequencies() const {
  std::vector<double> frequencies(classes_.moves());
  for (int k = 0; k < classes_.size(); ++k) {
    for (int x = 0; x < classes_.project(k).num_states(); ++x)
      frequencies[classes_.first_move(k) + mdps_[k]->policy()[x]] =
          mdps_[k]->shares()[x];
  }
  return frequencies;
}

}  // namespace wcdp
