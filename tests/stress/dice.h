#ifndef WCDP_TESTS_STRESS_DICE_H_
#define WCDP_TESTS_STRESS_DICE_H_

#include <cstdint>
#include <initializer_list>

#include "models/common/random.h"

namespace wcdp {

// Draws one number after another.
class Dice {
 public:
  explicit Dice(uint64_t seed) : stream_(RandomStream(seed).Child("awkward")) {}

  double Uniform() { return stream_.Uniform(draws_++); }
  int Below(int count) { return static_cast<int>(Uniform() * count); }
  bool OneIn(int count) { return Below(count) == 0; }
  double Pick(std::initializer_list<double> choices) {
    return choices.begin()[Below(static_cast<int>(choices.size()))];
  }
  double Unit() { return Pick({1, 1, 1, 1e-10, 1e-4, 1e3, 1e8}); }
  double Tail() {
    return Pick({1e-2, 1e-3, 1e-4, 1e-6, 1e-9, 1e-13, 1e-22, 1e-300});
  }

 private:
  RandomStream stream_;
  int draws_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_TESTS_STRESS_DICE_H_
