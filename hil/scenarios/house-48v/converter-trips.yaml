version: 1
name: A tripped converter's share moves to the others, within their ratings
site: house-48v
override: {simulation: {start_soc_percent: 14}}
duration: 90s

timeline:
  - {at: 0s, load_w: 2000}
  - {at: 20s, load_w: 4000}
  - {at: 40s, fault: trip, on: grid-1}

expect:
  - {after: 40s, within: 6s, then: grid-3.power_w > 1000}
  - {at_end: storage.current_a in -2..2}
