#include "solvers/common/sample_mean.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wcdp {

SampleMean::SampleMean(std::vector<double> samples) {
  const int size = static_cast<int>(samples.size());
  terms_.emplace(size, std::move(samples));
}

double SampleMean::value() const {
  double sum = constant_;
  for (const auto& [size, samples] : terms_) sum += Mean(samples);
  return sum;
}

// The scenarios between one term's size and the next enter the same terms, so
// their contributions to the estimate share one distribution.
double SampleMean::Cumulant(
    double (*of_sample)(absl::Span<const double>)) const {
  double sum = 0;
  std::vector<double> contribution;
  for (auto term = terms_.rbegin(); term != terms_.rend(); ++term) {
    const int size = term->first;
    contribution.resize(size);
    for (int i = 0; i < size; ++i) contribution[i] += term->second[i] / size;
    const auto smaller = std::next(term);
    sum += (size - (smaller == terms_.rend() ? 0 : smaller->first)) *
           of_sample(contribution);
  }
  return sum;
}

double SampleMean::sampling_error() const {
  return std::sqrt(Cumulant(Variance));
}

std::vector<double> SampleMean::ScenarioSums() const {
  std::vector<double> sums(samples());
  for (const auto& [size, term] : terms_) {
    for (int i = 0; i < sums.size(); ++i) sums[i] += term[i];
  }
  return sums;
}

SampleMean SampleMean::OnSharedScenarios() const {
  SampleMean shared = *this;
  if (terms_.size() > 1) shared.terms_ = {{samples(), ScenarioSums()}};
  return shared;
}

double SampleMean::skewness() const {
  // An error at the level of rounding has no meaningful shape.
  const double error = sampling_error();
  const double cube = error * error * error;
  if (error <= 1e-10 * std::abs(value()) || cube == 0) return 0;
  return Cumulant(ThirdMoment) / cube;
}

SampleMean SampleMean::operator+(const SampleMean& other) const {
  SampleMean sum = *this;
  sum.constant_ += other.constant_;
  sum.unseen_ = {unseen_.below + other.unseen_.below,
                 unseen_.above + other.unseen_.above};
  for (const auto& [size, samples] : other.terms_) {
    std::vector<double>& term = sum.terms_[size];
    term.resize(size);
    for (int i = 0; i < size; ++i) term[i] += samples[i];
  }
  return sum;
}

SampleMean SampleMean::operator*(double factor) const {
  SampleMean product = *this;
  product.constant_ *= factor;
  product.unseen_ = {unseen_.below * std::abs(factor),
                     unseen_.above * std::abs(factor)};
  if (factor < 0) std::swap(product.unseen_.below, product.unseen_.above);
  for (auto& [size, samples] : product.terms_) {
    for (double& sample : samples) sample *= factor;
  }
  return product;
}

SampleMean SampleMean::operator/(const SampleMean& other) const {
  const double ratio = value() / other.value();
  return SampleMean(ratio) + (*this - other * ratio) * (1 / other.value());
}

}  // namespace wcdp
