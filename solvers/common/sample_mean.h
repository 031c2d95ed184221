#ifndef WCDP_SOLVERS_COMMON_SAMPLE_MEAN_H_
#define WCDP_SOLVERS_COMMON_SAMPLE_MEAN_H_

#include <map>
#include <vector>

#include "solvers/common/statistics.h"

namespace wcdp {

// An estimate that remembers its samples: a constant plus sample means. Sample
// i of every term comes from scenario i, and scenarios are independent, so a
// difference of two estimates gets its paired standard error, whatever the
// correlation and even if one used more scenarios than the other.
class SampleMean {
 public:
  explicit SampleMean(double constant = 0) : constant_(constant) {}
  // Needs at least two samples.
  explicit SampleMean(std::vector<double> samples);

  double value() const;
  // As the samples show it.
  double sampling_error() const;
  double skewness() const;
  // These two allow for unseen events as well.
  double standard_error() const { return unseen_.Inflate(sampling_error()); }
  Range interval() const {
    return unseen_.Widen(
        ConfidenceInterval(value(), sampling_error(), skewness(), samples()));
  }
  const Unseen& unseen() const { return unseen_; }
  void set_unseen(const Unseen& unseen) { unseen_ = unseen; }
  // The variance, from one scenario to the next, of the sum of all terms and of
  // the smallest alone. They tell what larger samples would give.
  double ScenarioVariance() const { return Variance(ScenarioSums()); }
  double SmallestTermsVariance() const {
    return terms_.empty() ? 0 : Variance(terms_.begin()->second);
  }

  // The same estimate from the scenarios that all its terms have. For a
  // difference of two closely paired ones, that is the more precise.
  SampleMean OnSharedScenarios() const;

  // The size of the smallest term; 0 for a constant.
  int samples() const { return terms_.empty() ? 0 : terms_.begin()->first; }

  SampleMean operator+(const SampleMean& other) const;
  SampleMean operator-(const SampleMean& other) const {
    return *this + other * -1;
  }
  SampleMean operator*(double factor) const;
  // To first order (the delta method).
  SampleMean operator/(const SampleMean& other) const;

 private:
  // The estimate's variance or third moment, given that of a sample.
  double Cumulant(double (*of_sample)(absl::Span<const double>)) const;
  // Of the terms, in each scenario that all of them have.
  std::vector<double> ScenarioSums() const;

  double constant_ = 0;
  Unseen unseen_;
  // By their number of samples.
  std::map<int, std::vector<double>> terms_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_SAMPLE_MEAN_H_
