#include "solvers/finite/lagrangian/feedback/luck_charge.h"

#include <cmath>
#include <numbers>

#include "Eigen/Core"
#include "models/common/portable_math.h"

namespace wcdp {
namespace {

// The wave is |S| out to four standard deviations, and the terms that are left
// out of its sum cost 3% of E|S|.
constexpr double kHalfPeriods = 5;
constexpr int kHarmonics = 16;
// Beyond it a cosine has no digits to trust.
constexpr double kMostPhase = 3e4;

using Harmonics = Eigen::Array<double, kHarmonics, 1>;

// Adds `weight` times the cosine and the sine of each odd multiple of `phase`.
void AddWave(double weight, double phase, Harmonics* cosines,
             Harmonics* sines) {
  const double cosine = PortableCos(phase);
  const double twice = 4 * cosine * cosine - 2;
  double c = weight * cosine, c_before = c;
  double s = weight * PortableCos(phase - std::numbers::pi / 2), s_before = -s;
  for (int i = 0; i < kHarmonics; ++i) {
    (*cosines)[i] += c;
    (*sines)[i] += s;
    const double c_next = twice * c - c_before, s_next = twice * s - s_before;
    c_before = c;
    s_before = s;
    c = c_next;
    s = s_next;
  }
}

// At least base^power, for bases from 0 to 1: both series are cut off where all
// that remains is positive.
Harmonics PowerCeiling(const Harmonics& base, double power) {
  const Harmonics s = ((1 - base) / (1 + base)).max(0), square = s * s;
  const Harmonics u = 2 * power * s * (1 + square * (1.0 / 3 + square * 0.2));
  return (1 + u * (1 + u * (0.5 + u * (1.0 / 6 + u * (1.0 / 24))))).inverse();
}

}  // namespace

double LuckCharge(const Stage& stage, int action, const double* values,
                  int stride, double share, double frequency) {
  const int first = stage.first_next[action];
  const int end = stage.first_next[action + 1];
  if (end - first < 2 || !(share > 0 && frequency > 0)) return 0;
  // The modulus is the same for any origin.
  const double origin = values[stage.next_state[first] * stride];
  Harmonics cosines = Harmonics::Constant(stage.probability[first]);
  Harmonics sines = Harmonics::Zero();
  for (int i = first + 1; i < end; ++i) {
    const double phase =
        frequency * (values[stage.next_state[i] * stride] - origin);
    if (!(std::abs(phase) < kMostPhase)) return 0;
    AddWave(stage.probability[i], phase, &cosines, &sines);
  }
  const Harmonics powers =
      PowerCeiling(cosines * cosines + sines * sines, 0.5 / share);
  double sum = 0;
  for (int i = 0; i < kHarmonics; ++i)
    sum += (1 - powers[i]) / ((2 * i + 1) * (2 * i + 1));
  return 4 / (std::numbers::pi * frequency) * share * sum;
}

double FrequencyFor(double mean_size) {
  return mean_size > 0 ? std::numbers::pi / (kHalfPeriods * mean_size) : 0;
}

}  // namespace wcdp
