# Texas Instruments INA219 on I2C: a bus of up to 26 V, and up to 320 mV across a shunt. `unit` is its address.
version: 1
name: ina219
protocol: ina219
unit: 0x40
settings:
  amps_per_volt: 10     # 1 / the shunt's resistance
  current_sign: as-is
groups:
  control: {every: 1s}
points:
  voltage_v: {max: 26}
  current_a: {scale: $amps_per_volt, sign: $current_sign}
