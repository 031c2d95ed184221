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

void DrawRow(const RandomStream& stream, int states, Problem::Action* action) {
  action->mutable_next()->Reserve(states);
  double sum = 0;
  for (int y = 0; y < states; ++y) {
    action->add_next(stream.Uniform(y));
    sum += action->next(y);
  }
  for (double& probability : *action->mutable_next()) probability /= sum;
}

}  // namespace wcdp
