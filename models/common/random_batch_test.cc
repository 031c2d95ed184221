#include "models/common/random_batch.h"

#include "models/common/testing.h"
#include "models/common/vector_targets.h"

namespace wcdp {
namespace {

TEST(RandomBatch, EveryVectorTargetAgreesWithSingleDraws) {
  int targets = 0;
  ForEachVectorTarget([&](const char* target) {
    ++targets;
    RandomBatch batch;
    for (int count = 1; count <= RandomBatch::kSize; ++count) {
      const RandomStream stream = RandomStream(1).Child(count);
      for (int n = 0; n < count; ++n) batch.Ask(n, ~n, n * 1000003U, count);
      batch.Draw(stream, count);
      for (int n = 0; n < count; ++n) {
        ASSERT_THAT(stream.Words(~n, n * 1000003U, count),
                    testing::ElementsAre(batch.word(n, 0), batch.word(n, 1),
                                         batch.word(n, 2), batch.word(n, 3)))
            << target;
      }
    }
  });
  EXPECT_GT(targets, 0);
}

}  // namespace
}  // namespace wcdp
