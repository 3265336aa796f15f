#include "divestream.h"

#include <stddef.h>

#define HELLO_EVERY_MS 10000u
#define CRC_START 0xFFFFu

typedef struct {
  void (*put)(char byte);
  uint16_t crc;
} writer;

static uint16_t crc_add(uint16_t crc, char byte) {
  crc ^= (uint16_t)((uint16_t)(uint8_t)byte << 8);
  for (uint8_t bit = 0; bit < 8; bit++) {
    crc = (uint16_t)(crc & 0x8000u ? ((unsigned)crc << 1) ^ 0x1021u : (unsigned)crc << 1);
  }
  return crc;
}

/* The digit at `place` of four, from the left. */
static char crc_digit(uint16_t crc, uint8_t place) { return "0123456789ABCDEF"[crc >> (12 - 4 * place) & 0xF]; }

static void put_text(writer *out, const char *text) {
  for (; *text; text++) {
    out->crc = crc_add(out->crc, *text);
    out->put(*text);
  }
}

static void put_digits(writer *out, uint64_t value, uint8_t decimals) {
  char text[22];
  char *first = text + sizeof text - 1;
  *first = '\0';
  for (uint8_t place = 0; (value > 0 || place <= decimals) && place < 20; place++) {
    if (place > 0 && place == decimals) *--first = '.';
    *--first = (char)('0' + value % 10);
    value /= 10;
  }
  put_text(out, first);
}

static void put_field(writer *out, uint64_t value) {
  put_text(out, ",");
  put_digits(out, value, 0);
}

static writer begin_line(const ds_config *config, const char *type) {
  writer out = {config->put, CRC_START};
  out.put('$');
  put_text(&out, type);
  put_text(&out, config->tag);
  put_field(&out, config->boot);
  return out;
}

static void end_line(writer *out) {
  out->put('*');
  for (uint8_t place = 0; place < 4; place++) out->put(crc_digit(out->crc, place));
  out->put('\r');
  out->put('\n');
}

void ds_write_hello(const ds_config *config, uint64_t now_ms) {
  writer out = begin_line(config, "DSH,1,");
  put_text(&out, config->listens ? ",ack" : ",noack");
  put_text(&out, config->knows_utc ? ",utc" : ",uptime");
  put_field(&out, now_ms);
  put_text(&out, ",");
  if (config->interval_ms > 0) put_digits(&out, config->interval_ms, 0);
  for (uint8_t i = 0; i < config->channel_count; i++) {
    const ds_channel *channel = &config->channels[i];
    put_text(&out, ",");
    put_text(&out, channel->name);
    if (*channel->unit) put_text(&out, ":");
    put_text(&out, channel->unit);
  }
  end_line(&out);
}

void ds_write_sample(const ds_config *config, uint32_t seq, uint16_t held, uint64_t time_ms, const int32_t *values) {
  writer out = begin_line(config, "DSS,");
  put_field(&out, seq);
  put_field(&out, held);
  put_field(&out, time_ms);
  for (uint8_t i = 0; i < config->channel_count; i++) {
    const int32_t value = values[i];
    put_text(&out, ",");
    if (value == DS_MISSING) continue;
    if (value < 0) put_text(&out, "-");
    put_digits(&out, (uint32_t)(value < 0 ? -value : value), config->channels[i].decimals);
  }
  end_line(&out);
}

/* The skip functions return what follows, or NULL if it is not there. NULL passes through them. */
static const char *skip_text(const char *at, const char *text) {
  for (; at && *text; text++) at = *at == *text ? at + 1 : NULL;
  return at;
}

static const char *skip_field(const char *at, uint32_t *value) {
  at = skip_text(at, ",");
  if (!at || *at < '0' || *at > '9') return NULL;
  for (*value = 0; *at >= '0' && *at <= '9'; at++) {
    const uint32_t digit = (uint32_t)(*at - '0');
    if (*value > (0xFFFFFFFFu - digit) / 10) return NULL;
    *value = *value * 10 + digit;
  }
  return at;
}

bool ds_read_ack(const ds_config *config, const char *line, uint32_t *next) {
  uint32_t boot = 0, wanted = 0;
  const char *star = skip_field(skip_field(skip_text(skip_text(line, "$DSA,"), config->tag), &boot), &wanted);
  if (!star || *star != '*' || boot != config->boot) return false;
  uint16_t crc = CRC_START;
  for (const char *at = line + 1; at < star; at++) crc = crc_add(crc, *at);
  for (uint8_t place = 0; place < 4; place++) {
    if (star[1 + place] != crc_digit(crc, place)) return false;
  }
  *next = wanted;
  return true;
}

void ds_init(ds_tag *tag, const ds_config *config) { *tag = (ds_tag){.config = config, .hello_due = true}; }

uint16_t ds_held(const ds_tag *tag) { return (uint16_t)(tag->next - tag->oldest); }

static void release_before(ds_tag *tag, uint32_t seq) {
  tag->oldest = seq;
  if (tag->cursor < seq) tag->cursor = seq;
}

void ds_record(ds_tag *tag, uint64_t time_ms, const int32_t *values) {
  const ds_config *config = tag->config;
  if (ds_held(tag) == config->capacity) release_before(tag, tag->oldest + 1);
  const size_t slot = tag->next++ % config->capacity;
  config->times[slot] = time_ms;
  for (uint8_t i = 0; i < config->channel_count; i++) config->values[slot * config->channel_count + i] = values[i];
}

static void send_sample(ds_tag *tag, uint64_t now_ms) {
  const ds_config *config = tag->config;
  const uint32_t seq = tag->cursor++;
  const size_t slot = seq % config->capacity;
  if (seq == tag->oldest) tag->progress_ms = now_ms;
  const int32_t *values = &config->values[slot * config->channel_count];
  ds_write_sample(config, seq, (uint16_t)(seq - tag->oldest), config->times[slot], values);
  if (!config->listens) release_before(tag, tag->cursor);
}

bool ds_send(ds_tag *tag, uint64_t now_ms) {
  if (tag->acknowledged) tag->progress_ms = now_ms;
  tag->acknowledged = false;
  const bool all_sent = tag->cursor == tag->next;
  if (all_sent && ds_held(tag) > 0 && now_ms - tag->progress_ms >= tag->config->retry_ms) {
    tag->cursor = tag->oldest;
    tag->hello_due = true;
  }
  if (tag->hello_due || now_ms - tag->hello_ms >= HELLO_EVERY_MS) {
    ds_write_hello(tag->config, now_ms);
    tag->hello_due = false;
    tag->hello_ms = now_ms;
    return true;
  }
  if (tag->cursor == tag->next) return false;
  send_sample(tag, now_ms);
  return true;
}

void ds_receive(ds_tag *tag, char byte) {
  if (byte == '$') tag->heard_length = 0;
  if (byte != '\r' && byte != '\n') {
    if (tag->heard_length < sizeof tag->heard - 1) tag->heard[tag->heard_length++] = byte;
    return;
  }
  uint32_t next;
  tag->heard[tag->heard_length] = '\0';
  tag->heard_length = 0;
  if (!ds_read_ack(tag->config, tag->heard, &next) || next <= tag->oldest || next > tag->next) return;
  release_before(tag, next);
  tag->acknowledged = true;
}
