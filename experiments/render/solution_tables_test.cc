#include "experiments/render/solution_tables.h"

#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "models/common/testing.h"
#include "solvers/solve.h"

namespace wcdp {
namespace {

// Two machines share one repair in each of two periods. A sound one earns 4 and
// breaks; a broken one earns 0, or -1 if it is repaired. Both start broken, so
// one repair earns -1 + 4. At a price of 3 a repair in period 0 breaks even.
constexpr char kMachines[] = R"pb(
  horizon: 2
  constraints { name: "crew" budget: 1 }
  projects {
    name: "machine"
    copies: 2
    initial_state: 1
    states {
      name: "sound"
      actions {
        reward: 4
        usage: 0
        next: [ 0, 1 ]
      }
    }
    states {
      name: "broken"
      actions {
        reward: -inf
        usage: 0
        next: [ 0, 1 ]
      }
      actions {
        name: "wait"
        usage: 0
        next: [ 0, 1 ]
      }
      actions {
        name: "repair"
        reward: -1
        usage: 1
        next: [ 1, 0 ]
      }
    }
  })pb";

absl::StatusOr<std::string> Export(
    const std::string& method, const std::string& table,
    DataWriter::Format format = DataWriter::Format::kCsv) {
  const auto problem = Parse<Problem>(kMachines);
  const Solution solution =
      Must(Solve(Must(Model::Create(problem)),
                 {.methods = RequestMethods(FamilyOf<Model>(), {method}, {}),
                  .scenarios = RandomStream(1),
                  .exact = {.all_periods = true}}));
  return ExportFinite(
      problem, std::get<FiniteInstance>(*solution.instance).model(),
      std::get<FiniteSolution>(solution.lines[0].solution), table, format);
}

std::vector<std::string> Lines(const std::string& method,
                               const std::string& table) {
  return absl::StrSplit(Must(Export(method, table)), '\n', absl::SkipEmpty());
}

TEST(ExportFinite, GivesTheLagrangianSolutionByPeriod) {
  using testing::ElementsAre;
  using testing::IsSupersetOf;
  EXPECT_THAT(Lines("lagrangian", "multipliers"),
              ElementsAre("period,constraint,multiplier,constraint_name",
                          "0,0,3,crew", "1,0,0,crew"));
  EXPECT_THAT(
      Lines("lagrangian", "values"),
      ElementsAre("period,project,state,value,constant,project_name,state_name",
                  "0,0,0,4,3,machine,sound", "0,0,1,0,3,machine,broken",
                  "1,0,0,4,0,machine,sound", "1,0,1,0,0,machine,broken"));
  EXPECT_THAT(Lines("lagrangian", "q_values"),
              IsSupersetOf({"0,0,1,2,3,0,machine,broken,repair",
                            "1,0,1,2,-1,-1,machine,broken,repair"}));
  EXPECT_THAT(
      Lines("lagrangian", "occupancies"),
      IsSupersetOf(
          {"0,0,1,1,1,machine,broken,wait", "0,0,1,2,1,machine,broken,repair",
           "1,0,0,0,1,machine,sound,", "1,0,1,2,0,machine,broken,repair"}));
}

TEST(ExportFinite, GivesTheOptimumByJointState) {
  EXPECT_THAT(
      Lines("exact", "values"),
      testing::IsSupersetOf({R"(0,"1,1",3)", R"(0,"0,1",7)", R"(1,"0,0",8)"}));
  const std::vector<std::string> q_values = Lines("exact", "q_values");
  EXPECT_THAT(q_values, testing::IsSupersetOf(
                            {R"(0,"1,1","1,1",0)", R"(0,"1,1","2,1",3)"}));
  EXPECT_THAT(q_values, testing::Each(testing::Not(testing::HasSubstr("2,2"))));
  EXPECT_THAT(Must(Export("exact", "values", DataWriter::Format::kJson)),
              testing::StartsWith(
                  "[\n {\"period\": 0, \"states\": \"0,0\", \"value\": 8},"));
  ExpectError(Export("exact", "multipliers").status(), "has no multipliers");
}

}  // namespace

}  // namespace wcdp
