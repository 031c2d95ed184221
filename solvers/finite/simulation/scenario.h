#ifndef WCDP_SOLVERS_FINITE_SIMULATION_SCENARIO_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_SCENARIO_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "absl/types/span.h"
#include "models/common/random.h"
#include "models/common/random_batch.h"
#include "models/finite/model.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/simulation/transitions.h"

namespace wcdp {

// settings.proto explains each field.
struct HorizonOptions {
  bool operator==(const HorizonOptions&) const = default;

  double tail_weight;
  // Whether a bound's scenarios are discounted as a policy's are.
  bool discounted_bound;
  std::optional<int> truncation;
};

// The periods that a scenario covers, and their weights. A finite horizon is
// discounted throughout. An infinite one is discounted for `discounted`
// periods; each further period then comes with probability `discount`, at the
// last weight. Either way a period's mean weight is discount^t, so a sum over
// the scenario is unbiased. With `discounted` = 0 this is [11] of Ye, Zhu and
// Zhou.
struct HorizonRule {
  static HorizonRule ForPolicy(const Model& model,
                               const HorizonOptions& options);
  static HorizonRule ForBound(const Model& model,
                              const HorizonOptions& options);

  // The number of periods that is exceeded with this probability.
  double Periods(const Model& model, double probability) const;
  double TypicalPeriods(const Model& model) const {
    return Periods(model, 0.37);
  }
  double LongPeriods(const Model& model) const { return Periods(model, 1e-3); }

  // Refuses scenarios that are too long to hold. `instead` says what would
  // work.
  absl::Status CheckLength(const Model& model, absl::string_view instead) const;

  // For each period of the scenario with this stream.
  std::vector<double> DrawWeights(const Model& model,
                                  const RandomStream& stream) const;

  double discounted = 0;
  // The last period, if later ones are dropped. Average reward needs one.
  std::optional<int> truncation;
};

// Each copy's state in period 0, on the scenario or path of this stream.
std::vector<int> DrawInitialStates(const Model& model,
                                   const RandomStream& stream);

// The node of period 0 there, and the one that follows `node`.
Node DrawFirstNode(const Model& model, const RandomStream& stream);
Node DrawNextNode(const Model& model, Node node, const RandomStream& stream);

// A streak of luck, good or bad: for some periods, each action has one chosen
// outcome among those that it can have. With a signal it is a streak of
// Model::Folded.
struct Streak {
  bool Covers(int period) const { return begin <= period && period < end; }
  int Next(int period, int project, int action) const {
    return next[project][std::min<int>(end - 1 - period,
                                       next[project].size() - 1)][action];
  }

  int begin = 0;
  int end = 0;
  // By project: where its copies start, if the streak covers period 0.
  std::vector<int> starts;
  // By project, by the periods that are left after this one, and by action. The
  // last stands for more periods too.
  std::vector<std::vector<std::vector<int>>> next;
};

// All the randomness that one inner problem sees. Draws are made on demand.
class Scenario {
 public:
  Scenario(const Transitions& transitions, const HorizonRule& rule,
           const RandomStream& stream);

  // Changes the start, the signal and Advance alone. The streak must outlive
  // the scenario.
  void Impose(const Streak& streak);
  const Streak* streak() const { return streak_; }

  // If not null, simulate.h moves the copies of these classes by the draws of
  // their counts: see CountedCopies.
  const Classes* counted() const { return counted_; }
  void set_counted(const Classes* classes) { counted_ = classes; }

  // Tells it from the other scenarios of its Transitions.
  using Key = std::tuple<std::array<uint32_t, 4>, int, double>;
  Key key() const { return {stream_.Words(0), periods(), discounted_}; }

  int periods() const { return static_cast<int>(weights_.size()); }
  // The node that it meets in a period.
  Node node(int period) const {
    return signals_.empty()
               ? Node(period)
               : transitions_.model().signal().At(period, signals_[period]);
  }
  std::vector<Node> Path() const;
  // What follows any node, be it off its path or beyond its end.
  Node After(Node node) const {
    return signals_.empty() ? Node(node.period() + 1) : SignalAfter(node);
  }
  double weight(int period) const { return weights_[period]; }
  // weight(period + 1) / weight(period).
  double decay(int period) const {
    return period < discounted_ ? transitions_.model().discount() : 1;
  }

  int initial_state(int copy) const {
    return starts_.empty() ? transitions_.model().copy(copy).initial_state
                           : starts_[copy];
  }
  std::vector<int> InitialStates() const {
    return starts_.empty() ? transitions_.model().InitialStates() : starts_;
  }

  const RandomStream& stream() const { return stream_; }
  // For a policy's own draws.
  RandomStream PolicyStream() const { return stream_.Child("policy"); }

  // Where each of a copy's actions leads in one period. It is cheapest for
  // actions in increasing order.
  class Moves {
   public:
    int Next(int action) {
      if (!independent_) return rows_.Next(action, words_[copy_ % 4]);
      if (action / 4 != block_) {
        block_ = action / 4;
        words_ = stream_.Words(copy_, period_, block_);
      }
      return rows_.Next(action, words_[action % 4]);
    }

   private:
    friend class Scenario;
    Moves(const Scenario& scenario, int copy, int period)
        : stream_(scenario.stream_),
          rows_(scenario.transitions_.rows(copy, scenario.node(period))),
          independent_(scenario.transitions_.independent()),
          copy_(copy),
          period_(period) {
      if (!independent_) words_ = stream_.Words(copy / 4, period);
    }

    const RandomStream stream_;
    const RowSampler rows_;
    const bool independent_;
    const int copy_;
    const int period_;
    int block_ = -1;
    std::array<uint32_t, 4> words_ = {};
  };
  Moves MovesOf(int copy, int period) const { return {*this, copy, period}; }

  // The same for one period after another, with the draws made in batches.
  class Walk {
   public:
    explicit Walk(const Scenario& scenario) : scenario_(scenario) {}

    // Calls visit(period, next) for each period in turn; next(action) is where
    // that action leads.
    template <typename Visit>
    void Follow(int copy, Visit visit) {
      const bool independent = scenario_.transitions_.independent();
      const int draws =
          independent
              ? (scenario_.transitions_.model().copy(copy).num_actions() + 3) /
                    4
              : 1;
      if (draws > RandomBatch::kSize) {
        for (int t = 0; t < scenario_.periods(); ++t) {
          Moves moves = scenario_.MovesOf(copy, t);
          visit(t, [&](int a) { return moves.Next(a); });
        }
        return;
      }
      for (int t = 0, first = 0, drawn = 0; t < scenario_.periods();
           ++t, first += draws) {
        if (first == drawn) {
          drawn = DrawAhead(copy, t, draws);
          first = 0;
        }
        const RowSampler rows =
            scenario_.transitions_.rows(copy, scenario_.node(t));
        if (independent) {
          visit(t, [&](int a) {
            return rows.Next(a, batch_.word(first + (a >> 2), a & 3));
          });
        } else {
          visit(t, [&, word = batch_.word(first, copy % 4)](int a) {
            return rows.Next(a, word);
          });
        }
      }
    }

   private:
    // Makes `draws` draws for each of as many periods as fit. Returns their
    // number.
    int DrawAhead(int copy, int period, int draws);

    const Scenario& scenario_;
    RandomBatch batch_;
  };

  // Advance works through the copies this many at a time.
  static constexpr int kStride = RandomBatch::kSize;

  // Moves the copies from `first_copy` on, a multiple of kStride, by their
  // actions.
  void Advance(Node node, int first_copy, absl::Span<const int> actions,
               absl::Span<int> states) const;

 private:
  Node SignalAfter(Node from) const;
  // Fills `signals_`, given the first.
  void DrawSignals(Node node);

  const Transitions& transitions_;
  RandomStream stream_;
  double discounted_;
  std::vector<double> weights_;
  // Empty if they are the model's.
  std::vector<int> starts_;
  // By period; empty without a signal.
  std::vector<int> signals_;
  const Streak* streak_ = nullptr;
  const Classes* counted_ = nullptr;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_SCENARIO_H_
