ALTER TABLE orders
  ADD COLUMN IF NOT EXISTS tags text[] NOT NULL DEFAULT '{}',
  ADD COLUMN shipping numeric(6, 2) NOT NULL DEFAULT 4.5 CHECK (shipping >= 0),
  ADD CONSTRAINT orders_customer_fkey FOREIGN KEY (customer_id) REFERENCES customers (id) ON DELETE CASCADE;

CREATE OR REPLACE VIEW order_totals AS
SELECT o.id, o.customer_id, o.placed_at, o.shipping + sum((item->>'price')::numeric * (item->>'qty')::int) AS total
FROM orders o CROSS JOIN LATERAL jsonb_array_elements(o.items) AS item
GROUP BY o.id;
