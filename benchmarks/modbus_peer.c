/* libmodbus as server ("serve PORT") or as the client to beat ("read PORT COUNT", which prints requests a second). */
#include <modbus/modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now_s(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static int serve(modbus_t *bus) {
  modbus_mapping_t *registers = modbus_mapping_new(0, 0, 100, 0);
  uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
  int listener = modbus_tcp_listen(bus, 1);
  puts("listening");
  fflush(stdout);
  while (modbus_tcp_accept(bus, &listener) >= 0) {
    for (int length; (length = modbus_receive(bus, request)) > 0;) modbus_reply(bus, request, length, registers);
    modbus_close(bus);
  }
  return 1;
}

static int read_registers(modbus_t *bus, int count) {
  uint16_t values[100];
  if (modbus_connect(bus) < 0) return 1;
  double start_s = now_s();
  for (int i = 0; i < count; i++)
    if (modbus_read_registers(bus, 0, 100, values) != 100) return 1;
  printf("%.0f\n", count / (now_s() - start_s));
  return 0;
}

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  modbus_t *bus = modbus_new_tcp("127.0.0.1", atoi(argv[2]));
  return strcmp(argv[1], "serve") == 0 ? serve(bus) : argc == 4 ? read_registers(bus, atoi(argv[3])) : 2;
}
