#include "solvers/finite/information/inner/by_graph/price_charges.h"

#include <cmath>

#include "models/common/magnitudes.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// Going further than Newton's step saves sweeps, since the other periods will
// give way.
constexpr double kPriceOvershoot = 1.5;
// A slope holds only nearby, so a step moves a typical charge by at most so
// many widths.
constexpr double kLongestPriceStep = 0.7;

// Among its copy's classes.
int ReferenceClass(const ClassLayout& layout, const Layer& layer, int copy) {
  return layer.edges[layer.references[copy]].usage_class -
         layout.first_class(copy);
}

}  // namespace

PriceCharges::PriceCharges(const ClassLayout& layout, const Layer& layer)
    : layout_(layout), layer_(layer) {
  const size_t size = layout.resources().size();
  for (const int l : layout.resources()) {
    const Constraint& constraint = layout.model().constraints()[l];
    room_.push_back(Snap(constraint.budget(layer.node) / constraint.scale));
  }
  for (int c = 0; c < layout.copies(); ++c) {
    const double* const usage =
        layout.usage(c, layer.node) + ReferenceClass(layout, layer, c) * size;
    for (int i = 0; i < size; ++i) room_[i] -= usage[i];
  }
}

void PriceCharges::Step(const SmoothMax& greater,
                        absl::Span<const int> marginal, const double* best,
                        Charges* charges) const {
  // A marginal copy's classes in the core, but for copies that have only one.
  struct Option {
    const double *usage, *reference;
    double net;
    bool first;
  };
  thread_local std::vector<Option> options;
  thread_local std::vector<double> rises;
  options.clear();
  const size_t size = room_.size();
  double* const charge = charges->by_class.data();
  for (const int c : marginal) {
    const double* const usage = layout_.usage(c, layer_.node);
    const double* const reference =
        usage + ReferenceClass(layout_, layer_, c) * size;
    const size_t before = options.size();
    for (int k = layout_.first_class(c); k < layout_.first_class(c + 1); ++k) {
      if (best[k] > kBarred)
        options.push_back({usage + (k - layout_.first_class(c)) * size,
                           reference, best[k] - charge[k],
                           options.size() == before});
    }
    if (options.size() == before + 1) options.pop_back();
  }
  CountWork(25.0 * marginal.size() + size * (20 + 6.0 * options.size()));
  rises.resize(size);
  for (int i = 0; i < size; ++i) {
    double excess = -room_[i], slope = 0, sizes = 0, count = 0;
    for (size_t j = 0; j < options.size();) {
      double value = options[j].net, used = options[j].usage[i], own_slope = 0;
      excess -= options[j].reference[i];
      for (++j; j < options.size() && !options[j].first; ++j) {
        const double share = greater.Share(value, options[j].net);
        const double more = options[j].usage[i] - used;
        own_slope = own_slope * (1 - share) +
                    greater.Curvature(value, options[j].net) * more * more;
        const double apart =
            std::abs(options[j].usage[i] - options[j - 1].usage[i]);
        sizes += apart;
        count += apart > 0 ? 1 : 0;
        used += share * more;
        value = greater(value, options[j].net);
      }
      excess += used;
      slope += own_slope;
    }
    const double typical = count > 0 ? sizes / count : 1;
    const double damping = (std::abs(excess) + 1e-3 * typical) * typical /
                           (kLongestPriceStep * greater.width());
    double& price = charges->prices[i];
    const double moved =
        layout_.model().constraints()[layout_.resources()[i]].ClampMultiplier(
            price + kPriceOvershoot * excess / (slope + damping));
    rises[i] = moved - price;
    price = moved;
    if (rises[i] == 0 || i + 1 == size) continue;
    for (Option& option : options) option.net -= rises[i] * option.usage[i];
  }
  for (const int c : marginal) {
    const double* usage = layout_.usage(c, layer_.node);
    const double* const reference =
        usage + ReferenceClass(layout_, layer_, c) * size;
    for (int k = layout_.first_class(c); k < layout_.first_class(c + 1);
         ++k, usage += size) {
      for (int i = 0; i < size; ++i)
        charge[k] += rises[i] * (usage[i] - reference[i]);
    }
  }
}

void PriceCharges::Complete(Charges* charges) const {
  const Model& model = layout_.model();
  CountWork(10.0 * layout_.copies() +
            (2.0 + model.num_constraints()) * layout_.classes());
  std::vector<double> prices(model.num_constraints());
  charges->income = 0;
  for (int i = 0; i < room_.size(); ++i) {
    const int l = layout_.resources()[i];
    const Constraint& constraint = model.constraints()[l];
    prices[l] =
        constraint.ClampMultiplier(charges->prices[i] / constraint.scale);
    charges->income += constraint.Income(layer_.node, prices[l]);
  }
  charges->by_class.resize(layout_.classes());
  for (int c = 0; c < layout_.copies(); ++c) {
    const UsageClasses& classes = layout_.classes(c, layer_.node);
    const double paid =
        Dot(prices, classes.usages.Usage(ReferenceClass(layout_, layer_, c)));
    charges->income -= paid;
    for (int k = 0; k < classes.size; ++k)
      charges->by_class[layout_.first_class(c) + k] =
          Dot(prices, classes.usages.Usage(k)) - paid;
  }
}

}  // namespace wcdp
