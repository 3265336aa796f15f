// A tag with a Blue Robotics Bar30 and a transparent radio on Serial. It samples once a second,
// keeps quiet under water, and sends each dive on surfacing. Needs the "BlueRobotics MS5837" library.
#include <EEPROM.h>
#include <MS5837.h>
#include <Wire.h>
#include <divestream.h>

const uint32_t INTERVAL_MS = 1000;
// 16 bytes a sample, sized for 2 kB of RAM. Raise it to cover your longest dive, or the start of that dive is lost.
const uint16_t CAPACITY = 60;
// About 0.5 m down. A wet switch on the antenna is better, if you have one.
const float SUBMERGED_MBAR = 1065;
const int BOOT_ADDRESS = 0;

const ds_channel CHANNELS[] = {{"pressure_abs", "mbar", 1}, {"temperature", "C", 2}};
const uint8_t CHANNEL_COUNT = sizeof CHANNELS / sizeof CHANNELS[0];

MS5837 sensor;
uint64_t times[CAPACITY];
int32_t values[CAPACITY * CHANNEL_COUNT];
ds_config config;
ds_tag tag;
uint64_t nextSampleMs;
bool submerged = false;

void putByte(char byte) { Serial.write(byte); }

// millis() wraps after 49 days, which is less than a season.
uint64_t uptimeMs() {
  static uint64_t total = 0;
  total += (uint32_t)(millis() - (uint32_t)total);
  return total;
}

uint32_t countBoot() {
  uint32_t boot;
  EEPROM.get(BOOT_ADDRESS, boot);
  EEPROM.put(BOOT_ADDRESS, ++boot);  // On an ESP32, add EEPROM.begin(4) before and EEPROM.commit() after.
  return boot;
}

void setup() {
  Serial.begin(9600);
  Wire.begin();
  while (!sensor.init()) {
    Serial.println("# no pressure sensor");
    delay(5000);
  }
  sensor.setModel(MS5837::MS5837_30BA);

  config.tag = "seal-07";
  config.boot = countBoot();
  config.listens = true;
  config.knows_utc = false;
  config.interval_ms = INTERVAL_MS;
  config.retry_ms = 8000;
  config.channels = CHANNELS;
  config.channel_count = CHANNEL_COUNT;
  config.capacity = CAPACITY;
  config.times = times;
  config.values = values;
  config.put = putByte;
  ds_init(&tag, &config);
  nextSampleMs = uptimeMs();
}

void loop() {
  if (uptimeMs() >= nextSampleMs) {
    sensor.read();
    const int32_t sample[CHANNEL_COUNT] = {(int32_t)lround(sensor.pressure() * 10),
                                           (int32_t)lround(sensor.temperature() * 100)};
    ds_record(&tag, nextSampleMs, sample);
    submerged = sensor.pressure() > SUBMERGED_MBAR;
    nextSampleMs += INTERVAL_MS;
  }
  while (Serial.available()) ds_receive(&tag, (char)Serial.read());
  if (!submerged) ds_send(&tag, uptimeMs());
}
