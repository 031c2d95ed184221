#include "solvers/finite/information/penalty/reference_path.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/information/inner/by_scenario/lane_knapsack.h"
#include "solvers/finite/simulation/path_walker.h"

namespace wcdp {
namespace {

constexpr int kMostFactors = QuadraticScores::kMostFactors;
constexpr int kMultiplied = 3;
constexpr int kProducts = kMultiplied * (kMultiplied + 1) / 2;
static_assert(1 + kMostFactors + kProducts <= ReferencePath::kFeatures);

// Some copies' loads in the next period. Each of these adds up over copies that
// move independently.
struct Moments {
  void Add(const Moments& other, double sign) {
    for (int k = 0; k < kMostFactors; ++k) {
      actual[k] += sign * other.actual[k];
      mean[k] += sign * other.mean[k];
    }
    for (int i = 0; i < kProducts; ++i)
      covariance[i] += sign * other.covariance[i];
  }

  std::array<double, kMostFactors> actual = {}, mean = {};
  std::array<double, kProducts> covariance = {};
};

Moments MomentsOf(const Congestion::Phase& phase, int project,
                  const Stage& stage, const ReferencePath::Visit& visit) {
  Moments own;
  const int factors = phase.factors();
  std::copy_n(phase.Loads(project, visit.next_state), factors,
              own.actual.begin());
  ExpectRows(stage, visit.action, phase.loads[project], factors,
             own.mean.data());
  for (const Stage::Arc arc : stage.Arcs(visit.action)) {
    const double* const load = phase.Loads(project, arc.state);
    for (int k = 0, product = 0; k < std::min(factors, kMultiplied); ++k) {
      for (int l = 0; l <= k; ++l)
        own.covariance[product++] +=
            arc.probability * (load[k] - own.mean[k]) * (load[l] - own.mean[l]);
    }
  }
  return own;
}

void SetFeatures(const Moments& rivals, ReferencePath::Visit* visit) {
  int feature = 0;
  const auto set = [&](double actual, double mean) {
    visit->features[feature] = static_cast<float>(actual);
    visit->mean_features[feature++] = static_cast<float>(mean);
  };
  set(1, 1);
  for (int k = 0; k < kMostFactors; ++k) set(rivals.actual[k], rivals.mean[k]);
  for (int k = 0, product = 0; k < kMultiplied; ++k) {
    for (int l = 0; l <= k; ++l)
      set(rivals.actual[k] * rivals.actual[l],
          rivals.mean[k] * rivals.mean[l] + rivals.covariance[product++]);
  }
}

// std::max returns a reference, which keeps GCC from using vectors.
float Greater(float a, float b) { return a > b ? a : b; }

// Solves the next period's knapsack for the states that came, and for fresh
// draws of them in the other lanes.
class BestResidualFinder {
 public:
  BestResidualFinder(const LaneLayout& layout, const Transitions& transitions,
                     const ActionTables& residuals, const RoundedGrid& grid)
      : layout_(layout),
        transitions_(transitions),
        residuals_(residuals),
        knapsack_(layout, grid),
        work_(kRounds * (LaneKnapsack::Work(layout, grid) / 2 +
                         150.0 * layout.copies() + 8.0 * layout.actions())),
        scores_(layout.classes()),
        own_(layout.actions()),
        words_(layout.copies()) {
    for (int n = 0; n < residuals.owners(); ++n)
      stages_ = std::max(stages_, residuals.stages(n));
  }

  // For periods 0, 1, ... in turn.
  void Find(Node node, Node next, const ReferencePath::Visit* visits,
            const RandomStream& stream,
            ReferencePath::BestResidual* best_residuals) {
    CountWork(work_);
    const int period = node.period();
    if (period == 0 || period + 1 < stages_ || layout_.model().has_signal())
      ListResiduals(next);
    for (int c = 0; c < layout_.copies(); ++c)
      words_[c] = stream.Words(c, period);
    for (int round = 0; round < kRounds; ++round) {
      std::fill(scores_.begin(), scores_.end(), Lanes::All(kBarred));
      for (int c = 0; c < layout_.copies(); ++c)
        Offer(node, next, c, round, visits[c], words_[c]);
      knapsack_.Visit(next, scores_.data(), 0, [&](int c, const Lanes* rest) {
        Record(next, c, round, rest, best_residuals + layout_.first_state(c));
      });
    }
  }

 private:
  static constexpr int kRounds = 2;
  static constexpr int kDraws = kRounds * kLanes - 1;
  // In reward scales. It keeps a dead end or a disaster from dominating.
  static constexpr float kLowest = -3;

  void ListResiduals(Node node) {
    const Model& model = layout_.model();
    for (int c = 0; c < layout_.copies(); ++c) {
      const auto residuals = residuals_.Row(model.project_of(c), node);
      for (int a = 0; a < residuals.size(); ++a)
        own_[layout_.first_action(c) + a] =
            model.copy(c).usable[a] ? static_cast<float>(residuals[a])
                                    : -HUGE_VALF;
    }
  }

  // The draws are a lattice with a random shift: each is uniform, and together
  // they are evenly spread.
  void Offer(Node node, Node next, int c, int round,
             const ReferencePath::Visit& visit,
             const std::array<uint32_t, 4>& words) {
    constexpr std::array<uint32_t, 8> kCoprime = {1, 2, 4, 7, 8, 11, 13, 14};
    static_assert(kDraws == 15);
    const uint32_t stride = kCoprime[words[1] % 8] * (0xFFFFFFFFU / kDraws);
    const RowSampler rows = transitions_.rows(c, node);
    std::array<int, kLanes> states;
    for (int lane = 0; lane < kLanes; ++lane)
      states[lane] =
          rows.Next(visit.action, words[0] + (round * kLanes + lane) * stride);
    if (round == 0) states[0] = visit.next_state;
    const int* const first = layout_.model().copy(c).first_action.data();
    const int* const class_of = layout_.classes(c, next).class_of.data();
    const float* const own = &own_[layout_.first_action(c)];
    Lanes* const scores = &scores_[layout_.first_class(c)];
    for (int lane = 0; lane < kLanes; ++lane) {
      for (int a = first[states[lane]]; a < first[states[lane] + 1]; ++a)
        scores[class_of[a]][lane] = Greater(scores[class_of[a]][lane], own[a]);
    }
  }

  void Record(Node node, int c, int round, const Lanes* rest,
              ReferencePath::BestResidual* best_residuals) {
    const Project& project = layout_.model().copy(c);
    const float* const own = &own_[layout_.first_action(c)];
    const int* const class_of = layout_.classes(c, node).class_of.data();
    const int states = project.num_states();
    totals_.resize(states);
    Lanes top = Lanes::All(kBarred);
    for (int x = 0; x < states; ++x) {
      Lanes best = Lanes::All(kBarred);
      for (const int a : project.Actions(x)) {
        const Lanes others = rest[class_of[a]];
        for (int i = 0; i < kLanes; ++i)
          best[i] = Greater(best[i], own[a] + others[i]);
      }
      totals_[x] = best;
      for (int i = 0; i < kLanes; ++i) top[i] = Greater(top[i], best[i]);
    }
    for (int x = 0; x < states; ++x) {
      Lanes behind;
      for (int i = 0; i < kLanes; ++i)
        behind[i] = Greater(totals_[x][i] - top[i], kLowest);
      if (round == 0) best_residuals[x].actual = std::exchange(behind[0], 0);
      double sum = 0;
      for (const float draw : behind) sum += draw;
      best_residuals[x].mean += static_cast<float>(sum / kDraws);
    }
  }

  const LaneLayout& layout_;
  const Transitions& transitions_;
  const ActionTables& residuals_;
  LaneKnapsack knapsack_;
  const double work_;
  int stages_ = 1;
  std::vector<Lanes> scores_, totals_;
  // The next period's residuals, by action; -infinity if it is not usable.
  std::vector<float> own_;
  // This period's draws, by copy.
  std::vector<std::array<uint32_t, 4>> words_;
};

}  // namespace

absl::StatusOr<std::shared_ptr<const ReferencePath>> PathTracer::Trace(
    const Scenario& scenario) const {
  if (const auto known = known_.find(scenario.key()); known != known_.end())
    return known->second;
  const Model& model = layout_.model();
  const int copies = model.num_copies();

  const size_t periods = scenario.periods();
  ReferencePath path{
      std::vector<double>(periods),
      std::vector<ReferencePath::Visit>(periods * copies),
      std::vector<ReferencePath::BestResidual>(periods * layout_.states()),
      scenario.InitialStates(), scenario.Path()};
  std::optional<BestResidualFinder> finder;
  if (grid_ != nullptr)
    finder.emplace(layout_, transitions_, fitted_.lagrangian.residuals, *grid_);
  const RandomStream couplings = scenario.stream().Child("coupling");
  const RandomStream redraws = scenario.stream().Child("redraws");
  PathWalker walker(model, policy_, path.nodes[0], path.initial_states);
  std::vector<Moments> moments(copies);
  for (size_t t = 0; t < periods; ++t) {
    CountWork(100 + 150.0 * copies);
    WCDP_RETURN_IF_ERROR(walker.Act());
    walker.Move(scenario);
    ReferencePath::Visit* const visits = &path.visits[t * copies];
    for (int c = 0; c < copies; ++c)
      visits[c] = {walker.actions()[c], walker.states()[c],
                   couplings.Words(c, t)[0]};
    if (t + 1 == periods) break;

    path.decay[t] = scenario.decay(t);
    const Congestion::Phase& phase = fitted_.congestion.in(path.nodes[t + 1]);
    Moments all;
    for (int c = 0; c < copies; ++c) {
      moments[c] = MomentsOf(phase, model.project_of(c),
                             model.copy(c).stage(path.nodes[t]), visits[c]);
      all.Add(moments[c], 1);
    }
    for (int c = 0; c < copies; ++c) {
      Moments rivals = all;
      rivals.Add(moments[c], -1);
      SetFeatures(rivals, &visits[c]);
    }
    if (finder)
      finder->Find(path.nodes[t], path.nodes[t + 1], visits, redraws,
                   &path.best_residuals[t * layout_.states()]);
  }
  return std::make_shared<const ReferencePath>(std::move(path));
}

absl::Status PathTracer::Remember(absl::Span<const Scenario> scenarios) {
  known_.clear();
  std::vector<std::shared_ptr<const ReferencePath>> paths(scenarios.size());
  WCDP_RETURN_IF_ERROR(TryParallelFor(paths.size(), [&](int i) -> absl::Status {
    WCDP_ASSIGN_OR_RETURN(paths[i], Trace(scenarios[i]));
    return absl::OkStatus();
  }));
  for (int i = 0; i < paths.size(); ++i) known_[scenarios[i].key()] = paths[i];
  return absl::OkStatus();
}

}  // namespace wcdp
