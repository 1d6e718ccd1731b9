SELECT '😀', o.id, o.totl FROM orders o
