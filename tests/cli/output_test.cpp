// What becomes of the output when a run is cut short, and where it may go.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <thread>

#include "tests/cli/run.hpp"

namespace ratspline::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

constexpr auto samples = "x,y\n0,0\n1,1\n2,4\n";

class Output : public testing::Test {
 protected:
  /// Starts a run that would take many seconds: 400 series of a million points.
  pid_t start_long_run(const Words& more, int out, int err) {
    std::string text = "s,x,y\n";
    for (int s = 0; s < 400; ++s)
      text += std::to_string(s) + ",0,0\n" + std::to_string(s) + ",1,1\n";
    return start(
        Words{"resample", inputs_.write("long.csv", text), "--by", "s", "--points", "1000000"} +
            more,
        null_, out, err);
  }

  void TearDown() override { close(null_); }

  Scratch inputs_;
  Scratch scratch_;
  std::string file_ = scratch_.write("data.csv", samples);
  int null_ = open("/dev/null", O_RDWR | O_CLOEXEC);
};

TEST_F(Output, MayReplaceTheInputAndKeepsItsPermissions) {
  fs::permissions(file_, fs::perms(0640));
  EXPECT_EQ(run({"resample", file_, "--at", "2", "-o", file_}).status, 0);
  EXPECT_EQ(read_file(file_), "x,y\n2,4\n");
  EXPECT_EQ(fs::status(file_).permissions(), fs::perms(0640));
  EXPECT_EQ(scratch_.list(), Words{"data.csv"});
}

TEST_F(Output, IsUntouchedByARefusal) {
  EXPECT_EQ(run({"resample", file_, "--at", "2", "--param", "alpha=-1", "-o", file_}).status, 2);
  EXPECT_EQ(read_file(file_), samples);
  EXPECT_EQ(scratch_.list(), Words{"data.csv"});
}

TEST_F(Output, IsUntouchedByASignal) {
  for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
    const pid_t command = start_long_run({"-o", file_}, null_, null_);
    for (int waits = 0; scratch_.list().size() == 1 && waits < 10'000; ++waits) {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    kill(command, signal);
    EXPECT_EQ(finish(command), 128 + signal);
    EXPECT_EQ(read_file(file_), samples);
    EXPECT_EQ(scratch_.list().size(), signal == SIGKILL ? 2 : 1);
  }
}

TEST_F(Output, IsUntouchedWhenThereIsNoRoom) {
  rlimit old{};
  getrlimit(RLIMIT_FSIZE, &old);
  const rlimit small{1 << 16, old.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  const Result result = run({"resample", file_, "--points", "100000", "-o", file_});
  setrlimit(RLIMIT_FSIZE, &old);
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("cannot write " + file_));
  EXPECT_EQ(read_file(file_), samples);
  EXPECT_EQ(scratch_.list(), Words{"data.csv"});
}

TEST_F(Output, EndsQuietlyOnAClosedPipe) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
  close(ends[0]);
  const int err = open(scratch_.write("err", "").c_str(), O_WRONLY | O_CLOEXEC);
  EXPECT_EQ(finish(start_long_run({}, ends[1], err)), 128 + SIGPIPE);
  EXPECT_EQ(read_file(scratch_.path("err")), "");
  close(ends[1]);
  close(err);
}

TEST_F(Output, GoesThroughALinkAndIntoAPipe) {
  const std::string link = scratch_.path("link");
  fs::create_symlink("target", link);
  EXPECT_EQ(run({"resample", file_, "--at", "2", "-o", link}).status, 0);
  EXPECT_TRUE(fs::is_symlink(link));
  EXPECT_EQ(read_file(scratch_.path("target")), "x,y\n2,4\n");

  const std::string fifo = scratch_.path("fifo");
  ASSERT_EQ(mkfifo(fifo.c_str(), 0600), 0);
  const pid_t command = start({"resample", file_, "--at", "2", "-o", fifo}, null_, null_, null_);
  EXPECT_EQ(read_file(fifo), "x,y\n2,4\n");
  EXPECT_EQ(finish(command), 0);
}

TEST_F(Output, IsPackedWhenItsNameSaysSo) {
  const std::string packed = scratch_.path("out.csv.gz");
  EXPECT_EQ(run({"resample", file_, "--points", "50001", "-o", packed}).status, 0);
  EXPECT_TRUE(read_file(packed).starts_with("\x1f\x8b"));
  EXPECT_EQ(run({"fill", packed}).out, run({"resample", file_, "--points", "50001"}).out);
}

TEST_F(Output, DoesNotDependOnTheThreads) {
  const Words command = Words{"resample", source_file("examples/weather.csv")} +
                        words("--by station --step 10s --y temp --y rain --threads");
  const Result one = run(command + Words{"1"});
  EXPECT_EQ(std::count(one.out.begin(), one.out.end(), '\n'), 1 + 3 * (335 * 360 + 1));
  EXPECT_TRUE(one.out == run(command + Words{"4"}).out);
  EXPECT_EQ(one.err.find('\r'), std::string::npos);
}

TEST_F(Output, ProgressShowsOnATerminal) {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (terminal < 0 || unlockpt(terminal) != 0) GTEST_SKIP() << "there is no pseudo-terminal";
  const int screen = open(ptsname(terminal), O_WRONLY | O_NOCTTY | O_CLOEXEC);
  const pid_t command = start_long_run({}, null_, screen);
  close(screen);
  std::array<char, 64> shown{};
  EXPECT_GT(read(terminal, shown.data(), shown.size() - 1), 0);
  kill(command, SIGTERM);
  finish(command);
  close(terminal);
  EXPECT_THAT(shown.data(), testing::ContainsRegex("\rre[a-z]+ing [0-9]+%"));
}

}  // namespace
}  // namespace ratspline::test
