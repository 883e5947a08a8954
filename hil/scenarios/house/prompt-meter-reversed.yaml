version: 1
name: A reversed meter that shows each step at once is noticed
site: house
seed: 2630
duration: 81s
plant: {errors: typical}
override:
  control: {period: 500ms, dispatch: self-consumption, sharing: optimal}
  grid: {fuse_a: 16, other_load_w: 1000, export_limit_w: 500}
  devices: {grid-main: {rating_w: 6000}, grid-aux: {rating_w: 1663}, pv: {rating_w: 6000}, battery: null, bms: null}
  batteries: null
  planning: null
timeline:
  - {at: 9.0s, pv_w: 5765}
  - {at: 22.5s, fault: reverse, on: meter, for: 61.6s}
