#include <gmock/gmock.h>
#include <unistd.h>

#include <algorithm>
#include <random>

#include "formats/netcdf/reader.hpp"

namespace ratspline::formats::netcdf {
namespace {

using testing::Each;
using testing::ElementsAre;

/// The positions in the whole array, in C order, of a box's elements.
std::vector<int> elements(const Box& box, const Extents& shape) {
  std::vector<int> result;
  for (Index i = 0; i < product(box.count); ++i) {
    const Extents position = unravel(i, box.count);
    Index flat = 0;
    for (std::size_t axis = 0; axis < shape.size(); ++axis)
      flat = flat * shape[axis] + box.start[axis] + position[axis];
    result.push_back(static_cast<int>(flat));
  }
  return result;
}

TEST(Slabs, CoverEachElementOnceWithinTheBudget) {
  std::mt19937 random(1);
  const auto up_to = [&](Index most) { return 1 + static_cast<Index>(random() % most); };
  for (int round = 0; round < 300; ++round) {
    Extents shape(up_to(4));
    Extents chunks;
    for (Index& extent : shape) {
      extent = up_to(7);
      if (round % 2 == 0) chunks.push_back(up_to(9));
    }
    const std::size_t whole = up_to(std::ssize(shape)) - 1;
    const Index budget = up_to(200);
    const Slabs slabs = plan_slabs(shape, chunks, budget, whole);
    ASSERT_EQ(slabs.slab[whole], shape[whole]);
    ASSERT_LE(product(slabs.slab), std::max(budget, shape[whole]));
    std::vector<int> visits(product(shape));
    for (Index i = 0; i < slabs.size(); ++i) {
      for (const int element : elements(slabs[i], shape)) ++visits.at(element);
    }
    ASSERT_THAT(visits, Each(1));
  }
}

TEST(Slabs, AreMadeOfWholeChunksWhereOneFits) {
  const Variable tiled{.type = Stored::f32, .chunks = {24, 50, 50}, .filters = {{1, {4}}}};
  const Slabs slabs = plan_slabs({240, 360, 720}, tiled.chunks, 2'000'000, 0);
  EXPECT_THAT(slabs.slab, ElementsAre(240, 50, 150));
  EXPECT_FALSE(rereads(tiled, slabs));
  EXPECT_EQ(chunks_for(tiled, slabs, 0, false), tiled.chunks);
}

TEST(Slabs, ThatCutChunksGetChunksOfTheirOwn) {
  const Variable maps{.type = Stored::f32, .chunks = {1, 360, 720}, .filters = {{1, {4}}}};
  const Slabs slabs = plan_slabs({240, 360, 720}, maps.chunks, 2'000'000, 0);
  EXPECT_THAT(slabs.slab, ElementsAre(240, 11, 720));
  EXPECT_TRUE(rereads(maps, slabs));
  EXPECT_THAT(chunks_for(maps, slabs, 0, false), ElementsAre(testing::Gt(1), 11, 720));
}

TEST(Reader, GivesTheSameValuesThroughItsTemporaryFile) {
  const std::filesystem::path folder =
      testing::TempDir() + "ratspline-reader-" + std::to_string(getpid());
  std::filesystem::create_directory(folder);
  // More chunks than one call may touch.
  const Extents shape{chunks_per_call + 5, 3, 2};
  const Box all{{0, 0, 0}, shape};
  const Schema schema{.dimensions = {{"t", 0, shape[0], true}, {"y", 0, 3}, {"x", 0, 2}},
                      .variables = {{"v", 0, Stored::i32, {0, 1, 2}, {}, {1, 3, 2}, {{1, {1}}}}}};
  File created = File::create(folder / "in.nc", "in.nc", schema);
  created.write(0, all, elements(all, shape).data());
  created.close();

  const File file = File::open(folder / "in.nc");
  Reader reader(file, 0);
  const Slabs slabs = plan_slabs(shape, reader.variable().chunks, 2 * shape[0], 0);
  ASSERT_TRUE(rereads(reader.variable(), slabs));
  reader.prepare(slabs, folder);
  Buffer buffer;
  for (Index i = 0; i < slabs.size(); ++i) {
    reader.read(slabs[i], buffer);
    const auto* values = static_cast<const int*>(buffer.data());
    EXPECT_EQ(std::vector(values, values + product(slabs[i].count)), elements(slabs[i], shape));
  }
  EXPECT_EQ(std::filesystem::remove_all(folder), 2) << "the temporary file has a name";
}

}  // namespace
}  // namespace ratspline::formats::netcdf
