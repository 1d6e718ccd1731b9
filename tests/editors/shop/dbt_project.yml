name: shop
vars:
  first_day: "2025-01-01"
