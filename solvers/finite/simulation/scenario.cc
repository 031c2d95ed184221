#include "solvers/finite/simulation/scenario.h"

#include <algorithm>
#include <cmath>

#include "solvers/common/size_check.h"

namespace wcdp {

HorizonRule HorizonRule::ForPolicy(const Model& model,
                                   const HorizonOptions& options) {
  if (model.horizon())
    return {.discounted = static_cast<double>(*model.horizon())};
  return {.discounted = std::ceil(std::log(options.tail_weight) /
                                  std::log(model.discount()))};
}

HorizonRule HorizonRule::ForBound(const Model& model,
                                  const HorizonOptions& options) {
  HorizonRule rule;
  if (model.horizon() || options.discounted_bound)
    rule = ForPolicy(model, options);
  rule.truncation = options.truncation;
  return rule;
}

double HorizonRule::Periods(const Model& model, double probability) const {
  if (model.criterion() == Criterion::kAverage)
    return truncation.value_or(0) + 1.0;
  const double periods =
      model.horizon()
          ? *model.horizon()
          : discounted + 1 +
                std::floor(std::log(probability) / std::log(model.discount()));
  return truncation ? std::min(periods, *truncation + 1.0) : periods;
}

absl::Status HorizonRule::CheckLength(const Model& model,
                                      absl::string_view instead) const {
  constexpr double kMostPeriods = 1e7;
  return CheckSize(LongPeriods(model), kMostPeriods, "periods in one scenario",
                   instead);
}

std::vector<double> HorizonRule::DrawWeights(const Model& model,
                                             const RandomStream& stream) const {
  std::vector<double> weights(
      static_cast<size_t>(Periods(model, stream.Child("horizon").Uniform(0))),
      1);
  for (int t = 1; t < weights.size(); ++t)
    weights[t] = weights[t - 1] * (t - 1 < discounted ? model.discount() : 1);
  return weights;
}

std::vector<int> DrawInitialStates(const Model& model,
                                   const RandomStream& stream) {
  std::vector<int> states = model.InitialStates();
  const RandomStream draws = stream.Child("start");
  for (int c = 0; model.random_start() && c < states.size(); ++c) {
    const auto& starts = model.copy(c).initial_distribution;
    if (!starts.empty()) states[c] = PickOutcome(starts, draws.Uniform(c));
  }
  return states;
}

Node DrawFirstNode(const Model& model, const RandomStream& stream) {
  if (!model.has_signal()) return kFirstNode;
  return PickOutcome(model.signal().Starts(),
                     stream.Child("signal").Uniform(0));
}

Node DrawNextNode(const Model& model, Node node, const RandomStream& stream) {
  if (!model.has_signal()) return Node(node.period() + 1);
  return PickOutcome(model.Successors(node),
                     stream.Child("signal").Uniform(node.period() + 1));
}

Scenario::Scenario(const Transitions& transitions, const HorizonRule& rule,
                   const RandomStream& stream)
    : transitions_(transitions),
      stream_(stream),
      discounted_(rule.discounted),
      weights_(rule.DrawWeights(transitions.model(), stream)) {
  if (transitions.model().random_start())
    starts_ = DrawInitialStates(transitions.model(), stream);
  if (transitions.model().has_signal())
    DrawSignals(DrawFirstNode(transitions.model(), stream));
}

void Scenario::DrawSignals(Node node) {
  const Model& model = transitions_.model();
  signals_.resize(periods());
  for (int t = 0; t < periods(); ++t) {
    signals_[t] = node.signal();
    // The signal is the last of the folded projects.
    node = streak_ != nullptr && streak_->Covers(t)
               ? model.signal().At(t + 1, streak_->Next(t, model.num_projects(),
                                                        node.signal()))
               : DrawNextNode(model, node, stream_);
  }
}

std::vector<Node> Scenario::Path() const {
  std::vector<Node> path;
  path.reserve(periods());
  for (int t = 0; t < periods(); ++t) path.push_back(node(t));
  return path;
}

Node Scenario::SignalAfter(Node from) const {
  const int period = from.period();
  return period + 1 < periods() && signals_[period] == from.signal()
             ? node(period + 1)
             : DrawNextNode(transitions_.model(), from, stream_);
}

void Scenario::Impose(const Streak& streak) {
  const Model& model = transitions_.model();
  streak_ = &streak;
  if (model.has_signal())
    DrawSignals(streak.Covers(0) ? model.signal().At(0, streak.starts.back())
                                 : node(0));
  if (!streak.Covers(0)) return;
  starts_.resize(model.num_copies());
  for (int c = 0; c < starts_.size(); ++c)
    starts_[c] =
        streak.starts[model.project_of(c)] % model.copy(c).num_states();
}

int Scenario::Walk::DrawAhead(int copy, int period, int draws) {
  const int owner = scenario_.transitions_.independent() ? copy : copy / 4;
  int count = 0;
  for (int t = period;
       t < scenario_.periods() && count + draws <= RandomBatch::kSize; ++t) {
    for (int k = 0; k < draws; ++k) batch_.Ask(count++, owner, t, k);
  }
  batch_.Draw(scenario_.stream_, count);
  return count;
}

void Scenario::Advance(Node node, int first_copy, absl::Span<const int> actions,
                       absl::Span<int> states) const {
  const int period = node.period();
  if (streak_ != nullptr && streak_->Covers(period)) {
    const Model& model = transitions_.model();
    for (int i = 0; i < states.size(); ++i) {
      const Project& project = model.copy(first_copy + i);
      states[i] =
          streak_->Next(period, model.project_of(first_copy + i),
                        node.signal() * project.num_actions() + actions[i]) %
          project.num_states();
    }
    return;
  }
  thread_local RandomBatch scratch;
  RandomBatch& batch = scratch;
  for (int done = 0; done < states.size(); done += kStride) {
    const int first = first_copy + done;
    const int count = std::min<int>(kStride, states.size() - done);
    const int* const action = actions.data() + done;
    int* __restrict const state = states.data() + done;
    if (!FitsInCache(transitions_.model())) {
      for (int i = 0; i < count; ++i)
        transitions_.rows(first + i, node).Prefetch(action[i]);
    }
    if (transitions_.independent()) {
      for (int i = 0; i < count; ++i)
        batch.Ask(i, first + i, period, action[i] >> 2);
      batch.Draw(stream_, count);
      for (int i = 0; i < count; ++i)
        state[i] = transitions_.rows(first + i, node)
                       .Next(action[i], batch.word(i, action[i] & 3));
    } else {
      for (int i = 0; i < count; i += 4)
        batch.Ask(i / 4, (first + i) / 4, period, 0);
      batch.Draw(stream_, (count + 3) / 4);
      for (int i = 0; i < count; ++i)
        state[i] = transitions_.rows(first + i, node)
                       .Next(action[i], batch.word(i >> 2, i & 3));
    }
  }
}

}  // namespace wcdp
