# What `edgectl study voltage` builds a house from. Edit a copy, and give it with --catalogue.
# Prices in USD, counts, wiring resistances and the DC scales are those of Habibi et al. (2021), Tables 1 to 4.
# The paper's efficiency curves are not available: every `loss` and `rating_w` here is OUR ASSUMPTION, as are the
# shares, the battery's floor and rate, and the circuits' lengths. Replace them from the datasheets of what you would buy.
version: 1

# dc_scale: what the DC appliance takes of the AC one's power. converted_percent: how much of that passes the category's converter.
loads:
  hvac: {share_percent: 40, dc_scale: 0.67}
  equipment: {share_percent: 25, dc_scale: 0.898, converted_percent: 22.7}    # the refrigerator, 30.6 % of it, takes two thirds
  water: {share_percent: 25, dc_scale: 1}
  lighting: {share_percent: 10, dc_scale: 0.65}

battery: {capacity_kwh: 24, round_trip_loss_percent: 19, min_soc_percent: 20, c_rate: 0.2, block_v: 12, block_ah: 100, block_ohm: 0.005}

# For sizing wires and breakers. The length is one way. The battery's power follows from its c_rate.
circuits:
  kitchen: {power_w: 3840, length_m: 8, count: 4}
  room-1: {power_w: 1440, length_m: 12}
  room-2: {power_w: 1440, length_m: 14}
  living-room: {power_w: 1920, length_m: 9}
  bathroom: {power_w: 2880, length_m: 10}
  hvac: {power_w: 1400, length_m: 9.4}
  water-heater: {power_w: 4000, length_m: 10.2}
  battery: {length_m: 2}
  main: {power_w: 6000, length_m: 2}

# Copper at 75 C, after the US National Electrical Code. Your own code has the last word.
wires:
  AWG 12: {mm2: 3.31, max_a: 20}
  AWG 10: {mm2: 5.26, max_a: 30}
  AWG 8: {mm2: 8.37, max_a: 50}
  AWG 6: {mm2: 13.3, max_a: 65}
  AWG 4: {mm2: 21.2, max_a: 85}
  AWG 2: {mm2: 33.6, max_a: 115}
  AWG 1/0: {mm2: 53.5, max_a: 150}
  AWG 2/0: {mm2: 67.4, max_a: 175}
  AWG 4/0: {mm2: 107.2, max_a: 230}
breaker_ratings_a: [15, 20, 25, 30, 40, 50, 60, 70, 80, 100, 125, 150, 175, 200, 225, 250, 300, 350, 400, 500, 600]

# Converters are named grid, pv, or after a load. Each unit loses rating*a + b*|p| + c*p^2/rating, and as few run as will do.
voltages:
  24:
    converters:
      grid: {price: 652.93, count: 2, rating_w: 3000, loss: {a: 0.0035, b: 0.045, c: 0.03}}
      pv: {price: 249.99, count: 2, rating_w: 1575, loss: {a: 0.003, b: 0.025, c: 0.02}}
      hvac: {price: 232.3, count: 5, rating_w: 600, loss: {a: 0.008, b: 0.06, c: 0.02}}
      lighting: {price: 3.15, count: 9, rating_w: 20, loss: {a: 0.005, b: 0.04, c: 0.01}}
    wiring_milliohm: {hvac: 5.961, lighting: 16.641, equipment: 57.063, water: 0.327, pv: 26.436}
    wire_price: 669.65
    breaker_prices: {kitchen: 813.65, room-1: 166.53, room-2: 166.53, living-room: 196.82, hvac: 166.53, water-heater: 1379.78, bathroom: 627.66, battery: 427.01, main: 2671.64}
  48:
    converters:
      grid: {price: 652.93, count: 2, rating_w: 3000, loss: {a: 0.0035, b: 0.04, c: 0.025}}
      pv: {price: 249.99, count: 2, rating_w: 1575, loss: {a: 0.003, b: 0.012, c: 0.01}}
      lighting: {price: 11.41, count: 9, rating_w: 20, loss: {a: 0.005, b: 0.04, c: 0.01}}
      equipment: {price: 174.52, count: 1, rating_w: 150, loss: {a: 0.01, b: 0.08, c: 0.02}}
    wiring_milliohm: {hvac: 15.071, lighting: 16.641, equipment: 57.063, water: 5.212, pv: 26.436}
    wire_price: 517.49
    breaker_prices: {kitchen: 196.82, room-1: 133.64, room-2: 133.64, living-room: 134.77, hvac: 133.64, water-heater: 252.68, bathroom: 166.53, battery: 252.68, main: 1499.59}
  60:
    converters:
      grid: {price: 761.27, count: 2, rating_w: 3000, loss: {a: 0.003, b: 0.025, c: 0.02}}
      pv: {price: 1009.95, count: 1, rating_w: 3200, loss: {a: 0.002, b: 0.012, c: 0.01}}
      lighting: {price: 4.39, count: 9, rating_w: 20, loss: {a: 0.005, b: 0.04, c: 0.01}}
      equipment: {price: 150, count: 1, rating_w: 150, loss: {a: 0.01, b: 0.08, c: 0.02}}
    wiring_milliohm: {hvac: 23.959, lighting: 16.641, equipment: 57.063, water: 10.458, pv: 26.436}
    wire_price: 432.91
    breaker_prices: {kitchen: 166.53, room-1: 133.12, room-2: 133.12, living-room: 133.64, hvac: 133.12, water-heater: 196.82, bathroom: 157.91, battery: 196.82, main: 1272.97}
  120:
    converters:
      grid: {price: 422.25, count: 6, rating_w: 1000, loss: {a: 0.004, b: 0.025, c: 0.02}}
      pv: {price: 809, count: 1, rating_w: 3600, loss: {a: 0.002, b: 0.012, c: 0.01}}
      hvac: {price: 191.52, count: 5, rating_w: 480, loss: {a: 0.008, b: 0.055, c: 0.02}}
      lighting: {price: 22.43, count: 9, rating_w: 30, loss: {a: 0.02, b: 0.12, c: 0.02}}
      equipment: {price: 150, count: 1, rating_w: 150, loss: {a: 0.01, b: 0.08, c: 0.02}}
    wiring_milliohm: {hvac: 23.959, lighting: 16.641, equipment: 57.063, water: 26.436, pv: 26.436}
    wire_price: 353.93
    breaker_prices: {kitchen: 133.64, room-1: 131.55, room-2: 131.55, living-room: 130.52, hvac: 130.52, water-heater: 134.77, bathroom: 133.12, battery: 135.21, main: 738.22}
