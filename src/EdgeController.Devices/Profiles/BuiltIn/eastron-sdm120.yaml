# Eastron SDM120, a single-phase meter; the SDM230 has the same addresses. Its factory settings are 2400 8N1, unit 1.
# Whether it answers across gaps is unconfirmed, so no request crosses one.
version: 1
name: eastron-sdm120
protocol: modbus
role: meter
modbus:
  table: input
  max_registers: 80
  pause: 60ms
groups:
  control: {every: 500ms, expires: 3s}
  slow: {every: 5s}
points:
  active_power_w: {address: 0x000C, type: f32, min: -100000, max: 100000}
  voltage_v:      {address: 0x0000, type: f32, min: 0, max: 1000, group: slow}
  current_a:      {address: 0x0006, type: f32, min: -1000, max: 1000, group: slow}
  frequency_hz:   {address: 0x0046, type: f32, min: 0, max: 70, group: slow}
  import_kwh:     {address: 0x0048, type: f32, min: 0, max: 100000000, group: slow}
  export_kwh:     {address: 0x004A, type: f32, min: 0, max: 100000000, group: slow}
identify:
  voltage_v: {min: 80, max: 300}
  frequency_hz: {min: 45, max: 65}
