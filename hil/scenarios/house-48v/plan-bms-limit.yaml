version: 1
name: A plan that wants to charge passes the limit stage like any other
site: house-48v
override:
  control: {dispatch: planned}
  planning: {tariff: {buy: [{hours: "00:00-00:30", price: 0.1}, {price: 0.5}]}}
duration: 4m

timeline:
  - {at: 0s, load_w: 800}
  - {at: 2m, fault: bms-limit, on: bms, percent: 10}

expect:
  - {after: 0s, within: 90s, then: battery_w < -1500}
  - {always: battery_w > -700, from: 150s}
