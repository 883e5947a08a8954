version: 1
name: A reversed BMS is noticed by its voltage while no converter runs
site: house-48v
seed: 2841
duration: 74s
plant: {errors: typical}
override:
  control: {period: 250ms, dispatch: dual-objective, sharing: equal}
  grid: {fuse_a: 32, other_load_w: 500}
  batteries: {storage: {capacity_kwh: 4.8}}
  devices: {pv-1: null, pv-2: null}
  simulation: {start_soc_percent: 13}
timeline:
  - {at: 31.8s, fault: reverse, on: bms, for: 79.1s}
  - {at: 37.7s, load_w: 2112}
