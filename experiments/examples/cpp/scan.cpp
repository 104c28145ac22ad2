// A forward-scan plane sweep, as a contender for compare. docs/protocol.md describes the messages.
//
//     c++ -std=c++17 -O2 -o scan scan.cpp
#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

using Bounds = std::vector<double>;  // extent after extent, each as low and high for each dimension in turn
struct Pair { uint32_t subscription, update; };

// Calls found(subscription, update) once for each pair that overlaps.
template <class Found>
void match(size_t dims, const Bounds (&sets)[2], Found found) {
  struct Extent { double low, high; uint32_t id; };
  std::vector<Extent> sorted[2];
  for (int set : {0, 1}) {
    for (size_t k = 0; k < sets[set].size(); k += 2 * dims) sorted[set].push_back({sets[set][k], sets[set][k + 1], uint32_t(k / (2 * dims))});
    std::sort(sorted[set].begin(), sorted[set].end(), [](const Extent& a, const Extent& b) { return a.low < b.low; });
  }
  for (size_t at[] = {0, 0}; at[0] < sorted[0].size() && at[1] < sorted[1].size();) {
    // The extent that starts first meets those of the other set that start before it ends.
    const int first = sorted[1][at[1]].low < sorted[0][at[0]].low, other = !first;
    const Extent a = sorted[first][at[first]++];
    for (auto b = sorted[other].begin() + at[other]; b != sorted[other].end() && b->low < a.high; ++b) {
      const double *x = &sets[first][2 * dims * a.id], *y = &sets[other][2 * dims * b->id];
      size_t k = 2;
      while (k < 2 * dims && x[k] < y[k + 1] && y[k] < x[k + 1]) k += 2;
      if (k == 2 * dims && a.low < b->high) first ? found(b->id, a.id) : found(a.id, b->id);
    }
  }
}

int refuse(const char* why) { return std::printf("{\"cannot\": \"%s\"}\n", why) < 0; }

int main() {
  char line[256], word[32];
  size_t threads, dims, n, m;
  if (!std::fgets(line, sizeof line, stdin) || std::sscanf(line, "ddm-1 %31s %zu %zu %zu %zu", word, &threads, &dims, &n, &m) != 5) return refuse("I speak ddm-1");
  const std::string result = word;
  const bool list = result == "list", fresh = result == "fresh-matrix";
  if (threads != 1 || !(list || fresh || result == "reused-matrix")) return refuse("I give a list or a matrix, on one thread");
  Bounds sets[] = {Bounds(2 * dims * n), Bounds(2 * dims * m)};
  for (Bounds& set : sets)
    if (std::fread(set.data(), sizeof(double), set.size(), stdin) != set.size()) return 1;

  std::vector<Pair> pairs;
  const size_t row = (m + 63) / 64, words = n * row, bytes = 8 * words + 1;  // mmap refuses 0 bytes
  std::vector<uint64_t> resident(list || fresh ? 0 : words);
  std::puts("{}");
  while (std::fflush(stdout) == 0 && std::fgets(line, sizeof line, stdin)) {
    pairs.clear();
    const auto start = std::chrono::steady_clock::now();
    uint64_t* matrix = resident.data();
    if (list) {
      match(dims, sets, [&](uint32_t s, uint32_t u) { pairs.push_back({s, u}); });
    } else {
      if (fresh) matrix = static_cast<uint64_t*>(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0));
      if (matrix == MAP_FAILED) return refuse("the matrix does not fit in memory");
      std::fill(resident.begin(), resident.end(), 0);
      match(dims, sets, [&](uint32_t s, uint32_t u) { matrix[s * row + u / 64] |= uint64_t(1) << u % 64; });
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

    size_t count = pairs.size();
    for (size_t k = 0; !list && k < words; k++) count += matrix[k] != 0 ? __builtin_popcountll(matrix[k]) : 0;
    std::printf("{\"seconds\": %.9f, \"pairs\": %zu}\n", seconds.count(), count);
    std::fwrite(pairs.data(), sizeof(Pair), pairs.size(), stdout);
    for (size_t k = 0; !list && k < words; k++)  // a list of a matrix's pairs would count as the memory of the call
      for (uint64_t bits = matrix[k]; bits != 0; bits &= bits - 1) {
        const Pair pair{uint32_t(k / row), uint32_t(k % row * 64 + __builtin_ctzll(bits))};
        std::fwrite(&pair, sizeof pair, 1, stdout);
      }
    if (fresh) munmap(matrix, bytes);
  }
}
