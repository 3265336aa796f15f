/* Runs the encoder on one message, given as arguments:
 *   hello  TAG BOOT LISTENS KNOWS_UTC NOW INTERVAL [NAME UNIT]...
 *   sample TAG BOOT SEQ HELD TIME [VALUE DECIMALS]...
 *   ack    TAG BOOT LINE */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "divestream.h"

static void put(char byte) { putchar(byte); }
static uint64_t number(const char *text) { return strtoull(text, NULL, 10); }

int main(int count, char **args) {
  ds_channel channels[32] = {{0}};
  int32_t values[32];
  ds_config config = {.tag = args[2], .boot = (uint32_t)number(args[3]), .channels = channels, .put = put};
  if (strcmp(args[1], "hello") == 0) {
    config.listens = number(args[4]);
    config.knows_utc = number(args[5]);
    config.interval_ms = (uint32_t)number(args[7]);
    for (int at = 8; at < count; at += 2) channels[config.channel_count++] = (ds_channel){args[at], args[at + 1], 0};
    ds_write_hello(&config, number(args[6]));
  } else if (strcmp(args[1], "sample") == 0) {
    for (int at = 7; at < count; at += 2) {
      values[config.channel_count] = *args[at] ? (int32_t)atol(args[at]) : DS_MISSING;
      channels[config.channel_count++].decimals = (uint8_t)number(args[at + 1]);
    }
    ds_write_sample(&config, (uint32_t)number(args[4]), (uint16_t)number(args[5]), number(args[6]), values);
  } else {
    uint32_t next;
    if (ds_read_ack(&config, args[4], &next)) printf("%lu", (unsigned long)next);
  }
  return 0;
}
