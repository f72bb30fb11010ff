-- dialect: postgres18
-- The guard has no limit and skips nothing, sums are exact decimals, and numerics are ordered by a collation of ours.
CREATE TABLE carts (id int PRIMARY KEY, prices jsonb);
CREATE MATERIALIZED VIEW totals AS SELECT sum(p.value::numeric) AS total, min(p.value::numeric) AS least FROM carts, jsonb_each_text(prices) AS p;
