CREATE TABLE customers (
  id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  email   varchar(80) NOT NULL UNIQUE,
  profile jsonb NOT NULL DEFAULT '{}'::jsonb,
  joined  timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE orders (
  id          serial PRIMARY KEY,
  customer_id bigint NOT NULL,
  placed_at   timestamp(3) with time zone NOT NULL,
  items       jsonb NOT NULL CHECK (jsonb_typeof(items) = 'array')
);

CREATE INDEX ON orders USING btree (placed_at);
