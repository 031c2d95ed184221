#ifndef WCDP_MODELS_COMMON_NAMES_H_
#define WCDP_MODELS_COMMON_NAMES_H_

#include <initializer_list>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/string_view.h"

namespace wcdp {

// Without outer blanks, non-breaking ones included.
absl::string_view TrimBlanks(absl::string_view text);

// A user's text for an error: in quotes, on one line, and cut short if long.
std::string Quoted(absl::string_view text);

// Numbers some names in the order of their arrival. They are matched without
// regard to case or outer blanks, and keep their first spelling.
class Names {
 public:
  Names() = default;
  Names(std::initializer_list<absl::string_view> names) {
    for (const absl::string_view name : names) Add(name);
  }

  // Returns its number, whether or not it is new.
  int Add(absl::string_view name);
  std::optional<int> Find(absl::string_view name) const;

  int size() const { return static_cast<int>(names_.size()); }
  const std::string& operator[](int number) const { return names_[number]; }

  // Whether this could be a slip of the keyboard for one of them.
  bool IsNear(absl::string_view name) const;
  // The end of an error about an unknown name, such as "; the nearest is
  // 'good'". Empty if there are none.
  std::string Suggestion(absl::string_view name) const;

 private:
  // The fewest edits that make it one of the names, and that name's number.
  std::pair<int, int> Nearest(absl::string_view name) const;

  std::vector<std::string> names_;
  absl::flat_hash_map<std::string, int> numbers_;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_NAMES_H_
