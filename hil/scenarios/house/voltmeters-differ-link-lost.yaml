version: 1
name: The battery does not feed the grid through a silent converter whose voltmeter differs
site: house
plant:
  devices:
    battery: {voltage: {gain_percent: -0.5}}
    grid-main: {voltage: {gain_percent: 0.5}}
duration: 3m
timeline:
  - {at: 0s, load_w: 300, pv_w: 0}
  - {at: 30s, fault: unplug, on: grid-main}
expect:
  - {always: grid-main.power_w > -50, from: 30s}
  - {always: battery.power_w in -50..350, from: 30s}
