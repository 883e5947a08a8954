# A Victron GX in ESS mode 3 (external control), with one phase of inverter and its CAN battery. It serves as `pcs-module` and as `bms`.
# The setpoint acts at the AC input, so loads on the AC output also draw on the battery. An unavailable value reads as 0.
version: 1
name: victron-gx
protocol: modbus
role: pcs-module
unit: 100
settings:
  inverter_unit: 227    # Cerbo GX; 228 on a MultiPlus-II GX, 242 on a Venus GX, 246 on a CCGX
  battery_unit: 225
# Documented as 60 s, and seen as 10 s. It then drops to pass-through.
own_timeout: 10s
groups:
  control: {every: 500ms, expires: 3s}
  slow: {every: 5s}
points:
  active_power_w:      {unit: $inverter_unit, address: 12, type: s16, scale: 10, sign: reversed}
  ac_output_w:         {unit: $inverter_unit, address: 23, type: s16, scale: 10, group: slow}
  state:               {unit: $inverter_unit, address: 31, type: u16, codes: {off: 0, standby: [1, 8], fault: 2, running: [3, 4, 5, 6, 7, 9, 10, 11, 244, 252]}}
  grid_l1_w:           {address: 820, type: s16, group: slow}
  grid_l2_w:           {address: 821, type: s16, group: slow}
  grid_l3_w:           {address: 822, type: s16, group: slow}
  voltage_v:           {address: 840, type: u16, scale: 0.1, unavailable: 0}
  current_a:           {address: 841, type: s16, scale: 0.1, sign: reversed}
  dc_power_w:          {address: 842, type: s16, sign: reversed}
  soc_percent:         {address: 843, type: u16, max: 100}
  pv_power_w:          {address: 850, type: u16, group: slow}
  ess_mode:            {address: 2902, type: u16, group: slow}
  battery_temperature_c: {unit: $battery_unit, address: 262, type: s16, scale: 0.1, group: slow, optional: true}
  charge_voltage_v:    {unit: $battery_unit, address: 305, type: u16, scale: 0.1, unavailable: 0}
  discharge_voltage_v: {unit: $battery_unit, address: 306, type: u16, scale: 0.1, unavailable: 0}
  charge_limit_a:      {unit: $battery_unit, address: 307, type: u16, scale: 0.1}
  discharge_limit_a:   {unit: $battery_unit, address: 308, type: u16, scale: 0.1}
requires:
  ess_mode: {value: 3, remedy: "it is not under external control; on the GX, set ESS mode to External control"}
identify:
  ess_mode: {min: 1, max: 3}
  voltage_v: {min: 10, max: 70}
commands:
  power_w: {unit: $inverter_unit, address: 37, type: s16, sign: reversed}
