#ifndef WCDP_MODELS_FINITE_PROJECT_MAKER_H_
#define WCDP_MODELS_FINITE_PROJECT_MAKER_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/types/span.h"
#include "models/common/random.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// For generators: draws numbers one after another, and writes one project.
class ProjectMaker {
 public:
  // Weights by next state. They need not add up to 1.
  using Weights = std::vector<std::pair<int, double>>;

  ProjectMaker(const RandomStream& stream, Problem::Project* project)
      : stream_(stream), project_(*project) {}

  double Uniform(double low = 0, double high = 1) {
    return low + (high - low) * stream_.Uniform(draws_++);
  }
  int Below(int limit) { return static_cast<int>(Uniform(0, limit)); }
  // Its median is 1, and its logarithm has this standard deviation.
  double LogNormal(double deviation);

  void StartIn(int state) { project_.set_initial_state(state); }
  void AddState() { state_ = project_.add_states(); }
  void AddAction(double reward, absl::Span<const double> usage,
                 const Weights& weights);

 private:
  const RandomStream stream_;
  uint32_t draws_ = 0;
  Problem::Project& project_;
  Problem::State* state_ = nullptr;
};

// The chances of a Poisson count, where `most` stands for all larger ones too.
std::vector<double> PoissonChances(double mean, int most);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_PROJECT_MAKER_H_
