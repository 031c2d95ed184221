#include "models/tables/keyed_rows.h"

#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"

namespace wcdp {

absl::Status KeyNames::TakeFromFirst(KeyColumn key,
                                     absl::Span<const Table* const> tables) {
  for (const Table* table : tables) {
    if (table == nullptr) continue;
    if (const std::optional<int> column = table->Find(kKeyHeadings[key])) {
      rules[key] =
          absl::StrCat("is no ", kKeyHeadings[key], " of ", table->name());
      return table->AddNames(*column, &names[key]);
    }
  }
  return absl::OkStatus();
}

std::string KeyNames::Describe(const RowKey& key) const {
  std::string text;
  for (int k = 0; k < kKeyColumns; ++k) {
    if (key[k] != kAnyName && key[k] < names[k].size())
      absl::StrAppend(&text, text.empty() ? "" : ", ", kKeyHeadings[k], " ",
                      Quoted(names[k][key[k]]));
  }
  return text;
}

absl::StatusOr<KeyedRows> KeyedRows::Read(const Table& table,
                                          absl::Span<const KeyColumn> keys,
                                          const KeyNames& names, bool repeats) {
  KeyedRows keyed;
  keyed.table_ = &table;
  keyed.columns_.fill(Table::kWholeRow);
  for (const KeyColumn key : keys) {
    keyed.headings_.Add(kKeyHeadings[key]);
    keyed.columns_[key] =
        table.Find(kKeyHeadings[key]).value_or(Table::kWholeRow);
  }
  for (int row = 0; row < table.rows(); ++row) {
    RowKey own = kAnyRow;
    for (const KeyColumn key : keys) {
      if (!keyed.has(key)) continue;
      WCDP_ASSIGN_OR_RETURN(
          own[key], table.OneOf(row, keyed.column(key), names.names[key],
                                names.rules[key]));
    }
    const auto [found, added] = keyed.by_key_.try_emplace(own, keyed.size());
    if (added) keyed.entries_.push_back({own});
    std::vector<int>& rows = keyed.entries_[found->second].rows;
    if (!added && !repeats)
      return table.Error(
          row, Table::kWholeRow, "row ", table.RowNumber(rows[0]),
          own == kAnyRow
              ? " comes first, and no key column tells the two apart; the keys "
                "are " +
                    absl::StrJoin(keys, ", ",
                                  [](std::string* out, KeyColumn key) {
                                    *out += kKeyHeadings[key];
                                  })
              : " is for " + names.Describe(own) + " too");
    rows.push_back(row);
  }
  return keyed;
}

RowKey KeyedRows::Own(RowKey key) const {
  for (int k = 0; k < kKeyColumns; ++k) {
    if (columns_[k] == Table::kWholeRow) key[k] = kAnyName;
  }
  return key;
}

std::optional<int> KeyedRows::Find(const RowKey& key) const {
  const auto found = by_key_.find(Own(key));
  if (found == by_key_.end()) return std::nullopt;
  return found->second;
}

}  // namespace wcdp
