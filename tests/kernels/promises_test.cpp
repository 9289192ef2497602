// The library's tests hold the host entry to the numerical promises. Here the fit on the GPU, and
// the kernels for a shared grid, must give that entry's bits on the same awkward data.
#include "tests/kernels/batch.hpp"
#include "tests/library/random_jobs.hpp"

namespace ratspline::testing::gpu {
namespace {

Table table_of(const Rows& rows) {
  Table table;
  for (Index row = 0; row < rows.count(); ++row) table.push_back(rows[row]);
  return table;
}

void for_batches(int seeds, const std::function<void(const TestCall&)>& test) {
  for_random_jobs(seeds, [&](const RandomJob& job) {
    test({.x = table_of(job.x),
          .y = table_of(job.y),
          .targets = table_of(job.targets),
          .y_type = job.precision,
          .order = Order::ragged,
          .fit = job.options});
  });
}

/// The others call pow or hypot, whose last bit is not the same on a GPU as on the host.
bool fits_alike(const TestCall& batch) {
  return batch.fit.slopes != Slopes::geometric && batch.fit.scheme != "quadratic-linear";
}

TEST(DevicePromises, HoldOnRaggedBatches) {
  for_batches(400, [](const TestCall& batch) {
    const Results results = on_device(batch);
    EXPECT_TRUE(fits_alike(batch) ? same_bits(results, on_host(batch, Backend::cuda))
                                  : is_right(batch, results));
  });
}

TEST(DevicePromises, HoldWithFewerTargetsThanSamples) {
  for_batches(200, [](TestCall batch) {
    Results expected = on_device(batch);
    for (Table* table : {&batch.targets, &expected.values}) {
      for (Numbers& row : *table) {
        const Numbers all = std::exchange(row, {});
        for (std::size_t j = 0; j < all.size(); j += 11) row.push_back(all[j]);
      }
    }
    EXPECT_TRUE(same_bits(on_device(batch), expected));
  });
}

TEST(DevicePromises, HoldOnASharedGrid) {
  int turn = 0;
  for_batches(120, [&](TestCall batch) {
    batch.x = {batch.x.back()};
    batch.y = {batch.y.back()};
    batch.targets = {batch.targets.back()};
    const Results alone = on_device(batch);
    batch.order = turn++ % 3 == 0 ? Order::interleaved : Order::rows;
    const std::size_t copies = batch.order == Order::rows ? 2 : 64;
    batch.y.resize(copies, Numbers(batch.y[0]));
    const Results expected{Table(copies, alone.values[0]), std::vector(copies, alone.status[0])};
    EXPECT_TRUE(same_bits(on_device(batch), expected));
    if (fits_alike(batch)) {
      EXPECT_TRUE(same_bits(uploaded(batch), expected));
    }
  });
}

}  // namespace
}  // namespace ratspline::testing::gpu
