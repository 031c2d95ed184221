#include "models/finite/project_maker.h"

#include <algorithm>
#include <map>

#include "models/common/portable_math.h"

namespace wcdp {

double ProjectMaker::LogNormal(double deviation) {
  return PortableExp(deviation * stream_.Child("normal").Normal(draws_++));
}

void ProjectMaker::AddAction(double reward, absl::Span<const double> usage,
                             const Weights& weights) {
  Problem::Action& action = *state_->add_actions();
  action.set_reward(reward);
  action.mutable_usage()->Add(usage.begin(), usage.end());
  std::map<int, double> row;
  double total = 0;
  for (const auto& [state, weight] : weights) {
    if (weight > 0) row[state] += weight;
    total += weight;
  }
  for (const auto& [state, weight] : row) {
    action.add_next_states(state);
    action.add_next(weight / total);
  }
}

std::vector<double> PoissonChances(double mean, int most) {
  std::vector<double> chances;
  double chance = PortableExp(-mean), left = 1;
  for (int count = 0; count < most; ++count) {
    chances.push_back(chance);
    left -= chance;
    chance *= mean / (count + 1);
  }
  chances.push_back(std::max(left, 0.0));
  return chances;
}

}  // namespace wcdp
