SELECT e.experiment, v.device.os, approx_distinct(v.visitor_id) AS visitors
FROM hive.web.page_views AS v
CROSS JOIN UNNEST(v.experiments) AS e (experiment)
WHERE v.view_date BETWEEN DATE '2025-03-01' AND DATE '2025-03-07'
  AND v.country IN ('DE', 'FR')
GROUP BY e.experiment, v.device.os;
