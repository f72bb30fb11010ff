// node client.mjs PEER PACKAGES DOCUMENTS loads a file of JSON Lines into the table docs. Then, like
// tests/bench/host/host.c, it answers each line of SQL with the nanoseconds taken and the row.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { createInterface } from "node:readline";

const [name, packages, file] = process.argv.slice(2);
const require = createRequire(resolve(packages) + "/");
const documents = readFileSync(file, "utf8").trimEnd().split("\n");

// Each sets itself to one thread, and returns a function from SQL to rows.
const peers = {
  async PostgreSQL() {
    const client = new (require("pg").Client)(process.env.POSTGRES_URL);
    await client.connect();
    await client.query("SET max_parallel_workers_per_gather = 0; SET jit = off; SET temp_buffers = '1GB'");
    await client.query("CREATE TEMP TABLE docs (doc jsonb); ALTER TABLE docs ALTER doc SET STORAGE EXTERNAL"); // uncompressed
    await client.query("INSERT INTO docs SELECT unnest($1::jsonb[])", [documents]);
    return async (text) => (await client.query({ text, rowMode: "array" })).rows;
  },
  async MariaDB() {
    const client = await require("mariadb").createConnection({ socketPath: process.env.MARIADB_SOCKET, user: "root", database: "test", rowsAsArray: true });
    await client.query("CREATE TABLE docs (doc JSON)");
    await client.batch("INSERT INTO docs VALUES (?)", documents.map((doc) => [doc]));
    return (text) => client.query(text);
  },
  async DuckDB() {
    const instance = await require("@duckdb/node-api").DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" });
    const client = await instance.connect();
    await client.run("CREATE TABLE docs AS SELECT json AS doc FROM read_ndjson_objects($1)", [file]);
    return async (text) => (await client.runAndReadAll(text)).getRows();
  },
};

const ask = await peers[name]();
for await (const line of createInterface({ input: process.stdin })) {
  const start = process.hrtime.bigint();
  const [row = []] = await ask(line);
  console.log(`${process.hrtime.bigint() - start} ${row.join(" ")}`);
}
process.exit(0);
