// Installs the Debian packages that some tests need, where it can. In CI a missing one is a failure, not a skip.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";

const PACKAGES = [
  {
    name: "clickhouse-server",
    programs: ["/usr/sbin/clickhouse-server", "/usr/bin/clickhouse-server"],
    tests: "ClickHouse",
  },
  {
    name: "chromium",
    programs: ["/usr/bin/chromium", "/usr/bin/chromium-browser", "/usr/bin/google-chrome"],
    tests: "browser",
  },
];
/** While this answers 101, Debian starts no service that it installs. */
const POLICY = "/usr/sbin/policy-rc.d";

const missing = () => PACKAGES.filter(({ programs }) => !programs.some(existsSync));

function run(...command) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  return spawnSync(command[0], command.slice(1), { stdio: ["ignore", 2, 2], env }).status === 0;
}

function install(names) {
  const apt = (...args) => run("apt-get", "-qq", "-o", "DPkg::Lock::Timeout=120", "-o", "Acquire::Retries=3", ...args);
  const hadPolicy = existsSync(POLICY);
  // Ctrl+C stops apt, and this script lives on to take its policy away.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
  if (!hadPolicy) writeFileSync(POLICY, "#!/bin/sh\nexit 101\n", { mode: 0o755 });
  try {
    apt("update");
    for (const name of names) apt("install", "-y", "--no-install-recommends", name);
  } finally {
    if (!hadPolicy) rmSync(POLICY);
  }
  if (!names.includes("clickhouse-server") || !existsSync("/etc/init.d/clickhouse-server")) return;
  // The tests start servers of their own, so the system's is not to run, now or after a restart.
  run("update-rc.d", "clickhouse-server", "disable");
  rmSync("/etc/systemd/system/multi-user.target.wants/clickhouse-server.service", { force: true });
  if (hadPolicy && existsSync("/run/systemd/system")) run("systemctl", "stop", "clickhouse-server");
}

const names = missing().map(({ name }) => name);
if (names.length > 0 && existsSync("/usr/bin/apt-get")) {
  if (process.getuid() === 0) {
    console.error(`Installing ${names.join(" and ")} for the tests.`);
    install(names);
  } else if (process.env.CI) {
    run("sudo", "--non-interactive", process.execPath, process.argv[1]);
  }
}
for (const { name, tests } of missing()) {
  const outcome = process.env.CI ? "cannot run, and CI may not skip them" : "will be skipped";
  console.error(`The ${tests} tests ${outcome}. To run them: sudo apt-get install ${name}`);
  if (process.env.CI) process.exitCode = 1;
}
