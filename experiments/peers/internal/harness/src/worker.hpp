// A program's side of docs/protocol.md, for those that reply with a checksum.
#pragma once

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cinttypes>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <string>
#include <type_traits>
#include <vector>

[[noreturn]] inline void fail(const std::string& why) {
  std::fprintf(stderr, "%s\n", why.c_str());
  std::exit(1);
}

// Settings are the arguments, each NAME=VALUE.
struct Settings {
  std::vector<std::string> words;

  Settings(int argc, char** argv) : words(argv + 1, argv + argc) {}

  std::string text(const std::string& name) const {
    for (const auto& word : words)
      if (word.rfind(name + "=", 0) == 0) return word.substr(name.size() + 1);
    fail("no setting " + name);
  }
  int64_t number(const std::string& name) const { return std::stoll(text(name)); }
};

// Returns the most memory that the process has held, or 0 where the system does not tell.
inline int64_t peak_bytes() {
  std::ifstream status("/proc/self/status");
  int64_t kibibytes = 0;
  for (std::string word; status >> word;)
    if (word == "VmHWM:") status >> kibibytes;
  return 1024 * kibibytes;
}

struct Problem {
  int64_t dims, subscriptions, updates, moves = 0, batch = 0, ticks = 0;
  std::vector<double> bounds;  // of the subscriptions, then of the updates
  std::vector<double> log;     // for each move, the extent's place in bounds and its new bounds
  int64_t loaded_bytes;

  Problem() {
    char result[32];
    if (std::scanf("ddm-1 %31s %*d", result) != 1) fail("the input is not of protocol ddm-1");
    read_line(dims, subscriptions, updates);
    read(bounds, 2 * dims * extents());
    if (std::strcmp(result, "changes") == 0) read_line(moves, batch, ticks);
    read(log, (1 + 2 * dims) * moves);
    replace_infinities();
    loaded_bytes = peak_bytes();
  }

  int64_t extents() const { return subscriptions + updates; }
  const double* extent(int64_t i) const { return &bounds[2 * dims * i]; }

 private:
  static void read_line(int64_t& a, int64_t& b, int64_t& c) {
    if (std::scanf("%" SCNd64 "%" SCNd64 "%" SCNd64, &a, &b, &c) != 3 || std::getchar() != '\n') fail("the problem lacks its sizes");
  }

  static void read(std::vector<double>& to, size_t count) {
    to.resize(count);
    if (count > 0 && std::fread(to.data(), sizeof(double), count, stdin) != count) fail("the problem is cut short");
  }

  // No library takes infinite bounds. Bounds beyond all others give the same pairs.
  void replace_infinities() {
    double far = 1;
    for (double b : bounds)
      if (std::isfinite(b)) far = std::max(far, 2 * std::abs(b));
    for (double& b : bounds) b = std::clamp(b, -far, far);
  }
};

struct Answer {
  int64_t pairs = 0;
  uint64_t checksum = 0;
  std::vector<double> tick_seconds;
  double load_seconds = 0;

  static constexpr uint64_t golden = 0x9e3779b97f4a7c15;

  static uint64_t mix(uint64_t x) {
    x *= golden;
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
  }
  static uint64_t hash(uint64_t subscription, uint64_t update) {
    return (uint64_t(uint32_t(mix(subscription / 32 * 2 + 1)) | 1) << subscription % 32) * (mix(2 * update + 2) | 1);
  }
  void add(uint32_t subscription, uint32_t update) { pairs++, checksum += hash(subscription, update); }
  void add_ended(uint32_t subscription, uint32_t update) { pairs++, checksum -= hash(subscription, update); }
  void add_tick(double seconds) { tick_seconds.push_back(seconds), checksum *= golden; }  // before the tick's pairs
};

template <class Work>
double seconds_of(Work&& work) {
  auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline void set_alarm(double seconds) {
  itimerval timer{};
  timer.it_value.tv_sec = time_t(seconds);
  timer.it_value.tv_usec = suseconds_t(1e6 * (seconds - std::floor(seconds)));
  setitimer(ITIMER_REAL, &timer, nullptr);
}

// Serves requests until the input ends. Only work is timed.
template <class Prepare, class Work, class Check>
void serve(const Problem& problem, Prepare prepare, Work work, Check check) {
  signal(SIGALRM, [](int) {
    static const char reply[] = "{\"cut_off\":true}\n";
    _exit(write(STDOUT_FILENO, reply, sizeof reply - 1) < 0);
  });
  std::puts("{}");
  std::fflush(stdout);
  char want[16];
  for (double limit; std::scanf("%15s %lf", want, &limit) == 2;) {
    if (std::strcmp(want, "checksum") != 0) return void(std::puts("{\"cannot\":\"I send only checksums\"}"));
    prepare();
    set_alarm(limit);
    const double seconds = seconds_of(work);
    set_alarm(0);
    Answer answer = check();
    std::printf("{\"seconds\":%.9f,\"pairs\":%" PRId64 ",\"checksum\":%" PRIu64 ",\"peak_bytes\":%" PRId64,
                seconds, answer.pairs, answer.checksum, peak_bytes() - problem.loaded_bytes);
    std::printf(",\"load_seconds\":%.9f,\"tick_seconds\":[", answer.load_seconds);
    for (size_t i = 0; i < answer.tick_seconds.size(); i++) std::printf("%s%.9f", i > 0 ? "," : "", answer.tick_seconds[i]);
    std::puts("]}");
    std::fflush(stdout);
  }
}

// Calls f with value as a compile-time constant, which must be one of Choices.
template <int... Choices, class F>
void with_constant(int64_t value, F f) {
  if (!((value == Choices && (f(std::integral_constant<int, Choices>()), true)) || ...))
    fail("not compiled for " + std::to_string(value));
}
