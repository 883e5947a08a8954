version: 1
name: Noise does not hand the bus to and fro when PV and load are equal
site: house
override: {simulation: {start_soc_percent: 90}}
plant:
  devices:
    grid-main: &noisy {current: {noise_percent: 0.5}}
    grid-aux: *noisy
    battery: *noisy
    pv: *noisy
duration: 10m
timeline:
  - {at: 0s, load_w: 1500, pv_w: 1500}
expect:
  - {always: state is running, from: 5s}
