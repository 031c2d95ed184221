#ifndef WCDP_MODELS_TABLES_KEYED_ROWS_H_
#define WCDP_MODELS_TABLES_KEYED_ROWS_H_

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/common/names.h"
#include "models/tables/table.h"

namespace wcdp {

// The *keys* by which rows are found.
enum KeyColumn {
  kTypeKey,
  kStateKey,
  kActionKey,
  kSignalKey,
  kPeriodKey,
  kKeyColumns
};
inline constexpr std::array<const char*, kKeyColumns> kKeyHeadings = {
    "type", "state", "action", "signal", "period"};

// By key: the number of a name, or kAnyName.
using RowKey = std::array<int, kKeyColumns>;
inline constexpr int kAnyName = -1;
inline constexpr RowKey kAnyRow = {kAnyName, kAnyName, kAnyName, kAnyName,
                                   kAnyName};

// The names that each key may have.
struct KeyNames {
  // Takes a key's names from the first of the tables that has its column. Null
  // stands for a missing table.
  absl::Status TakeFromFirst(KeyColumn key,
                             absl::Span<const Table* const> tables);
  // Such as "type 'pump', state 'worn'".
  std::string Describe(const RowKey& key) const;

  std::array<Names, kKeyColumns> names;
  // What an error says of any other name.
  std::array<std::string, kKeyColumns> rules;
};

// A table's rows by their keys. If it lacks a key's column, its rows hold for
// all names of that key.
class KeyedRows {
 public:
  // Rows with the same keys make one *entry*. Unless the table `repeats`, that
  // is an error. The table must outlive the result.
  static absl::StatusOr<KeyedRows> Read(const Table& table,
                                        absl::Span<const KeyColumn> keys,
                                        const KeyNames& names,
                                        bool repeats = false);

  const Table& table() const { return *table_; }
  // Table::kWholeRow if it has none.
  int column(KeyColumn key) const { return columns_[key]; }
  bool has(KeyColumn key) const { return columns_[key] != Table::kWholeRow; }
  // Of all keys that it may have.
  const Names& headings() const { return headings_; }

  int size() const { return static_cast<int>(entries_.size()); }
  const RowKey& key(int entry) const { return entries_[entry].key; }
  const std::vector<int>& rows(int entry) const { return entries_[entry].rows; }

  // With kAnyName for the keys that it lacks.
  RowKey Own(RowKey key) const;
  std::optional<int> Find(const RowKey& key) const;

 private:
  struct Entry {
    RowKey key;
    std::vector<int> rows;
  };

  const Table* table_ = nullptr;
  std::array<int, kKeyColumns> columns_ = {};
  Names headings_;
  std::vector<Entry> entries_;
  absl::flat_hash_map<RowKey, int> by_key_;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_KEYED_ROWS_H_
