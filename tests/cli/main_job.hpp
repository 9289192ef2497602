// The main job on a long table of stations, for any back end.
#pragma once

#include <gmock/gmock.h>

#include <map>

#include "tests/cli/run.hpp"

namespace ratspline::test {

struct MainJob {
  std::string file;
  std::size_t station;  ///< Columns, from 0.
  std::size_t time;
  std::size_t value;
  std::string shape;
  double max;
};

/// Resamples to ten minutes, and expects the bounds kept, every sample returned, and a proof.
inline void check_main_job(const MainJob& job, const std::string& backend) {
  const Words options =
      Words{job.file} + words(job.shape) +
      Words{"--by", std::to_string(job.station + 1), "--x",       std::to_string(job.time + 1),
            "--y",  std::to_string(job.value + 1),   "--backend", backend};
  const Result resampled = run(words("resample --step 10min --validate") + options);
  ASSERT_EQ(resampled.status, 0) << resampled.err;
  EXPECT_THAT(resampled.err, testing::HasSubstr("on " + backend));

  std::map<std::string, double> results;
  const std::vector<Words> rows = split_rows(resampled.out);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double value = results[rows[i][0] + rows[i][1]] = std::stod(rows[i][2]);
    ASSERT_TRUE(rows[i][2][0] != '-' && value <= job.max) << rows[i][1] << ": " << rows[i][2];
  }
  const std::vector<Words> samples = split_rows(read_file(job.file));
  EXPECT_GT(results.size(), 5 * samples.size());
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const Words& row = samples[i];
    if (row[job.value] == "NA") continue;
    ASSERT_EQ(results.at(row[job.station] + row[job.time]), std::stod(row[job.value])) << i;
  }

  const Result verified = run(Words{"verify"} + options);
  EXPECT_EQ(verified.status, 0) << verified.out;
  EXPECT_THAT(verified.err, testing::HasSubstr("3 series, 3 proved"));
  EXPECT_THAT(verified.err, testing::HasSubstr("on " + backend));
}

inline void check_new_york(const std::string& backend) {
  const std::string file = shared_data("nyc_weather_hourly.csv");
  if (file.empty()) GTEST_SKIP() << "nyc_weather_hourly.csv is absent";
  check_main_job({file, 0, 14, 7, "--min 0 --max 100", 100}, backend);
  check_main_job({file, 0, 14, 11, "--shape positive", 2}, backend);
}

inline void check_example(const std::string& backend) {
  const std::string file = source_file("examples/weather.csv");
  check_main_job({file, 1, 0, 3, "--min 0 --max 100", 100}, backend);
  check_main_job({file, 1, 0, 4, "--shape positive", 50}, backend);
}

}  // namespace ratspline::test
