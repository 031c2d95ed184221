#include "models/tables/read_tables.h"

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "models/common/testing.h"
#include "models/common/text_file.h"
#include "models/finite/model.h"
#include "models/tables/present_states.h"

namespace wcdp {
namespace {

using Files = std::map<std::string, std::string>;

Files Pumps() {
  return {{"problem.csv",
           "setting,value\nname,Pumps\ndiscount,0.9\nsignal,wet\ncarry_over,"
           "money\n"},
          {"projects.csv",
           "name,type,state,copies,size\nÉcluse,pump,worn,,1.1\nB,valve,good,3,"
           "1\n"},
          {"states.csv", "state,cost,terminal_cost\ngood,1,-5\nworn,2,0\n"},
          {"actions.csv", "action,cost,money\nwait,0,0\nmend,12400,12400\n"},
          {"transitions.csv",
           "type,signal,state,action,good,worn\n"
           "pump,dry,good,wait,0.93,0.07\npump,wet,good,wait,0.5,0.5\n"
           "pump,dry,worn,wait,0,1\npump,wet,worn,wait,0,1\npump,dry,worn,mend,"
           "1,0\n"
           "valve,dry,good,wait,1,0\nvalve,wet,good,wait,1,0\n"},
          {"budgets.csv", "period,money\n2027,20000\n2028,0\n"},
          {"signal.csv", "signal,dry,wet\ndry,0.8,0.2\nwet,0.4,0.6\n"}};
}

absl::StatusOr<Problem> FromFiles(const Files& files) {
  std::vector<TableSource> sources;
  for (const auto& [name, bytes] : files)
    sources.push_back({name, Must(DecodeText(bytes))});
  return ReadTables(std::move(sources));
}

using Changes = std::vector<std::pair<std::string, std::string>>;

// In one file, or else in all.
Files Changed(Files files, const Changes& changes,
              const std::string& only = "") {
  for (auto& [name, text] : files) {
    if (!only.empty() && name != only) continue;
    for (const auto& [from, to] : changes)
      text = absl::StrReplaceAll(text, {{from, to}});
  }
  return files;
}

void ExpectPumps(const Files& files) {
  const absl::StatusOr<Problem> problem = FromFiles(files);
  ASSERT_TRUE(problem.ok()) << problem.status();
  EXPECT_EQ(problem->DebugString(), Must(FromFiles(Pumps())).DebugString());
}

TEST(ReadTables, JoinsTheTables) {
  const Problem problem = Must(FromFiles(Pumps()));
  EXPECT_EQ(problem.DebugString(), Parse<Problem>(absl::StrFormat(R"(
    name: "Pumps" discount: 0.9 horizon: 2 period_names: ["2027", "2028"]
    signal { initial_state: 1 states { name: "dry" next: [0.8, 0.2] }
                              states { name: "wet" next: [0.4, 0.6] } }
    constraints { name: "money" budget_by_period: [20000, 0] carry_over: true }
    projects { name: "Écluse" type: "pump" initial_state: 1
      states { name: "good" terminal_cost: -5.5
        actions { name: "wait"
          by_signal { cost: 1.1 usage: 0 next: [0.93, 0.07] next_states: [0, 1] }
          by_signal { cost: 1.1 usage: 0 next: [0.5, 0.5] next_states: [0, 1] } }
        actions { name: "mend" cost: inf } }
      states { name: "worn" terminal_cost: 0
        actions { name: "wait" cost: 2.2 usage: 0 next: 1 next_states: 1 }
        actions { name: "mend"
          by_signal { cost: %.17g usage: 13640 next: 1 next_states: 0 }
          by_signal { cost: inf } } } }
    projects { name: "B" type: "valve" copies: 3 initial_state: 0
      states { name: "good" terminal_cost: -5
        actions { name: "wait" cost: 1 usage: 0 next: 1 next_states: 0 } } })",
                                                                  12402 * 1.1))
                                       .DebugString());
  EXPECT_TRUE(Model::Create(problem).ok());
}

TEST(ReadTables, TakesFilesAsSpreadsheetsSaveThem) {
  ExpectPumps(Changed(Pumps(), {{",", ";"}, {".", ","}, {"12400", "12.400"}}));
  ExpectPumps(Changed(Pumps(), {{",", ";"}}));
  ExpectPumps(Changed(Pumps(), {{",", "\t"}, {"12400", "12,400"}}));
  ExpectPumps(Changed(Pumps(), {{",", ";"}, {".", ","}}, "transitions.csv"));
  ExpectPumps(Changed(Pumps(), {{"12400", "\"$12,400\""}, {"0.07", "7%"}}));
  ExpectPumps(Changed(Pumps(), {{",", ",,"}, {"\n", ",,\r\n,,,\r\n"}}));
  ExpectPumps(Changed(Pumps(), {{"state", " State "},
                                {"pump,wet,worn", "PUMP\u00A0,Wet,\"Worn\""},
                                {"carry_over,money", "Carry_Over,MONEY"}}));
  ExpectPumps(Changed(Pumps(), {{",0\n", ",\n"}}, "transitions.csv"));
  ExpectPumps(Changed(Pumps(),
                      {{"money\n", "money,Notes\n"},
                       {"0,0", "0,0,\"two\nlines, \"\"quoted\"\"\""}},
                      "actions.csv"));
  ExpectPumps(Changed(Pumps(), {{"money\n", "money\n-,-\n"}}, "budgets.csv"));
  Files titled = Pumps();
  for (auto& [name, text] : titled)
    text = absl::StrCat("\xEF\xBB\xBF", name.substr(0, name.find('.')),
                        ",,\nSaved in May, by the works\n\n", text);
  ExpectPumps(titled);
}

TEST(ReadTables, TakesARowForEachNextState) {
  Files files = Pumps();
  files["signal.csv"] =
      "signal,next,probability\ndry,wet,0.2\nwet,dry,0.4\ndry,dry,0.8\nwet,wet,"
      "0.6";
  files["transitions.csv"] =
      "type,signal,state,action,next,probability\n"
      "pump,dry,good,wait,worn,0.07\npump,dry,good,wait,good,0.93\n"
      "pump,wet,good,wait,good,0.5\npump,wet,good,wait,worn,0.5\n"
      "pump,dry,worn,wait,worn,1\npump,wet,worn,wait,worn,1\npump,dry,worn,"
      "mend,good,1\n"
      "valve,dry,good,wait,good,1\nvalve,wet,good,wait,good,1\n";
  ExpectPumps(files);
  files["transitions.csv"] += "valve,wet,good,wait,good,0\n";
  ExpectError(FromFiles(files).status(),
              "row 11, column E 'next': row 10 has the same keys");
}

TEST(ReadTables, AMissingKeyHoldsForAll) {
  const Problem problem =
      Must(FromFiles({{"Problem.CSV", "setting,value\nexactly,crew\n"},
                      {"projects.csv", "name,state\na,1\n"},
                      {"actions.csv",
                       "period,action,reward,crew\nmay,rest,0,0\njune,rest,0,"
                       "0\njune,work,3,1\n"},
                      {"transitions.csv", "action,1\nrest,1.0\nwork,100%\n"},
                      {"budgets.csv", "Crews\ncrew\n1,000\n"},
                      {"work_list.csv", ""}}));
  EXPECT_EQ(problem.DebugString(), Parse<Problem>(R"(
    horizon: 2 period_names: ["may", "june"]
    constraints { name: "crew" sense: EXACTLY budget: 1000 }
    projects { name: "a" initial_state: 0 states { name: "1"
      actions { name: "rest" reward: 0 usage: 0 next: 1 next_states: 0 }
      actions { name: "work" by_period { reward: -inf }
        by_period { reward: 3 usage: 1 next: 1 next_states: 0 } } } })")
                                       .DebugString());
}

TEST(ReadTables, SaysWhereAndWhatIsWrong) {
  struct Case {
    std::string file, from, to, message;
  };
  for (const auto& [file, from, to, message] : std::vector<Case>{
           {"projects.csv", "worn", "wron",
            "projects.csv, row 2, column C 'state': 'wron' is no state of type "
            "'pump'; the nearest is 'worn'"},
           {"projects.csv", "valve,good", "valve,worn",
            "row 3, column C 'state': 'worn' is no state of type 'valve'"},
           {"projects.csv", "valve", "valv",
            "row 3, column B 'type': 'valv' is no type of transitions.csv; the "
            "nearest is 'valve'"},
           {"projects.csv", "B,", "éCLUSE,",
            "row 3, column A 'name': row 2 is for"},
           {"projects.csv", "size", "sizes",
            "column E 'sizes': this heading is unknown; the nearest is 'size'"},
           {"projects.csv", ",3,1", ",2.5,1", "'2.5' is not a whole number"},
           {"projects.csv", ",3,1", ",3,",
            "row 3, column E 'size': the cell is empty"},
           {"projects.csv", "name,type", "A,pump,good,1,1\nname,type",
            "row 1: this looks like data, but the header is below it"},
           {"actions.csv", "12400,12400", "12,400,12400",
            "row 3, column D: '12400' is under no heading"},
           {"actions.csv", "12400,12400", "\"12,40\",12400",
            "'12,40' is ambiguous, since the other numbers have a decimal "
            "point"},
           {"actions.csv", "12400,12400", "n/a,12400",
            "row 3, column B 'cost': 'n/a' is not a number"},
           {"actions.csv", "12400,12400", "1e40,12400",
            "'1e40' is out of range"},
           {"actions.csv", "mend,", "\"mend,", "row 3: cell 1 opens a quote"},
           {"actions.csv", "money", "mony",
            "no resource of budgets.csv; the nearest is 'money'"},
           {"actions.csv", "cost", "reward",
            "states.csv, row 1, column B 'cost': this table has a cost, after "
            "a reward"},
           {"actions.csv", "money", "Cost", "column C has the same heading"},
           {"actions.csv", "wait,0,0", "wait,0,0\nWait,1,1",
            "row 3: row 2 is for action 'wait' too"},
           {"actions.csv", "action,cost,money\nwait,0,0\nmend,12400,12400",
            "action;cost;money\nwait;0;0\nmend;12.400;1",
            "'12.400' could mean 12.4 or 12400"},
           {"actions.csv", "action,cost,money\nwait,0,0\nmend,12400,12400",
            "type,action,cost,money\npump,wait,0,0\nvalve,wait,0,0\nvalve,mend,"
            "1,1",
            "transitions.csv, row 6, column D 'action': actions.csv has no row "
            "for type 'pump', action 'mend'"},
           {"transitions.csv", "0.93", "0.92",
            "transitions.csv, row 2: the probabilities sum to 0.99"},
           {"transitions.csv", "0.93,0.07", "93,7",
            "column E 'good': '93' is out of range"},
           {"transitions.csv", "mend", "mned",
            "'mned' is no action of actions.csv; the nearest is 'mend'"},
           {"transitions.csv", "pump,dry,worn,mend", "pump,,worn,mend",
            "row 6, column B 'signal': the cell is empty"},
           {"transitions.csv", "pump,dry,worn,mend", "pmp,dry,worn,mend",
            "row 6, column A 'type': 'pmp' is the type of no project"},
           {"transitions.csv", "valve,wet,good,wait,1,0",
            "valve,wet,good,wait,0,1",
            "row 8, column F 'worn': this leads to a state with no action"},
           {"transitions.csv", "pump,wet,worn,wait,0,1\n", "",
            "for type 'pump', state 'worn', signal 'wet'"},
           {"states.csv", "worn,2,0", "worn,2,0\nwrn,2,0",
            "row 4, column A 'state': 'wrn' has no row in transitions.csv; the "
            "nearest is 'worn'"},
           {"budgets.csv", "period,money\n2027,20000\n2028,0",
            "period,signal,money\n1,dry,2",
            "budgets.csv has no row for signal 'wet', period '1'"},
           {"budgets.csv", "\n2027,20000\n2028,0", "",
            "row 1: there is no row under this header"},
           {"problem.csv", "discount", "discont",
            "'discont' is no setting; the nearest is 'discount'"},
           {"problem.csv", "0.9", "4%", "looks like a rate of interest"},
           {"problem.csv", "name,Pumps", "horizon,3",
            "the horizon is 3, but the tables have 2 periods"},
           {"problem.csv", "signal,wet\n", "",
            "the setting 'signal' is missing"},
           {"problem.csv", "money", "cash",
            "'cash' is no resource of budgets.csv"}}) {
    ExpectError(FromFiles(Changed(Pumps(), {{from, to}}, file)).status(),
                message);
  }
}

TEST(ReadTables, NoTableIsLostToItsName) {
  Files files = Pumps();
  files["state.csv"] = files.extract("states.csv").mapped();
  ExpectError(
      FromFiles(files).status(),
      "'state.csv' is none of a problem's tables; the nearest is 'states'");
  files = Pumps();
  files["States.tsv"] = files["states.csv"];
  ExpectError(FromFiles(files).status(), "are the same table");
  files = Pumps();
  files.erase("actions.csv");
  ExpectError(FromFiles(files).status(), "actions.csv is missing");
}

TEST(ReadTables, ATypeMayHaveNoProject) {
  EXPECT_EQ(Must(FromFiles(Changed(Pumps(), {{"B,valve,good,3,1\n", ""}})))
                .projects_size(),
            1);
}

TEST(ReadTables, RefusesFewRowsThatStandForTooMuch) {
  std::string actions = "action,cost\n", transitions = "state,0\n";
  for (int i = 0; i < 2300; ++i) {
    absl::StrAppend(&actions, i, ",0\n");
    absl::StrAppend(&transitions, i, ",1\n");
  }
  std::string states = absl::StrReplaceAll(actions, {{"action", "state"}});
  ExpectError(FromFiles({{"problem.csv", "setting,value\nhorizon,1"},
                         {"projects.csv", "name,state\na,0"},
                         {"budgets.csv", "period\n1"},
                         {"actions.csv", actions},
                         {"states.csv", states},
                         {"transitions.csv", transitions}})
                  .status(),
              "more than the limit of 5000000 actions");
}

TEST(StateFinder, TakesNamesInAListOrATable) {
  const Problem problem = Parse<Problem>(R"(
    projects { name: "a" type: "pump" states { name: "good" } states { name: "worn" } }
    projects { name: "b" copies: 3 states { name: "2" } states { name: "1" } })");
  const StateFinder finder(problem);
  EXPECT_EQ(Must(finder.FromList({" Worn", "2", "1", "2"})),
            (std::vector{1, 0, 1, 0}));
  ExpectError(finder.FromList({"wor", "2", "1", "2"}).status(),
              "states[0]: 'wor' is no state of 'a'; the nearest is 'worn'");
  ExpectError(finder.FromList({"1", "2", "1", "0"}).status(),
              "states[3]: '0' is no state of 'b'");
  EXPECT_EQ(finder.FindNumberThatIsAName({1, 0, 1, 2}), 3);
  EXPECT_EQ(finder.FindNumberThatIsAName({1, 0, 1, 0}), std::nullopt);

  const auto from = [&](const std::string& text) {
    return finder.FromTable({"now.csv", text});
  };
  EXPECT_EQ(Must(from("name;state\nB;1\na;good")), (std::vector{0, 1, 1, 1}));
  EXPECT_EQ(Must(from("name,state,copies\nb,1,2\na,worn\nb,2")),
            (std::vector{1, 1, 1, 0}));
  ExpectError(from("name,state\nb,1").status(), "now.csv has no row for 'a'");
  ExpectError(from("name,state\na,good\nb,1\nb,2").status(),
              "no row for 1 of the copies of 'b'");
  ExpectError(from("name,state\na,good\na,worn").status(),
              "row 3, column A 'name': this is more of 'a'");
  ExpectError(from("name,state,type\na,good,valve").status(),
              "is not this project's type");
}

}  // namespace
}  // namespace wcdp
