import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const PROGRAM = ["/usr/sbin/clickhouse-server", "/usr/bin/clickhouse-server"].find(existsSync);

/** In CI the tests run, and so fail, even without the server. */
export const skipClickHouse = !PROGRAM && !process.env.CI;

export const READER = { user: "reader", password: "open sesame" };

const user = (name, password) =>
  `<${name}><password>${password}</password><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota></${name}>`;

const configuration = (folder, port) => `<yandex>
  <logger><level>error</level><console>1</console></logger>
  <listen_host>127.0.0.1</listen_host>
  <http_port>${port}</http_port>
  <path>${folder}/data/</path>
  <timezone>UTC</timezone>
  <mark_cache_size>67108864</mark_cache_size>
  <profiles><default><max_threads>2</max_threads></default></profiles>
  <quotas><default/></quotas>
  <users>${user("default", "")}${user(READER.user, READER.password)}</users>
</yandex>`;

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function shardIn(folder) {
  let child: ReturnType<typeof spawn>;
  let log = "";
  const kill = () => child.kill("SIGKILL");
  const shard = {
    port: 0,
    pid: () => child.pid,
    async ask(sql) {
      const options = {
        method: "POST",
        body: sql,
        headers: { connection: "close" },
        signal: AbortSignal.timeout(60_000),
      };
      return (await (await fetch(`http://127.0.0.1:${shard.port}/`, options)).text()).trim();
    },
    /** On another port if it must, since anything may take a free one first. */
    async start(attempts = 5) {
      if (!PROGRAM) throw new Error("clickhouse-server is not installed, and CI may not skip its tests.");
      shard.port = await freePort();
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "config.xml"), configuration(folder, shard.port));
      child = spawn(PROGRAM, [`--config-file=${join(folder, "config.xml")}`], { cwd: folder });
      for (const output of [child.stdout, child.stderr])
        output.on("data", (chunk) => (log = (log + chunk).slice(-2000)));
      process.once("exit", kill);
      while (child.exitCode === null && child.signalCode === null) {
        const isUp = (await shard.ask("SELECT 1").catch(() => "")) === "1";
        if (isUp && child.exitCode === null && existsSync(join(folder, "data", "status"))) return;
        await sleep(100);
      }
      if (attempts === 1) throw new Error(`ClickHouse did not start: ${log}`);
      await shard.start(attempts - 1);
    },
    async stop() {
      process.off("exit", kill);
      if (child && child.exitCode === null && child.signalCode === null && kill()) await once(child, "exit");
    },
  };
  return shard;
}

/** Real servers on loopback, with their data in a temporary folder. */
export async function startShards(count = 2) {
  const folder = mkdtempSync(join(tmpdir(), "olim-shards-"));
  const shards = Array.from({ length: count }, (_, at) => shardIn(join(folder, String(at))));
  for (const shard of shards) await shard.start();
  return {
    shards,
    address: (chosen = shards) => `clickhouse://${chosen.map(({ port }) => `127.0.0.1:${port}`)}/olim`,
    async stop() {
      await Promise.all(shards.map((shard) => shard.stop()));
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
