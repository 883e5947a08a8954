# Texas Instruments ADS1115 on I2C: one single-ended input of 0 to 4.096 V, times `scale` plus `offset`. `unit` is its address.
version: 1
name: ads1115
protocol: ads1115
unit: 0x48
settings:
  channel: 0
  point: voltage_v      # or current_a, for a current transducer
  scale: 1
  offset: 0
channel: $channel
groups:
  control: {every: 1s}
points:
  input: {name: $point, scale: $scale, offset: $offset}
