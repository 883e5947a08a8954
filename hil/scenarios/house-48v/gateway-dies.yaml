version: 1
name: With no gateway and no timeout, the voltage setpoints protect the battery
site: house-48v
override: {simulation: {start_soc_percent: 14}}
duration: 40m

timeline:
  - {at: 0s, load_w: 2000}
  - {at: 30s, fault: kill}
  - {at: 35s, load_w: 0}

expect:
  - {always: bus_v < 54.2}
