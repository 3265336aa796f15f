// Stands in for the Arduino core and the sketch's libraries: a minute passes, with a dive from 20 s to 40 s.
#include <math.h>
#include <stdint.h>
#include <stdio.h>

static uint32_t clockMs;
static uint32_t millis() { return clockMs; }
static void delay(uint32_t ms) { clockMs += ms; }

static struct {
  void begin(long) {}
  void write(char byte) { putchar(byte); }
  void println(const char *text) { puts(text); }
  int available() { return 0; }
  int read() { return -1; }
} Serial;

static struct {
  void begin() {}
} Wire;

static struct {
  void get(int, uint32_t &value) { value = 4; }
  void put(int, uint32_t) {}
} EEPROM;

struct MS5837 {
  enum { MS5837_30BA };
  bool init() { return true; }
  void setModel(int) {}
  void read() {}
  float pressure() { return clockMs >= 20000 && clockMs < 40000 ? 2018.4f : 1013.2f; }
  float temperature() { return 8.25f; }
};

void setup();
void loop();

int main() {
  for (setup(); clockMs < 60000; delay(10)) loop();
}
