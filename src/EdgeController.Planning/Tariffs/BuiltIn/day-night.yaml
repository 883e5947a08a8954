# An invented time-of-use tariff. Prices are for a kWh. docs/tariffs.md lists every key.
version: 1
name: invented day and night tariff
currency: EUR
# zone: Europe/Berlin           # by default the site's
holidays: [01-01, 12-25]

buy:                            # the first row that fits counts
  - {hours: 23:00-06:00, price: 0.14}
  - {days: mon-fri, hours: 17:00-21:00, price: 0.40}
  - {price: 0.26}
sell: 0.08

# Dynamic prices come from a file, which is read again whenever it changes:
# buy: {file: prices.csv, column: price, per: MWh, factor: 1.19, add: 0.12}
