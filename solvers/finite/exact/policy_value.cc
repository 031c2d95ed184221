#include "solvers/finite/exact/policy_value.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/exact/value_iteration.h"
#include "solvers/finite/exact/value_tensor.h"

namespace wcdp {
namespace {

constexpr double kMostStoredActions = 1.2e8;
constexpr int kStatesPerTask = 1024;
// Operations to sort a state into the plan, for each copy.
constexpr double kPlanWork = 40;
// A term of a direct sum takes about this many times a term of a contraction.
constexpr double kDirectCost = 4;

// A policy's Bellman operator. Joint states whose actions begin alike share the
// expectation over those first copies, where enough of them do. The rest of
// each state's expectation is summed directly.
class PolicyOperator {
 public:
  PolicyOperator(const Model& model, const MarkovPolicy& policy)
      : model_(model),
        policy_(policy),
        space_(model, Group::Whole(model)),
        copies_(model.num_copies()),
        tensors_(copies_ + 1) {}

  const JointSpace& space() const { return space_; }

  absl::StatusOr<std::vector<double>> Apply(Node node,
                                            const std::vector<double>& next,
                                            double inflation) {
    if (node != node_ || !planned_) WCDP_RETURN_IF_ERROR(Plan(node));
    Discount(next, model_.discount(), &tensors_[0]);
    std::vector<double> values(next.size(), kDead);
    for (const Step& step : steps_) {
      if (step.slot == nullptr) {
        Finish(step, inflation, &values);
      } else {
        Contract(space_, node, step.copy, step.outer, *step.slot, inflation,
                 tensors_[step.copy], &tensors_[step.copy + 1]);
      }
    }
    return values;
  }

 private:
  struct Entry {
    int state;
    // The state's place along the axes that are contracted.
    int place = 0;
    // Of the copy that is being sorted on.
    int slot = 0;
  };

  // Contracts `copy` with `slot`; or, without a slot, finishes the entries from
  // `begin` up to `end`, from that copy on.
  struct Step {
    int copy;
    const Slot* slot = nullptr;
    int outer = 0;
    int begin = 0;
    int end = 0;
  };

  struct Slots {
    std::vector<Slot> slots;
    // By action.
    std::vector<int> slot_of, place_of;
  };

  absl::Span<int> ActionsIn(int state) {
    return {&actions_[static_cast<size_t>(state) * copies_],
            static_cast<size_t>(copies_)};
  }

  absl::Status Plan(Node node) {
    node_ = node;
    planned_ = true;
    WCDP_RETURN_IF_ERROR(ChooseActions());
    slots_.clear();
    for (const Project& project : model_.projects()) {
      Slots& own = slots_.emplace_back(Slots{MakeSlots(project, node)});
      own.slot_of = own.place_of = std::vector<int>(project.num_actions());
      for (int s = 0; s < own.slots.size(); ++s) {
        for (int place = 0; place < own.slots[s].actions.size(); ++place) {
          own.slot_of[own.slots[s].actions[place]] = s;
          own.place_of[own.slots[s].actions[place]] = place;
        }
      }
    }
    terms_.assign(copies_ + 1, 1);
    for (int c = copies_ - 1; c >= 0; --c)
      terms_[c] = terms_[c + 1] * RowLength(model_.copy(c).stage(node));
    steps_.clear();
    Split(0, 1, 0, static_cast<int>(entries_.size()));
    CountWork(kPlanWork * copies_ * entries_.size());
    return absl::OkStatus();
  }

  // Lists the states that may be reached by this period, and in which the
  // policy finds an action. The others count as dead.
  absl::Status ChooseActions() {
    const int last = model_.horizon() ? node_.period() : Project::kNever - 1;
    actions_.resize(static_cast<size_t>(space_.size()) * copies_);
    std::vector<char> live(space_.size());
    WCDP_RETURN_IF_ERROR(TryParallelFor(
        (space_.size() + kStatesPerTask - 1) / kStatesPerTask,
        [&](int task) -> absl::Status {
          WCDP_RETURN_IF_ERROR(CheckOverdue());
          std::vector<int> states(copies_);
          for (int x = task * kStatesPerTask;
               x < std::min(space_.size(), (task + 1) * kStatesPerTask); ++x) {
            int c = 0;
            for (; c < copies_; ++c) {
              states[c] = space_.StateOf(x, c);
              if (model_.copy(c).first_period[states[c]] > last) break;
            }
            if (c < copies_) continue;
            const absl::Status status =
                policy_.Choose(node_, states, ActionsIn(x));
            if (absl::IsFailedPrecondition(status)) continue;
            WCDP_RETURN_IF_ERROR(status);
            if (!model_.IsFeasible(node_, ActionsIn(x)))
              return absl::InternalError(absl::StrCat(
                  "the policy breaks a constraint in period ", node_.period()));
            live[x] = 1;
          }
          return absl::OkStatus();
        }));
    CountWork(10.0 * space_.size());
    entries_.clear();
    for (int x = 0; x < live.size(); ++x) {
      if (live[x] != 0) entries_.push_back({x});
    }
    return absl::OkStatus();
  }

  // Plans for entries whose slots agree before copy c. `outer` is the product
  // of those slots' sizes.
  void Split(int c, int outer, int begin, int end) {
    if (c == copies_)
      return steps_.push_back({.copy = c, .begin = begin, .end = end});
    const Slots& own = slots_[model_.project_of(c)];
    for (int i = begin; i < end; ++i)
      entries_[i].slot = own.slot_of[ActionsIn(entries_[i].state)[c]];
    std::stable_sort(
        entries_.begin() + begin, entries_.begin() + end,
        [](const Entry& a, const Entry& b) { return a.slot < b.slot; });
    for (int next = begin; begin < end; begin = next) {
      while (next < end && entries_[next].slot == entries_[begin].slot) ++next;
      const Slot& slot = own.slots[entries_[begin].slot];
      const int width = static_cast<int>(slot.actions.size());
      const double cost = 1.0 * outer * width * space_.stride(c) *
                          (1 + terms_[c] / terms_[c + 1]);
      if (kDirectCost * (next - begin) * (terms_[c] - terms_[c + 1]) <= cost) {
        steps_.push_back({.copy = c, .begin = begin, .end = next});
        continue;
      }
      steps_.push_back({c, &slot, outer});
      for (int i = begin; i < next; ++i)
        entries_[i].place = entries_[i].place * width +
                            own.place_of[ActionsIn(entries_[i].state)[c]];
      Split(c + 1, outer * width, begin, next);
    }
  }

  void Finish(const Step& step, double inflation, std::vector<double>* values) {
    const int count = step.end - step.begin;
    CountWork(count * (2 * terms_[step.copy] + 4 * (1 + copies_ - step.copy)));
    ParallelFor((count + kStatesPerTask - 1) / kStatesPerTask, [&](int task) {
      const int begin = step.begin + task * kStatesPerTask;
      for (int i = begin; i < std::min(step.end, begin + kStatesPerTask); ++i) {
        const absl::Span<const int> actions = ActionsIn(entries_[i].state);
        double value =
            ExpectFrom(space_, node_, actions, step.copy,
                       &tensors_[step.copy][entries_[i].place *
                                            space_.stride(step.copy - 1)]);
        for (int c = step.copy; c < copies_; ++c)
          value += Inflated(model_.copy(c).stage(node_).reward[actions[c]],
                            inflation);
        (*values)[entries_[i].state] = value;
      }
    });
  }

  const Model& model_;
  const MarkovPolicy& policy_;
  const JointSpace space_;
  const int copies_;
  // That of the plan, once there is one.
  Node node_ = kFirstNode;
  bool planned_ = false;
  // By joint state and copy.
  std::vector<int> actions_;
  std::vector<Entry> entries_;
  std::vector<Step> steps_;
  // By project.
  std::vector<Slots> slots_;
  // By copy: the terms of a direct sum over the copies from there on.
  std::vector<double> terms_;
  std::vector<std::vector<double>> tensors_;
};

}  // namespace

absl::StatusOr<double> ExactPolicyValue(const Model& model,
                                        const MarkovPolicy& policy,
                                        double most_work) {
  constexpr char kInstead[] = "sampling";
  if (!model.horizon() && !policy.stationary_from())
    return absl::ResourceExhaustedError("the policy may depend on the period");
  if (model.carries_over())
    return absl::ResourceExhaustedError(
        "the policy may depend on the balances");
  const Group whole = Group::Whole(model);
  WCDP_RETURN_IF_ERROR(CheckJointStates(model, whole, kInstead));
  const double actions =
      CountJointStates(model, whole) * model.num_copies() * model.num_signals();
  WCDP_RETURN_IF_ERROR(
      CheckSize(actions, kMostStoredActions, "stored actions", kInstead));
  WCDP_RETURN_IF_ERROR(
      CheckSize(kPlanWork * actions, most_work, "operations", kInstead));
  const Limits limits;
  // Each signal keeps its plan from one sweep to the next.
  std::deque<PolicyOperator> bellman;
  for (int s = 0; s < model.num_signals(); ++s)
    bellman.emplace_back(model, policy);
  const auto sweep =
      [&](Node node, const std::vector<double>& next,
          double inflation) -> absl::StatusOr<std::vector<double>> {
    WCDP_RETURN_IF_ERROR(
        CheckSize(limits.work(), most_work, "operations", kInstead));
    return bellman[node.signal()].Apply(node, next, inflation);
  };
  WCDP_ASSIGN_OR_RETURN(const JointValue value,
                        IterateValues(model, bellman[0].space(),
                                      policy.stationary_from().value_or(0),
                                      /*keep_all_periods=*/false, sweep));
  return value.start_value;
}

}  // namespace wcdp
