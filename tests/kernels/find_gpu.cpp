// Succeeds where the library has a GPU, and says why where it has none.
#include <cstdio>
#include <ratspline/system.hpp>

int main() {
  const ratspline::SystemInfo info = ratspline::system_info();
  if (!info.gpus.empty()) return 0;
  std::printf("no GPU: %s\n", info.cuda_unavailable.c_str());
  return 1;
}
