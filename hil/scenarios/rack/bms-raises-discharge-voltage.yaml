version: 1
name: The rack keeps a cut-off voltage that the BMS raises under a high current limit
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 35000}}
duration: 3m
timeline:
  - {at: 0s, load_w: 40000, pv_w: 0}
  - {at: 30s, fault: bms-discharge-voltage, on: bms, volts: 352}
expect:
  - {always: storage.current_a > 90, from: 20s, until: 30s}
  - {always: storage.voltage_v in 351.8..354, from: 40s}
