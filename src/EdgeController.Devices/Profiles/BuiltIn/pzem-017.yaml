# Peacefair PZEM-017, a DC meter for up to 300 V, at 9600 8N2. It measures one direction only.
version: 1
name: pzem-017
protocol: modbus
modbus:
  table: input
  word_order: low-first
groups:
  control: {every: 1s}
points:
  voltage_v:          {address: 0, type: u16, scale: 0.01, max: 310}
  current_a:          {address: 1, type: u16, scale: 0.01, max: 310}
  active_power_w:     {address: 2, type: u32, scale: 0.1, max: 100000}
  import_kwh:         {address: 4, type: u32, scale: 0.001, max: 100000}
  high_voltage_alarm: {address: 6, type: u16, equals: 0xFFFF}
  low_voltage_alarm:  {address: 7, type: u16, equals: 0xFFFF}
identify:
  voltage_v: {min: 0.05, max: 300}
  active_power_w: {}
  import_kwh: {}
