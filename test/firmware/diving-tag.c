/* A tag on standard input and output: diving-tag LISTENS CAPACITY LOSE_ONE_IN.
 * It makes three dives of 59 samples to 30 m, is silent under water, and ends when it holds nothing. */
#define _POSIX_C_SOURCE 200809L
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "divestream.h"

enum { CYCLE = 100, SAMPLES = 3 * CYCLE, INTERVAL_MS = 1000, POLL_MS = 10 };

static ds_tag tag;
static uint64_t now_ms;
static unsigned lose_one_in;

/* Seeded, and not every nth: that could lose the same sample in each resend. */
static bool is_lost(void) {
  static uint32_t state = 1;
  state = state * 1664525u + 1013904223u;
  return lose_one_in > 0 && (state >> 16) % lose_one_in == 0;
}

static void put(char byte) {
  static bool lost;
  if (byte == '$') lost = is_lost();
  if (!lost) putchar(byte);
}

static void exchange(int wait_ms) {
  while (ds_send(&tag, now_ms)) fflush(stdout);
  struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
  char bytes[256];
  if (!tag.config->listens || poll(&input, 1, wait_ms) <= 0) return;
  const ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
  if (count <= 0) exit(1);
  for (ssize_t i = 0; i < count; i++) ds_receive(&tag, bytes[i]);
}

int main(int count, char **args) {
  static const ds_channel channels[] = {{"depth", "m", 2}};
  static uint64_t times[SAMPLES];
  static int32_t values[SAMPLES];
  if (count != 4) return 2;
  lose_one_in = (unsigned)atoi(args[3]);
  const ds_config config = {
      .tag = "c-tag", .boot = 7, .listens = atoi(args[1]), .interval_ms = INTERVAL_MS, .retry_ms = 8000,
      .channels = channels, .channel_count = 1,
      .capacity = (uint16_t)atoi(args[2]), .times = times, .values = values, .put = put,
  };
  ds_init(&tag, &config);
  for (int i = 0; i < SAMPLES; i++, now_ms += INTERVAL_MS) {
    const int32_t from_bottom = abs(i % CYCLE - CYCLE / 2);
    const int32_t depth_cm = from_bottom < 30 ? 100 * (30 - from_bottom) : 0;
    ds_record(&tag, now_ms, &depth_cm);
    if (depth_cm == 0) exchange(0);
  }
  for (; ds_held(&tag) > 0; now_ms += 20 * POLL_MS) exchange(POLL_MS);
  return 0;
}
