version: 1
name: Noise around zero demand does not turn the grid's power to and fro
site: house
seed: 2280
duration: 290s
plant: {errors: typical}
override:
  control: {period: 100ms, dispatch: dual-objective, sharing: optimal}
  grid: {fuse_a: 8, other_load_w: 1000}
  devices: {grid-main: {rating_w: 9422}, grid-aux: null, pv: {rating_w: 3680}, battery: {rating_w: 3000}}
  simulation: {start_soc_percent: 45}
timeline:
  - {at: 26.0s, orders: {stop_dispatch: true}}
  - {at: 153.3s, load_w: 3127}
  - {at: 239.6s, pv_w: 3211}
  - {at: 265.6s, orders: {setpoint_w: -853}}
  - {at: 266.8s, orders: {}}
