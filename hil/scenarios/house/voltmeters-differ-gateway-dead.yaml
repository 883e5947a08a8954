version: 1
name: Two grid converters whose voltmeters differ do not feed each other when the gateway is dead
site: house
plant:
  devices:
    grid-main: {voltage: {gain_percent: 0.5}}
    grid-aux: {voltage: {gain_percent: -0.5}}
duration: 3m
timeline:
  - {at: 0s, load_w: 300, pv_w: 0}
  - {at: 30s, fault: kill}
expect:
  - {always: grid-main.mode is voltage, from: 40s}
  - {always: grid-aux.mode is voltage, from: 40s}
  - {always: grid-main.power_w > -50, from: 40s}
  - {always: grid-aux.power_w > -50, from: 40s}
