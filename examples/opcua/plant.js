// An OPC UA server with Gridloop's simulator behind it. It plays a plant and its AGC.
//
//   node plant.js FOLDER PORT -- gridloop simulate trip.yaml --pipe
//
// FOLDER gets the server's certificates. The user is "gridloop", with the password in
// GRIDLOOP_OPCUA_PASSWORD. Type "start" to start the simulator, and "restart" to restart the server.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import readline from "node:readline";
import * as ua from "node-opcua";

const [folder, port, , program, ...programArguments] = process.argv.slice(2);
const WATCHDOG_MS = 5000;
const SET_POINT_FIELDS = new Map([
  ["set_p_mw", "pMw"],
  ["set_v_pu", "vTargetPu"],
]);

/** Such as "gen-2.p_mw". */
const tags = readFileSync(new URL("tags.csv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((row) => row.split(",")[0]);

/** @type {Map<string, ua.UAVariable>} */
const nodes = new Map();
/** @type {{time: number, readings: {element: string, quantity: string, value: number}[]} | undefined} */
let lastScan;
/** @type {import("node:child_process").ChildProcess | undefined} */
let simulator;
/** What has been written since the last sequence. @type {object[]} */
let setPoints = [];
/** @type {object[]} */
let deviceSetPoints = [];
let expiresAt = 0;
let watchdogAt = 0;

/**
 * AGC's side. The simulator keeps the order and the expiry, ramps the units, and goes on regulating.
 * @param {string} element @param {string} quantity @param {number} value
 */
function written(element, quantity, value) {
  const field = SET_POINT_FIELDS.get(quantity);
  if (field) {
    setPoints.push({ generator: element, [field]: value });
  } else if (quantity === "set_position") {
    deviceSetPoints.push({ device: element, position: value });
  } else if (quantity === "expires_at") {
    expiresAt = value;
  } else if (quantity === "watchdog") {
    watchdogAt = Date.now();
  } else {
    if (Date.now() - watchdogAt < WATCHDOG_MS) {
      console.log(`command ${value}, with ${expiresAt - Date.now()} ms to live`);
      simulator?.stdin?.write(JSON.stringify({ sequence: value, expiresAt, setPoints, deviceSetPoints }) + "\n");
    }
    setPoints = [];
    deviceSetPoints = [];
  }
}

function showScan() {
  for (const { element, quantity, value } of lastScan?.readings ?? []) {
    // Breakers are double points: 1 is open, and 2 is closed.
    const shown = quantity === "in_service" ? value + 1 : value;
    nodes
      .get(`${element}.${quantity}`)
      ?.setValueFromSource({ dataType: "Double", value: shown }, ua.StatusCodes.Good, new Date(lastScan?.time ?? 0));
  }
}

/** @param {ua.AddressSpace} space */
function addNodes(space) {
  const namespace = space.registerNamespace("urn:gridloop:example");
  /** @type {Map<string, ua.UAObject>} */
  const folders = new Map();
  for (const tag of tags) {
    const [element, quantity] = tag.split(".");
    const parent = folders.get(element) ?? namespace.addFolder(space.rootFolder.objects, { browseName: element });
    folders.set(element, parent);
    const writable = element === "agc" || quantity.startsWith("set_");
    const access = writable ? "CurrentRead | CurrentWrite" : "CurrentRead";
    const node = namespace.addVariable({
      componentOf: parent,
      browseName: quantity,
      nodeId: `s=${tag}`,
      dataType: "Double",
      accessLevel: access,
      userAccessLevel: access,
      minimumSamplingInterval: 0,
    });
    node.setValueFromSource({ dataType: "Double", value: 0 }, ua.StatusCodes.BadWaitingForInitialData);
    if (writable) {
      node.on("value_changed", (data) => written(element, quantity, data.value.value));
    }
    nodes.set(tag, node);
  }
}

async function startServer() {
  const server = new ua.OPCUAServer({
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    port: Number(port),
    serverInfo: { applicationUri: "urn:gridloop:example-plant" },
    securityModes: [ua.MessageSecurityMode.SignAndEncrypt],
    securityPolicies: [ua.SecurityPolicy.Basic256Sha256],
    allowAnonymous: false,
    userManager: {
      isValidUser: (/** @type {string} */ user, /** @type {string} */ password) =>
        user === "gridloop" && password === process.env.GRIDLOOP_OPCUA_PASSWORD,
    },
    // A real plant would list the clients that it trusts.
    serverCertificateManager: new ua.OPCUACertificateManager({
      rootFolder: path.join(folder, "server"),
      automaticallyAcceptUnknownCertificate: true,
    }),
    userCertificateManager: new ua.OPCUACertificateManager({ rootFolder: path.join(folder, "users") }),
  });
  await server.initialize();
  addNodes(/** @type {ua.AddressSpace} */ (server.engine.addressSpace));
  showScan();
  await server.start();
  console.log(`Listening on opc.tcp://127.0.0.1:${port}, with the certificate ${server.certificateFile}`);
  return server;
}

function startSimulator() {
  const child = spawn(program, programArguments, { stdio: ["pipe", "pipe", "inherit"] });
  readline.createInterface({ input: child.stdout }).on("line", (line) => {
    if (line.startsWith("{")) {
      lastScan = JSON.parse(line);
      showScan();
    } else {
      console.log(line);
    }
  });
  // A command may cross the simulator's end.
  child.stdin.on("error", () => {});
  child.on("close", (code) => process.exit(code ?? 1));
  return child;
}

async function main() {
  const orders = readline.createInterface({ input: process.stdin })[Symbol.asyncIterator]();
  let server = await startServer();
  for await (const order of orders) {
    if (order === "start") {
      simulator ??= startSimulator();
    } else if (order === "restart") {
      nodes.clear();
      await server.shutdown(0);
      console.log("The server is down");
      server = await startServer();
    }
  }
  process.exit(0);
}

main().catch((error) => {
  console.error(`plant: ${error.message}`);
  process.exit(1);
});
