#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_SMOOTH_MAX_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_SMOOTH_MAX_H_

#include <algorithm>
#include <cmath>

namespace wcdp {

// Stands for minus infinity in a search, in reward scales.
inline constexpr double kBarred = -1e30;

// The greater of two numbers, with the corner rounded by a parabola where they
// are within `width` of each other. A search on the plain maximum stalls at
// ties.
class SmoothMax {
 public:
  explicit SmoothMax(double width) : width_(width), bend_(0.25 / width) {}

  double width() const { return width_; }

  double operator()(double a, double b) const {
    // Twice its positive part, written so that GCC makes no branch of it.
    const double inside = width_ - std::abs(a - b);
    const double near = inside + std::abs(inside);
    return (a > b ? a : b) + near * near * (bend_ / 4);
  }
  // Its slope in `b`: the share that b has in the result.
  double Share(double a, double b) const {
    return std::clamp(0.5 + 2 * bend_ * (b - a), 0.0, 1.0);
  }
  // The slope of that.
  double Curvature(double a, double b) const {
    return std::abs(a - b) < width_ ? 2 * bend_ : 0;
  }

 private:
  double width_, bend_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_SMOOTH_MAX_H_
