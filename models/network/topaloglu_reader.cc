#include "models/network/topaloglu_reader.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"
#include "models/network/network_model.h"

namespace wcdp {
namespace {

constexpr int kHub = 0;
constexpr int kLargestCount = 100000;
constexpr char kBlanks[] = " \t\r[]";

using Words = std::vector<absl::string_view>;

// Hands out the words of each line that is not blank or a comment.
class Lines {
 public:
  explicit Lines(absl::string_view text) : rest_(text) {}

  int number() const { return number_; }

  // From its first word on; empty at the end of the text.
  absl::string_view NextLine() {
    while (!rest_.empty()) {
      const absl::string_view line = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
      ++number_;
      const size_t first = line.find_first_not_of(kBlanks);
      if (first != line.npos && line[first] != '#') return line.substr(first);
    }
    return {};
  }

  Words Next() {
    return absl::StrSplit(NextLine(), absl::ByAnyChar(kBlanks),
                          absl::SkipEmpty());
  }

  absl::StatusOr<Words> Expect(size_t count, absl::string_view what) {
    Words words = Next();
    if (words.empty()) return BadInput("the file ends before ", what);
    if (words.size() != count)
      return BadInput("expected ", what, " (", count, " numbers), but found ",
                      words.size());
    return words;
  }

 private:
  absl::string_view rest_;
  int number_ = 0;
};

absl::StatusOr<int> Whole(absl::string_view word, absl::string_view what,
                          int least = 0) {
  int value = 0;
  if (absl::SimpleAtoi(word, &value) && value >= least &&
      value <= kLargestCount)
    return value;
  return BadInput(what, " is '", word.substr(0, 40),
                  "'; it must be a whole number from ", least, " to ",
                  kLargestCount);
}

absl::StatusOr<double> Amount(absl::string_view word, absl::string_view what) {
  double value = 0;
  if (absl::SimpleAtod(word, &value) && value >= 0 && value <= kLargestNumber)
    return value;
  return BadInput(what, " is '", word.substr(0, 40),
                  "'; it must be a number from 0 to ", kLargestNumber);
}

class Reader {
 public:
  explicit Reader(Lines& lines) : lines_(lines) {}

  absl::StatusOr<Network> Read() {
    WCDP_ASSIGN_OR_RETURN(const int periods, Count("the number of periods"));
    WCDP_ASSIGN_OR_RETURN(const int legs, Count("the number of legs"));
    for (int i = 0; i < legs; ++i) WCDP_RETURN_IF_ERROR(ReadLeg());
    WCDP_ASSIGN_OR_RETURN(const int itineraries,
                          Count("the number of itineraries"));
    for (int j = 0; j < itineraries; ++j) WCDP_RETURN_IF_ERROR(ReadItinerary());
    for (int t = 0; t < periods; ++t) WCDP_RETURN_IF_ERROR(ReadPeriod(t));
    if (!lines_.Next().empty())
      return BadInput("more follows the ", periods,
                      " periods that the file announced");
    return network_;
  }

 private:
  // From, to and fare class.
  using Product = std::array<int, 3>;

  absl::StatusOr<int> Count(absl::string_view what) {
    WCDP_ASSIGN_OR_RETURN(const Words words, lines_.Expect(1, what));
    return Whole(words[0], what, 1);
  }

  static absl::StatusOr<Product> ReadProduct(
      const absl::string_view* words, absl::string_view third = "the class") {
    Product product;
    WCDP_ASSIGN_OR_RETURN(product[0], Whole(words[0], "the origin"));
    WCDP_ASSIGN_OR_RETURN(product[1], Whole(words[1], "the destination"));
    WCDP_ASSIGN_OR_RETURN(product[2], Whole(words[2], third));
    if (product[0] == product[1])
      return BadInput("origin and destination are both ", product[0]);
    return product;
  }

  absl::Status ReadLeg() {
    WCDP_ASSIGN_OR_RETURN(const Words words,
                          lines_.Expect(3, "a leg: from, to, capacity"));
    WCDP_ASSIGN_OR_RETURN(const Product leg,
                          ReadProduct(words.data(), "the capacity"));
    if (leg[0] != kHub && leg[1] != kHub)
      return BadInput("a leg must start or end at the hub, location 0");
    if (!legs_.emplace(std::pair(leg[0], leg[1]), network_.capacities_size())
             .second) {
      return BadInput("the leg from ", leg[0], " to ", leg[1], " is repeated");
    }
    network_.add_capacities(leg[2]);
    return absl::OkStatus();
  }

  absl::Status ReadItinerary() {
    WCDP_ASSIGN_OR_RETURN(
        const Words words,
        lines_.Expect(4, "an itinerary: from, to, class, fare"));
    WCDP_ASSIGN_OR_RETURN(const Product product, ReadProduct(words.data()));
    WCDP_ASSIGN_OR_RETURN(const double fare, Amount(words[3], "the fare"));
    if (!products_.emplace(product, network_.itineraries_size()).second) {
      return BadInput("the itinerary [ ", absl::StrJoin(product, " "),
                      " ] is repeated");
    }
    Network::Itinerary& itinerary = *network_.add_itineraries();
    itinerary.set_fare(fare);
    for (const auto& ends :
         {std::pair(product[0], kHub), std::pair(kHub, product[1])}) {
      if (ends.first == ends.second) continue;
      if (!legs_.contains(ends))
        return BadInput("there is no leg from ", ends.first, " to ",
                        ends.second);
      itinerary.add_legs(legs_[ends]);
    }
    return absl::OkStatus();
  }

  absl::Status ReadPeriod(int period) {
    const int size = network_.itineraries_size();
    WCDP_ASSIGN_OR_RETURN(
        const Words words,
        lines_.Expect(1 + 4 * size,
                      absl::StrCat("period ", period,
                                   ", with a probability for each itinerary")));
    WCDP_ASSIGN_OR_RETURN(const int number, Whole(words[0], "the period"));
    if (number != period)
      return BadInput("the period is ", number, "; it must be ", period);
    Network::Period& row = *network_.add_periods();
    row.mutable_probabilities()->Resize(size, -1);
    for (size_t k = 1; k < words.size(); k += 4) {
      WCDP_ASSIGN_OR_RETURN(const Product product, ReadProduct(&words[k]));
      const auto known = products_.find(product);
      if (known == products_.end() || row.probabilities(known->second) >= 0) {
        return BadInput("the itinerary [ ", absl::StrJoin(product, " "),
                        " ] is ",
                        known == products_.end() ? "unknown" : "repeated");
      }
      WCDP_ASSIGN_OR_RETURN(const double probability,
                            Amount(words[k + 3], "a probability"));
      row.set_probabilities(known->second, probability);
    }
    return CheckPeriod(row, size);
  }

  Lines& lines_;
  Network network_;
  std::map<std::pair<int, int>, int> legs_;
  std::map<Product, int> products_;
};

}  // namespace

bool IsTopalogluInstance(absl::string_view text) {
  const absl::string_view first = Lines(text).NextLine();
  return !first.empty() && absl::ascii_isdigit(first[0]);
}

absl::StatusOr<Network> ParseTopalogluInstance(absl::string_view text) {
  Lines lines(text);
  absl::StatusOr<Network> network = Reader(lines).Read();
  return At(absl::StrCat("line ", lines.number()), std::move(network));
}

}  // namespace wcdp
