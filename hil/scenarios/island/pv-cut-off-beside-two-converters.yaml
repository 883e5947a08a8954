version: 1
name: One false voltmeter among three does not accuse the two true ones
site: island
seed: 6707
duration: 78s
plant: {errors: typical}
override:
  control: {period: 100ms}
  devices: {pv: {rating_w: 5000}, converter-3: null, bms-3: null}
  droop: {restoration_time: 1m, law: adaptive-p-v}
  batteries: {battery-3: null}
  bus: {largest_load_step_w: 5000}
  simulation: {start_soc_percent: 55}
timeline:
  - {at: 0.0s, pv_w: 1156}
  - {at: 49.7s, fault: open-cable, on: pv, for: 24.8s}
