# Eastron SDM630, a three-phase meter. Its factory settings are 9600 8N1, unit 1. Import is positive.
version: 1
name: eastron-sdm630
protocol: modbus
role: meter
modbus:
  table: input
  max_registers: 80
  pause: 60ms
  readable:
    - {from: 0x0000, to: 0x004F}
groups:
  control: {every: 500ms, expires: 3s}
  slow: {every: 5s}
points:
  active_power_w: {address: 0x0034, type: f32, min: -10000000, max: 10000000}
  voltage_v:      {address: 0x0000, type: f32, min: 0, max: 1000, group: slow}
  voltage_l2_v:   {address: 0x0002, type: f32, min: 0, max: 1000, group: slow}
  voltage_l3_v:   {address: 0x0004, type: f32, min: 0, max: 1000, group: slow}
  current_a:      {address: 0x0006, type: f32, min: -10000, max: 10000, group: slow}
  current_l2_a:   {address: 0x0008, type: f32, min: -10000, max: 10000, group: slow}
  current_l3_a:   {address: 0x000A, type: f32, min: -10000, max: 10000, group: slow}
  power_l1_w:     {address: 0x000C, type: f32, min: -10000000, max: 10000000, group: slow}
  power_l2_w:     {address: 0x000E, type: f32, min: -10000000, max: 10000000, group: slow}
  power_l3_w:     {address: 0x0010, type: f32, min: -10000000, max: 10000000, group: slow}
  voltage_l1_l2_v: {address: 0x00C8, type: f32, min: 0, max: 1000, group: slow}
  frequency_hz:   {address: 0x0046, type: f32, min: 0, max: 70, group: slow}
  import_kwh:     {address: 0x0048, type: f32, min: 0, max: 100000000, group: slow}
  export_kwh:     {address: 0x004A, type: f32, min: 0, max: 100000000, group: slow}
identify:
  voltage_v: {min: 0, max: 300}
  voltage_l1_l2_v: {min: 100, max: 520}
  frequency_hz: {min: 45, max: 65}
