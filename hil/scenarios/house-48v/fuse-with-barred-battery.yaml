version: 1
name: The converters use all that the fuse allows before a barred battery gives anything
site: house-48v
seed: 2106
duration: 81s
plant: {errors: typical}
override:
  control: {period: 200ms, dispatch: dual-objective, sharing: equal}
  grid: {fuse_a: 25, other_load_w: 500}
  batteries: {storage: {capacity_kwh: 9.6}}
  devices: {pv-2: null}
  simulation: {start_soc_percent: 26}
timeline:
  - {at: 0.0s, load_w: 2111}
  - {at: 17.5s, fault: bms-alarm, on: bms, for: 54.1s}
  - {at: 48.0s, other_load_w: 3326}
