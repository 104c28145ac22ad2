// A contender for compare --result changes. It holds each extent that moves against the whole other set.
// docs/protocol.md describes the messages.
//
//     c++ -std=c++17 -O2 -o move move.cpp
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <vector>

using Values = std::vector<double>;
struct Pair { uint32_t subscription, update; };

bool read(Values& values) { return std::fread(values.data(), sizeof(double), values.size(), stdin) == values.size(); }

int main() {
  char line[256];
  size_t threads, dims, n, m, count, batch;
  if (!std::fgets(line, sizeof line, stdin) || std::sscanf(line, "ddm-1 changes %zu %zu %zu %zu", &threads, &dims, &n, &m) != 4 || threads != 1)
    return std::puts("{\"cannot\": \"I give changes, on one thread\"}") < 0;
  const size_t size = 2 * dims;
  Values now(size * (n + m));  // the subscriptions, and then the updates
  if (!read(now) || !std::fgets(line, sizeof line, stdin) || std::sscanf(line, "%zu %zu", &count, &batch) != 2) return 1;
  Values moves((1 + size) * count);  // each is an extent's place and its new bounds
  if (!read(moves)) return 1;

  Values before = now;
  std::vector<char> moved(n + m);
  std::vector<Pair> began, ended;
  const auto overlap = [&](const Values& bounds, size_t a, size_t b) {
    size_t k = 0;
    while (k < size && bounds[a * size + k] < bounds[b * size + k + 1] && bounds[b * size + k] < bounds[a * size + k + 1]) k += 2;
    return k == size;
  };
  std::puts("{}");
  for (const double* tick = moves.data(); std::fflush(stdout) == 0 && std::fgets(line, sizeof line, stdin); tick += batch * (1 + size)) {
    const auto eachMove = [&](auto visit) {
      for (const double* move = tick; move < tick + batch * (1 + size); move += 1 + size) visit(size_t(move[0]), move + 1);
    };
    const auto start = std::chrono::steady_clock::now();
    began.clear(), ended.clear();
    eachMove([&](size_t a, const double* bounds) { std::copy_n(bounds, size, &now[a * size]), moved[a] = true; });
    eachMove([&](size_t a, const double*) {
      for (size_t b = a < n ? n : 0; b < (a < n ? n + m : n); b++) {
        if (a >= n && moved[b]) continue;  // that subscription finds this pair
        const bool is = overlap(now, a, b);
        if (is != overlap(before, a, b)) (is ? began : ended).push_back({uint32_t(std::min(a, b)), uint32_t(std::max(a, b) - n)});
      }
    });
    eachMove([&](size_t a, const double* bounds) { std::copy_n(bounds, size, &before[a * size]), moved[a] = false; });
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

    const size_t bytes = sizeof(double) * before.size() + moved.size() + sizeof(Pair) * (began.capacity() + ended.capacity());
    std::printf("{\"seconds\": %.9f, \"pairs\": %zu, \"ended\": %zu, \"peak_bytes\": %zu}\n", seconds.count(), began.size() + ended.size(), ended.size(), bytes);
    for (const auto* pairs : {&began, &ended}) std::fwrite(pairs->data(), sizeof(Pair), pairs->size(), stdout);
  }
}
