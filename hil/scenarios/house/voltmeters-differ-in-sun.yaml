version: 1
name: No PV is lost because its voltmeter reads higher than the holder's
site: house
plant:
  devices:
    pv: {voltage: {gain_percent: 1}}
    battery: {voltage: {gain_percent: -1}}
duration: 2m
timeline:
  - {at: 0s, load_w: 300, pv_w: 3600}
expect:
  - {always: pv_w > 3505, from: 20s}
