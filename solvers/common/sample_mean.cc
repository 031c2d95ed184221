#include "solvers/common/sample_mean.h"

#include <cmath>
#include <utility>

#include "solvers/common/statistics.h"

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
// their contributions to the estimate share one variance.
double SampleMean::standard_error() const {
  double variance = 0;
  std::vector<double> contribution;
  for (auto term = terms_.rbegin(); term != terms_.rend(); ++term) {
    const int size = term->first;
    contribution.resize(size);
    for (int i = 0; i < size; ++i) contribution[i] += term->second[i] / size;
    const auto smaller = std::next(term);
    variance += (size - (smaller == terms_.rend() ? 0 : smaller->first)) *
                Variance(contribution);
  }
  return std::sqrt(variance);
}

SampleMean SampleMean::operator+(const SampleMean& other) const {
  SampleMean sum = *this;
  sum.constant_ += other.constant_;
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
