# An invented flat tariff. Prices are for a kWh. docs/tariffs.md lists every key.
version: 1
name: invented flat tariff
currency: EUR
buy: 0.25
sell: 0.08
