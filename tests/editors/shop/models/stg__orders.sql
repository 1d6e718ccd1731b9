select order_id, customer_id, status, total, placed_on from orders
