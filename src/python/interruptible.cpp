#include "python/interruptible.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

namespace ratspline::python {
namespace {

namespace nb = nanobind;

constexpr std::chrono::milliseconds signal_interval{20};

bool on_main_thread() {
  const nb::module_ threading = nb::module_::import_("threading");
  return threading.attr("current_thread")().is(threading.attr("main_thread")());
}

/// When the interpreter exits, taking the GIL ends a daemon thread by unwinding its stack. From a
/// destructor that would abort the process, so this is no scope guard.
void without_gil(const std::function<void()>& body) {
  std::exception_ptr failure;
  PyThreadState* const state = PyEval_SaveThread();
  try {
    body();
  } catch (...) {
    failure = std::current_exception();
  }
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    // The frames above would release Python objects without the GIL.
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

void run_interruptible(Index size, Execution execution,
                       const std::function<void(const Execution&)>& call) {
  if (size < least_watched_size || !on_main_thread()) {
    return without_gil([&] { call(execution); });
  }
  // Only the main thread runs signal handlers, so the work moves to another.
  std::atomic<bool> stop = false;
  execution.stop = &stop;
  std::future<void> work = std::async(std::launch::async, [&] { call(execution); });
  for (bool done = false; !done;) {
    without_gil([&] { done = work.wait_for(signal_interval) == std::future_status::ready; });
    if (PyErr_CheckSignals() == 0) continue;
    stop = true;
    without_gil([&] { work.wait(); });
    throw nb::python_error();
  }
  work.get();
}

}  // namespace ratspline::python
