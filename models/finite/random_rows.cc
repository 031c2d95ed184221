#include "models/finite/random_rows.h"

#include "models/common/status_macros.h"
#include "models/finite/model.h"

namespace wcdp {

absl::Status CheckDenseSize(int projects, int states, int actions) {
  const double size = static_cast<double>(projects) * states * states * actions;
  if (size <= Model::kMostNumbers) return absl::OkStatus();
  return BadInput("the problem would hold ", size,
                  " probabilities; the limit is ", Model::kMostNumbers);
}

Problem EmptyBandit(int active) {
  Problem problem;
  Problem::Constraint& constraint = *problem.add_constraints();
  constraint.set_name("active");
  constraint.set_sense(Problem::Constraint::EXACTLY);
  constraint.set_budget(active);
  return problem;
}

void NormaliseRow(Problem::Action* action) {
  double sum = 0;
  for (const double weight : action->next()) sum += weight;
  for (double& weight : *action->mutable_next()) weight /= sum;
}

void DrawRow(const RandomStream& stream, int states, Problem::Action* action) {
  action->mutable_next()->Reserve(states);
  for (int y = 0; y < states; ++y) action->add_next(stream.Uniform(y));
  NormaliseRow(action);
}

}  // namespace wcdp
