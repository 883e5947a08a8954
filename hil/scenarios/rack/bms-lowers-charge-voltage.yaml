version: 1
name: The rack keeps a charge voltage that the BMS lowers under a high current limit
site: rack
override: {rack: {dispatch: fixed, setpoint_w: -7000}, simulation: {start_soc_percent: 70}}
duration: 10m
timeline:
  - {at: 0s, load_w: 20000, pv_w: 0}
  - {at: 30s, fault: bms-charge-voltage, on: bms, volts: 358}
expect:
  - {always: storage.current_a < -18, from: 20s, until: 30s}
  - {always: storage.voltage_v in 357.3..358.2, from: 40s}
