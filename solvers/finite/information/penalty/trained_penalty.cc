#include "solvers/finite/information/penalty/trained_penalty.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "absl/base/attributes.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr int kFeatures = ReferencePath::kFeatures;

size_t BlockSize(const Model& model, const Project& project) {
  const size_t states = project.num_states();
  return states * (2 * states + size_t{kFeatures} * model.num_signals());
}

// In four sums, which the compiler can put in vectors without changing a bit.
ABSL_ATTRIBUTE_ALWAYS_INLINE inline double Weigh(
    const double* slopes, const std::array<double, kFeatures>& features) {
  std::array<double, 4> sums = {};
  for (int i = 0; i < kFeatures; i += 4) {
    for (int j = 0; j < 4; ++j) sums[j] += slopes[i + j] * features[i + j];
  }
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

std::array<double, kFeatures> Widen(const ReferencePath::Features& features) {
  std::array<double, kFeatures> wide;
  std::copy(features.begin(), features.end(), wide.begin());
  return wide;
}

float RoundUp(double gain) {
  return static_cast<float>(
      std::max<double>(gain + std::abs(gain) * 0x1p-23, kBarred));
}

}  // namespace

template <typename T>
struct TrainedPenalty::Block {
  T& pair(int own, int reference) const {
    return start[2 * (own * states + reference)];
  }
  T& share(int own, int reference) const { return (&pair(own, reference))[1]; }
  T* slopes(int signal, int state) const {
    return start + 2 * states * states + (signal * states + state) * kFeatures;
  }

  T* start;
  int states;
};

template <typename T>
TrainedPenalty::Block<T> TrainedPenalty::BlockOf(T* parameters, int phase,
                                                 int project) const {
  return {parameters + phase * first_.back() + first_[project],
          layout_->model().projects()[project].num_states()};
}

TrainedPenalty::TrainedPenalty(const LaneLayout& layout,
                               const FittedValue& fitted,
                               const PathTracer& tracer,
                               std::shared_ptr<const Coupling> coupling)
    : layout_(&layout),
      fitted_(&fitted),
      tracer_(&tracer),
      coupling_(std::move(coupling)) {
  for (const Project& project : layout.model().projects())
    first_.push_back(first_.back() + BlockSize(layout.model(), project));
  parameters_.resize(first_.back() * fitted.congestion.phases.size());
}

double TrainedPenalty::CountParameters(const Model& model) {
  double count = 0;
  for (const Project& project : model.projects())
    count += BlockSize(model, project);
  return count * Phases(model).size();
}

// The congestion changes by own(y) - own(r), and on each factor by twice the
// weight, times the change in the copy's load, times the rivals' loads. The
// budgets make the copies' changes cancel, roughly, and then their products
// with each other come to minus their squares.
TrainedPenalty::Parameters TrainedPenalty::FromFit(double strength) const {
  constexpr double kFirstShare = 0.4;
  const Congestion& congestion = fitted_->congestion;
  const int signals = layout_->model().num_signals();
  Parameters parameters(first_.back() * congestion.phases.size());
  for (int p = 0; p < congestion.phases.size(); ++p) {
    const Congestion::Phase& phase = congestion.by_phase[p];
    for (int n = 0; n < layout_->model().num_projects(); ++n) {
      const Block<double> block = BlockOf(parameters.data(), p, n);
      for (int y = 0; y < block.states; ++y) {
        for (int s = 0; s < signals; ++s) {
          block.slopes(s, y)[0] = strength * phase.Own(n, s, y);
          for (int k = 0; k < phase.factors(); ++k)
            block.slopes(s, y)[1 + k] =
                2 * strength * phase.weights[k] * phase.Loads(n, y)[k];
        }
        for (int r = 0; r < block.states; ++r)
          block.share(y, r) = strength * kFirstShare;
        for (int k = 0; k < phase.factors(); ++k) {
          const double weight = strength * phase.weights[k];

          for (int r = 0; r < block.states; ++r) {
            const double change = phase.Loads(n, y)[k] - phase.Loads(n, r)[k];
            block.pair(y, r) -= weight * change * change;
          }
        }
      }
    }
  }
  return parameters;
}

TrainedPenalty::Parameters TrainedPenalty::StepSizes() const {
  const int phases = fitted_->congestion.phases.size();
  Parameters step_sizes(first_.back() * phases, 1);
  for (int p = 0; p < phases; ++p) {
    for (int n = 0; n < layout_->model().num_projects(); ++n) {
      const Block<double> block = BlockOf(step_sizes.data(), p, n);
      for (int y = 0; y < block.states; ++y) {
        for (int s = 0; s < layout_->model().num_signals(); ++s) {
          double* const slopes = block.slopes(s, y);
          slopes[0] = 2;
          // The products are the noisiest features.
          std::fill(slopes + 1 + QuadraticScores::kMostFactors,
                    slopes + kFeatures, 0.3);
        }
        for (int r = 0; r < block.states; ++r) {
          block.pair(y, r) = y == r ? 0 : 3;
          block.share(y, r) = 10;
        }
      }
    }
  }
  return step_sizes;
}

absl::StatusOr<std::unique_ptr<InnerBatch>> TrainedPenalty::Pose(
    absl::Span<const Scenario> scenarios) const {
  auto batch = std::make_unique<InnerBatch>(*layout_);
  batch->Reset(scenarios[0].Path());
  // One path at a time, since they take more memory than the batch.
  for (int lane = 0; lane < scenarios.size(); ++lane) {
    WCDP_ASSIGN_OR_RETURN(const auto path, tracer_->Trace(scenarios[lane]));
    PoseLane(*path, lane, batch.get());
  }
  return batch;
}

void TrainedPenalty::PoseLane(const ReferencePath& path, int lane,
                              InnerBatch* batch) const {
  const Model& model = layout_->model();
  CountWork(path.periods() * Work());
  std::array<double, kMostLaneStates> actual, mean;
  std::vector<Signal::Successor> successors;
  batch->posed[lane] = path.decay;
  batch->initial_states[lane] = path.initial_states;
  const ReferencePath::Visit* visit = path.visits.data();
  const ReferencePath::BestResidual* best_residuals =
      path.best_residuals.data();
  for (int t = 0; t < path.periods(); ++t) {
    batch->decay[t][lane] = static_cast<float>(path.decay[t]);
    const Node node = path.nodes[t];
    successors.clear();
    for (const Signal::Successor successor : model.Successors(node))
      successors.push_back(successor);
    const int next_signal =
        path.nodes[std::min(t + 1, path.periods() - 1)].signal();
    const int phase = fitted_->congestion.phases.of(t + 1);
    for (int c = 0; c < layout_->copies(); ++c, ++visit) {
      const int n = model.project_of(c);
      const Project& project = model.projects()[n];
      const Block<const double> block = BlockOf(parameters_.data(), phase, n);
      const auto features = Widen(visit->features);
      const auto mean_features = Widen(visit->mean_features);
      const auto [first, first_chance] = successors[0];
      for (int y = 0; y < block.states; ++y) {
        actual[y] = Weigh(block.slopes(next_signal, y), features);
        mean[y] = first_chance *
                  Weigh(block.slopes(first.signal(), y), mean_features);
      }
      for (const auto [after, chance] : absl::MakeSpan(successors).subspan(1)) {
        for (int y = 0; y < block.states; ++y)
          mean[y] +=
              chance * Weigh(block.slopes(after.signal(), y), mean_features);
      }
      const auto charge =
          [&](int y, int r, const double* sloped,
              float ReferencePath::BestResidual::*best_residual) {
            return block.pair(y, r) + (sloped[y] - sloped[r]) +
                   block.share(y, r) * (best_residuals[y].*best_residual -
                                        best_residuals[r].*best_residual);
          };
      const auto residuals = fitted_->lagrangian.residuals.Row(n, node);
      const Coupling::Rows rows = coupling_->Against(n, node, visit->action);
      Lanes* const gain = batch->gain[t] + layout_->first_action(c);
      NextLanes* const next = batch->next[t] + layout_->first_action(c);
      // Copied, since a write to `next`, which holds bytes, could change
      // anything.
      const ReferencePath::Visit reference = *visit;
      const double decay = path.decay[t],
                   reference_residual = residuals[reference.action];
      for (int a = 0; a < residuals.size(); ++a) {
        const absl::Span<const Coupling::Pair> pairs = rows[a];
        const int y =
            Coupling::Next(pairs, reference.next_state, reference.draw);
        double refund = -charge(y, reference.next_state, actual.data(),
                                &ReferencePath::BestResidual::actual);
        for (const Coupling::Pair& pair : pairs)
          refund +=
              pair.probability * charge(pair.own, pair.reference, mean.data(),
                                        &ReferencePath::BestResidual::mean);
        next[a][lane] = y;
        gain[a][lane] =
            project.usable[a]
                ? RoundUp(residuals[a] - reference_residual + decay * refund)
                : kBarred;
      }
      // Even after a move too rare for the coupling to hold.
      next[visit->action][lane] = visit->next_state;
      gain[visit->action][lane] = 0;
      best_residuals += block.states;
    }
  }
}

void TrainedPenalty::AddGradient(const ReferencePath& path,
                                 const InnerBatch& batch,
                                 const PeriodRows<Lanes>& flows, int lane,
                                 Parameters* gradient) const {
  const Model& model = layout_->model();
  CountWork(path.periods() * Work() / 2);
  // By state: the slope in the weighted sum of each kind of features.
  std::array<double, kMostLaneStates> actual = {}, mean = {};
  const ReferencePath::Visit* visit = path.visits.data();
  const ReferencePath::BestResidual* best_residuals =
      path.best_residuals.data();
  for (int t = 0; t + 1 < path.periods(); ++t) {
    const int phase = fitted_->congestion.phases.of(t + 1);
    for (int c = 0; c < layout_->copies(); ++c, ++visit) {
      const int n = model.project_of(c);
      const Block<double> block = BlockOf(gradient->data(), phase, n);
      const auto add = [&](double weight, int y, int r, double* sloped,
                           float ReferencePath::BestResidual::*best_residual) {
        if (y == r) return;
        block.pair(y, r) += weight;
        block.share(y, r) += weight * (best_residuals[y].*best_residual -
                                       best_residuals[r].*best_residual);
        sloped[y] += weight;
        sloped[r] -= weight;
      };
      const Coupling::Rows rows =
          coupling_->Against(n, path.nodes[t], visit->action);
      const int first = layout_->first_action(c);
      for (int a = 0; first + a < layout_->first_action(c + 1); ++a) {
        const double flow = path.decay[t] * flows[t][first + a][lane];
        if (flow == 0 || a == visit->action) continue;
        add(-flow, batch.next[t][first + a][lane], visit->next_state,
            actual.data(), &ReferencePath::BestResidual::actual);
        for (const Coupling::Pair& pair : rows[a])
          add(flow * pair.probability, pair.own, pair.reference, mean.data(),
              &ReferencePath::BestResidual::mean);
      }
      for (int y = 0; y < block.states; ++y) {
        if (actual[y] == 0 && mean[y] == 0) continue;
        for (const auto [after, chance] : model.Successors(path.nodes[t])) {
          const double came = after == path.nodes[t + 1] ? actual[y] : 0,
                       expected = chance * mean[y];
          double* const slopes = block.slopes(after.signal(), y);
          for (int i = 0; i < kFeatures; ++i)
            slopes[i] +=
                came * visit->features[i] + expected * visit->mean_features[i];
        }
        actual[y] = mean[y] = 0;
      }
      best_residuals += block.states;
    }
  }
}

double TrainedPenalty::Work() const {
  return 40.0 * layout_->copies() +
         4.0 * (1 + layout_->model().num_signals()) * layout_->states() +
         12.0 * layout_->actions() + 5 * layout_->moves();
}

}  // namespace wcdp
