#include "solvers/certificate/checked_draws.h"

#include <array>

#include "boost/uuid/name_generator_sha1.hpp"
#include "boost/uuid/nil_generator.hpp"
#include "models/common/philox.h"

namespace wcdp {

uint64_t KeyOfDraws(const Certificate::Claim& claim) {
  const Certificate::Penalty& penalty = claim.penalty();
  std::vector<double> all = {1.0 * penalty.seed(), 1.0 * penalty.periods()};
  const auto add = [&](const auto&... tables) {
    const auto add_rows = [&](const auto& rows) {
      for (const auto& row : rows)
        all.insert(all.end(), row.values().begin(), row.values().end());
    };
    (add_rows(tables), ...);
  };
  add(claim.values(), claim.multipliers(), penalty.ranks(), penalty.offsets(),
      penalty.centres(), penalty.guide(), penalty.loads(), penalty.slopes());
  all.insert(all.end(), penalty.table_of().begin(), penalty.table_of().end());
  // JSON does not keep the sign of 0.
  for (double& number : all) number += 0.0;
  // Its first six bytes are those of the SHA-1 of 16 zeros and the data.
  const boost::uuids::uuid hash = boost::uuids::name_generator_sha1(
      boost::uuids::nil_uuid())(all.data(), all.size() * sizeof(double));
  uint64_t key = 0;
  for (int i = 0; i < 6; ++i) key = key << 8 | hash.begin()[i];
  return key;
}

std::vector<double> CheckedDraws::Take(int count) {
  std::vector<double> draws(count);
  std::array<uint64_t, 4> words = {};
  for (int i = 0; i < count; ++i, ++taken_) {
    if (i == 0 || taken_ % 4 == 0)
      words = Philox<uint64_t>({taken_ / 4 + 1, 0, 0, 0}, {key_, scenario_});
    draws[i] = static_cast<double>(words[taken_ % 4] >> 11) * 0x1p-53;
  }
  return draws;
}

}  // namespace wcdp
