# South Korea's industrial tariff, high voltage A, option II, as of 2021: a dated example, not today's prices.
# From Kim et al. (2021), Tables 1 to 5. Its Table 2 lacks the winter prices; those are from a secondary source.
version: 1
name: Korean industrial tariff of 2021
currency: KRW
# zone: Asia/Seoul              # by default the site's
holidays: [01-01, 03-01, 05-05, 06-06, 08-15, 10-03, 10-09, 12-25]   # add the lunar ones by date, like 2021-09-21

demand_charge_per_kw: 8320      # a month

buy:                            # the first row that fits counts
  - {months: nov-feb, hours: 23:00-09:00, price: 63.1, period: off-peak}
  - {months: nov-feb, hours: [10:00-12:00, 17:00-20:00, 22:00-23:00], price: 166.7, period: peak}
  - {months: nov-feb, price: 109.2}
  - {hours: 23:00-09:00, price: 56.1, period: off-peak}
  - {months: jun-aug, hours: [10:00-12:00, 13:00-17:00], price: 191.1, period: peak}
  - {months: jun-aug, price: 109.0}
  - {hours: [10:00-12:00, 13:00-17:00], price: 109.3, period: peak}
  - {price: 78.6}
sell: 0

storage_discount:
  scheme: korea-2021            # until March 2026; or korea-2017, which ended in 2020; or none
  contract_kw: 100              # korea-2017 pays by the battery's kWh over this

certificates:
  weight: 4                     # for storage on solar: 5 until June 2020, then 4 until the year's end
  price: 0                      # a weighted kWh; the paper gives none
