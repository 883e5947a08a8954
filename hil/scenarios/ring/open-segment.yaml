version: 1
name: An open segment is named, and no load notices
site: ring
duration: 60s

timeline:
  - {at: 0s, load_w: 600}
  - {at: 20s, fault: open-cable, on: "source-1:load-1", for: 15s}

expect:
  - {after: 20s, within: 7s, then: log has source-1 to load-1 is open}
  - {always: load_w > 599, from: 1s}
  - {at_end: state is running}
