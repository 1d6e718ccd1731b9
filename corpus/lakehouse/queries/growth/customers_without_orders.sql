SELECT c.email, c.segment
FROM crm.public.customers AS c
WHERE c.signed_up_on >= DATE '2025-01-01'
  AND c.customer_id NOT IN (
      SELECT o.customer_id FROM orders AS o WHERE o.placed_at >= TIMESTAMP '2025-01-01 00:00:00'
  );
