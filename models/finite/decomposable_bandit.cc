#include "models/finite/decomposable_bandit.h"

#include <numeric>
#include <utility>
#include <vector>

#include "models/common/portable_math.h"
#include "models/common/status_macros.h"
#include "models/finite/random_rows.h"

namespace wcdp {
namespace {

// Gives one of each state's actions its row.
void DrawMatrix(DecomposableBandit::Family family, int pulled,
                const RandomStream& draws, Problem::Project* arm) {
  const int states = arm->states_size();
  const bool permutes = family == DecomposableBandit::RSTLS_DET_SBR;
  const bool rests = family == DecomposableBandit::REG_SAR && pulled == 0;
  std::vector<int> successors(states);
  std::iota(successors.begin(), successors.end(), 0);
  for (int x = states - 1; permutes && x > 0; --x)
    std::swap(successors[x],
              successors[static_cast<int>(draws.Uniform(x) * (x + 1))]);
  for (int x = 0; x < states; ++x) {
    Problem::Action& action = *arm->mutable_states(x)->mutable_actions(pulled);
    if (permutes || rests) {
      action.add_next_states(successors[x]);
      action.add_next(1);
      continue;
    }
    // Normalised exponential draws are uniform on the simplex.
    for (int y = 0; y < states; ++y)
      action.add_next(-PortableLog(draws.Uniform(x, y)));
    NormaliseRow(&action);
  }
}

}  // namespace

absl::StatusOr<Problem> MakeDecomposableBandit(
    const DecomposableBandit& definition, const RandomStream& stream) {
  const int states = definition.states();
  WCDP_RETURN_IF_ERROR(CheckDenseSize(definition.arms(), states, 2));
  const DecomposableBandit::Family family = definition.family();
  const double idle_share = family == DecomposableBandit::RSTLS_SBR ||
                                    family == DecomposableBandit::RSTLS_DET_SBR
                                ? 1.0 / definition.arms()
                                : 0;
  Problem problem = EmptyBandit(1);
  problem.set_discount(definition.discount());
  for (int n = 0; n < definition.arms(); ++n) {
    const RandomStream draws = stream.Child(n);
    Problem::Project& arm = *problem.add_projects();
    for (int x = 0; x < states; ++x) {
      Problem::State& state = *arm.add_states();
      for (const int pulled : {0, 1}) {
        Problem::Action& action = *state.add_actions();
        action.set_reward(10.0 * (x + 1) / states *
                          (pulled == 1 ? 1 : idle_share));
        action.add_usage(pulled);
      }
    }
    for (const int pulled : {0, 1})
      DrawMatrix(family, pulled, draws.Child(pulled), &arm);
    if (definition.fixed_start()) {
      arm.set_initial_state(static_cast<int>(draws.Uniform(0) * states));
    } else {
      arm.mutable_initial_distribution()->Resize(states, 1.0 / states);
    }
  }
  return problem;
}

}  // namespace wcdp
