#include "experiments/render/svg.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "experiments/render/sheet.h"

namespace wcdp {
namespace {

// Narrow, so that the text is still legible when a phone scales it down.
constexpr double kLeastWidth = 480;
constexpr double kLeft = 62;
constexpr double kRightMargin = 16;
constexpr double kTop = 32;
constexpr double kBottom = kTop + 230;
constexpr double kLineHeight = 17;
constexpr double kCharacterWidth = 6.6;
constexpr size_t kMostMarkedSteps = 40;

// After Okabe and Ito's palette for colour-blind readers. Shapes differ too.
constexpr std::array<const char*, 7> kColors = {"#0072b2", "#d55e00", "#009e73",
                                                "#cc79a7", "#e69f00", "#56b4e9",
                                                "#333333"};
constexpr std::array<const char*, 3> kShapes = {
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0", "m-3-3h6v6h-6z",
    "m0-4.5l4 7.5h-8z"};

// The multiples of a round step.
std::vector<double> EvenTicks(double low, double high, double least_step) {
  const double rough = (high - low) / 6;
  double step = std::pow(10.0, std::floor(std::log10(rough)));
  step *= rough > 5 * step ? 10 : rough > 2 * step ? 5 : 2;
  step = std::max(step, least_step);
  std::vector<double> ticks;
  for (int i = 0; i < 20; ++i) {
    const double tick = (std::ceil(low / step) + i) * step;
    if (tick <= high) ticks.push_back(tick + 0.0);
  }
  return ticks;
}

// Maps values onto pixels from `from` to `to`.
class Scale {
 public:
  Scale(const std::vector<double>& values, bool logarithmic, double padding,
        double from, double to)
      : logarithmic_(logarithmic), from_(from), to_(to) {
    for (const double value : values) {
      if (!Shows(value)) continue;
      low_ = std::min(low_, Warp(value));
      high_ = std::max(high_, Warp(value));
    }
    if (low_ > high_) low_ = high_ = 0;
    const double flat = 1e-9 * std::max(std::abs(low_), 1e-3);
    padding = high_ - low_ > flat ? padding * (high_ - low_)
                                  : std::max(0.5, 0.1 * std::abs(low_));
    low_ -= padding;
    high_ += padding;
  }

  bool Shows(double value) const {
    return std::abs(value) < 1e100 && (!logarithmic_ || value > 0);
  }

  double operator()(double value) const {
    const double warped =
        Shows(value) ? std::clamp(Warp(value), low_, high_) : low_;
    return from_ + (to_ - from_) * (warped - low_) / (high_ - low_);
  }

  // Round values, some five of them.
  std::vector<double> Ticks() const {
    if (!logarithmic_) return EvenTicks(low_, high_, 0);
    std::vector<double> ticks;
    if (high_ - low_ > 2) {
      for (const double power : EvenTicks(low_, high_, 1))
        ticks.push_back(std::pow(10.0, power));
      return ticks;
    }
    for (int power = static_cast<int>(std::floor(low_)); power <= high_;
         ++power) {
      for (const double digit : {1, 2, 5}) {
        const double tick = digit * std::pow(10.0, power);
        if (Warp(tick) >= low_ && Warp(tick) <= high_) ticks.push_back(tick);
      }
    }
    return ticks.size() >= 3
               ? ticks
               : EvenTicks(std::pow(10.0, low_), std::pow(10.0, high_), 0);
  }

 private:
  double Warp(double value) const {
    return logarithmic_ ? std::log10(value) : value;
  }

  bool logarithmic_;
  double from_, to_;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
};

std::string Text(double x, double y, absl::string_view anchor,
                 absl::string_view text, int degrees = 0) {
  return absl::StrFormat(
      "<text transform=\"translate(%.1f %.1f) rotate(%d)\" "
      "text-anchor=\"%s\">%s</text>\n",
      x, y, degrees, anchor, EscapeHtml(text));
}

std::string Stroke(double x1, double y1, double x2, double y2,
                   absl::string_view color) {
  return absl::StrFormat("<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n",
                         x1, y1, x2, y2, color);
}

std::string Marker(double x, double y, int series) {
  return absl::StrFormat("<path d=\"M%.1f %.1f%s\" fill=\"%s\"/>\n", x, y,
                         kShapes[series % kShapes.size()],
                         kColors[series % kColors.size()]);
}

// Large amounts as 250k or 1.5M, which fit beside the axis.
std::string TickText(double tick, double largest) {
  for (const auto& [unit, letter] :
       {std::pair(1e9, "bn"), {1e6, "M"}, {1e3, "k"}}) {
    if (tick != 0 && largest >= std::max(unit, 1e5) && largest < 1e14)
      return absl::StrFormat("%.5g%s", tick / unit, letter);
  }
  return absl::StrFormat("%.5g", tick);
}

std::string Shade(const std::vector<Chart::Point>& points, const Scale& x,
                  const Scale& y, absl::string_view color) {
  std::string path;
  for (const Chart::Point& point : points)
    absl::StrAppendFormat(&path, "%s%.1f %.1f", path.empty() ? "M" : "L",
                          x(point.x), y(point.y + point.above));
  for (auto point = points.rbegin(); point != points.rend(); ++point)
    absl::StrAppendFormat(&path, "L%.1f %.1f", x(point->x),
                          y(point->y - point->below));
  return absl::StrCat("<path d=\"", path, "\" fill=\"", color,
                      "\" fill-opacity=\"0.16\"/>\n");
}

// The places on the x axis that get a label, with their labels.
std::vector<std::pair<double, std::string>> LabelX(const Chart& chart,
                                                   const Scale& x) {
  std::vector<std::pair<double, std::string>> labels;
  if (!chart.categories.empty()) return labels;
  if (chart.steps.empty()) {
    for (const double tick : x.Ticks())
      labels.emplace_back(tick, absl::StrFormat("%.5g", tick));
  }
  const size_t stride = 1 + chart.steps.size() / 6;
  for (size_t step = 0; step < chart.steps.size(); step += stride)
    labels.emplace_back(step, chart.steps[step]);
  return labels;
}

std::string DrawSeries(const Chart& chart, int index, const Scale& x,
                       const Scale& y) {
  const bool joined = chart.categories.empty();
  const char* const color = kColors[index % kColors.size()];
  // Side by side within a category, so that intervals do not hide each other.
  const double shift =
      joined ? 0 : 0.6 * ((index + 0.5) / chart.series.size() - 0.5);
  std::string svg =
      chart.shaded ? Shade(chart.series[index].points, x, y, color) : "";
  const Chart::Point* previous = nullptr;
  for (const Chart::Point& point : chart.series[index].points) {
    if (!x.Shows(point.x) || !y.Shows(point.y)) continue;
    const double place = x(point.x + shift);
    if (chart.stairs && previous != nullptr) {
      svg +=
          Stroke(x(previous->x), y(previous->y), place, y(previous->y), color) +
          Stroke(place, y(previous->y), place, y(point.y), color);
    } else if (joined && previous != nullptr) {
      svg += Stroke(x(previous->x), y(previous->y), place, y(point.y), color);
    }
    if (point.above > 0 && !chart.shaded)
      svg += Stroke(place, y(point.y - point.below), place,
                    y(point.y + point.above), color);
    if (!chart.stairs && chart.steps.size() <= kMostMarkedSteps)
      svg += Marker(place, y(point.y), index);
    previous = &point;
  }
  return svg;
}

}  // namespace

std::string ToSvg(const Chart& chart) {
  const int categories = static_cast<int>(chart.categories.size());
  const double width =
      std::max(kLeastWidth, kLeft + kRightMargin + 20.0 * categories);
  const double right = width - kRightMargin;
  std::vector<double> xs, ys;
  if (chart.band > 0) ys = {-chart.band, chart.band};
  for (const Chart::Series& series : chart.series) {
    for (const Chart::Point& point : series.points) {
      xs.push_back(point.x);
      ys.insert(ys.end(),
                {point.y - point.below, point.y, point.y + point.above});
    }
  }
  if (categories > 0) xs = {-0.5, categories - 0.5};
  const Scale x(xs, chart.x.logarithmic, categories > 0 ? 0 : 0.04, kLeft,
                right);
  const Scale y(ys, chart.y.logarithmic, 0.06, kBottom, kTop);

  std::string body =
      "<g font-weight=\"bold\">" + Text(8, 18, "start", chart.title) + "</g>\n";
  if (chart.band > 0) {
    absl::StrAppendFormat(
        &body, "<path d=\"M%.1f %.1fH%.1fV%.1fH%.1fz\" fill=\"#eef3f7\"/>\n",
        kLeft, y(chart.band), right, y(-chart.band), kLeft);
  }
  const std::vector<double> ticks = y.Ticks();
  for (const double tick : ticks) {
    const double largest =
        chart.y.logarithmic ? tick : std::max(-ticks.front(), ticks.back());
    body += Stroke(kLeft, y(tick), right, y(tick), "#dddddd") +
            Text(kLeft - 6, y(tick) + 4, "end", TickText(tick, largest));
  }
  double depth = kLineHeight;
  for (int i = 0; i < categories; ++i) {
    body += Text(x(i) + 4, kBottom + 10, "end", chart.categories[i], -55);
    depth = std::max(depth,
                     12 + 0.82 * kCharacterWidth *
                              std::min<size_t>(chart.categories[i].size(), 40));
  }
  for (const auto& [tick, label] : LabelX(chart, x)) {
    body += Stroke(x(tick), kBottom, x(tick), kBottom + 4, "#555555") +
            Text(x(tick), kBottom + kLineHeight, "middle", label);
  }
  body += Stroke(kLeft, kTop, kLeft, kBottom, "#555555") +
          Stroke(kLeft, kBottom, right, kBottom, "#555555");
  body += Text(14, (kTop + kBottom) / 2, "middle", chart.y.label, -90);
  double line = kBottom + depth + kLineHeight;
  body += Text((kLeft + right) / 2, line, "middle", chart.x.label);

  double column = width;
  line += 4;
  for (int i = 0; i < chart.series.size(); ++i) {
    const double length = 28 + kCharacterWidth * chart.series[i].name.size();
    if (column + length > width) {
      column = 16;
      line += kLineHeight;
    }
    body += DrawSeries(chart, i, x, y) + Marker(column, line - 4, i) +
            Text(column + 9, line, "start", chart.series[i].name);
    column += length;
  }
  return absl::StrFormat(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %.0f %.0f\" "
      "width=\"%.0f\" role=\"img\" font-family=\"sans-serif\" "
      "font-size=\"11.5\" fill=\"#222222\">\n<title>%s</title>\n<rect "
      "width=\"100%%\" height=\"100%%\" fill=\"#ffffff\"/>\n%s</svg>\n",
      width, line + 10, width * 1.15, EscapeHtml(chart.title), body);
}

}  // namespace wcdp
