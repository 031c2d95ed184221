#ifndef WCDP_EXPERIMENTS_RENDER_SVG_H_
#define WCDP_EXPERIMENTS_RENDER_SVG_H_

#include <string>
#include <vector>

namespace wcdp {

struct Chart {
  struct Point {
    double x;
    double y;
    // How far its interval reaches.
    double below = 0;
    double above = 0;
  };
  struct Series {
    std::string name;
    std::vector<Point> points;
  };
  struct Axis {
    std::string label;
    // Points at or below 0 are then left out.
    bool logarithmic = false;
  };

  std::string title;
  Axis x, y;
  // If not empty, x is a place in this list, and points are not joined.
  std::vector<std::string> categories;
  // If not empty, x is a place in this list too, but points are joined and only
  // some are named.
  std::vector<std::string> steps;
  std::vector<Series> series;
  // Whether the intervals of joined points are one shaded area.
  bool shaded = false;
  // If positive, shades y from -band to band.
  double band = 0;
  // Whether each y holds until the next x, and points have no markers.
  bool stairs = false;
};

// A standalone image, which is also valid inside HTML.
std::string ToSvg(const Chart& chart);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_SVG_H_
