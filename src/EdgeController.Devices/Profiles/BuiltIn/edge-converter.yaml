# Our own map for grid, battery and PV converters. docs/edge-converter.md specifies it for firmware authors.
version: 1
name: edge-converter
protocol: modbus
role: grid-converter
modbus:
  table: input
groups:
  control: {every: cycle}
  identity: {every: 1m}
points:
  state:             {address: 0, type: u16}
  mode:              {address: 1, type: u16}
  faults:            {address: 2, type: u16}
  in_fallback:       {address: 3, type: u16, max: 1}
  active_power_w:    {address: 4, type: s32, unavailable: 0x80000000, min: -2000000, max: 2000000}
  voltage_v:         {address: 6, type: s32, scale: 0.001, unavailable: 0x80000000, min: -5, max: 2000}
  current_a:         {address: 8, type: s32, scale: 0.001, unavailable: 0x80000000}
  source_capacity_w: {address: 10, type: u32, unavailable: 0xFFFFFFFF}
  sink_capacity_w:   {address: 12, type: u32, unavailable: 0xFFFFFFFF}
  temperature_c:     {address: 14, type: s16, scale: 0.1, unavailable: 0x8000, min: -60, max: 250}
  map_version:       {address: 100, type: u16, group: identity}
  rating_w:          {address: 101, type: u32, group: identity}
  manufacturer:      {address: 103, type: text, length: 16, group: identity}
  model:             {address: 111, type: text, length: 16, group: identity}
identify:
  map_version: {min: 1, max: 1}
  state: {}
  mode: {}
  rating_w: {min: 50, max: 1000000}
commands:
  mode:                       {address: 0, type: u16}
  fallback_mode:              {address: 1, type: u16}
  timeout_s:                  {address: 2, type: u32, scale: 0.001}
  power_w:                    {address: 4, type: s32}
  voltage_v:                  {address: 6, type: u32, scale: 0.001}
  droop_ohm:                  {address: 8, type: u32, scale: 0.000001, min: 0.000001}
  source_limit_w:             {address: 10, type: u32}
  sink_limit_w:               {address: 12, type: u32}
  charge_limit_a:             {address: 14, type: u32, scale: 0.001}
  discharge_limit_a:          {address: 16, type: u32, scale: 0.001}
  band_low_v:                 {address: 18, type: u32, scale: 0.001}
  band_high_v:                {address: 20, type: u32, scale: 0.001}
  battery_min_v:              {address: 22, type: u32, scale: 0.001}
  battery_max_v:              {address: 24, type: u32, scale: 0.001}
  fallback_power_w:           {address: 26, type: s32}
  fallback_voltage_v:         {address: 28, type: u32, scale: 0.001}
  fallback_droop_ohm:         {address: 30, type: u32, scale: 0.000001, min: 0.000001}
  fallback_source_limit_w:    {address: 32, type: u32}
  fallback_sink_limit_w:      {address: 34, type: u32}
  fallback_charge_limit_a:    {address: 36, type: u32, scale: 0.001}
  fallback_discharge_limit_a: {address: 38, type: u32, scale: 0.001}
