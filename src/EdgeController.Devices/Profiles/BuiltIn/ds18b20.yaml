# A 1-Wire thermometer, through the kernel's w1-therm driver. One conversion takes up to 750 ms.
version: 1
name: ds18b20
protocol: ds18b20
groups:
  control: {every: 2s, expires: 15s}
points:
  temperature_c: {min: -55, max: 125}
