// @ts-check
// What ESP Web Tools needs beside it for a board that runs MicroPython.

/**
 * @typedef {{baudRate: number, bufferSize?: number}} PortOptions
 * @typedef {EventTarget & {
 *   open(options: PortOptions): Promise<void>,
 *   close(): Promise<void>,
 *   writable: WritableStream<Uint8Array> | null,
 * }} Port
 * @typedef {{requestPort(): Promise<Port>}} PortChooser
 */

const START_MS = 2500;

const serial = /** @type {{serial?: PortChooser}} */ (navigator).serial;
/** @type {WeakSet<Port>} */
const prepared = new WeakSet();

if (serial) {
  const requestPort = serial.requestPort.bind(serial);
  serial.requestPort = async () => {
    const port = await requestPort();
    show("port-gone", false);
    if (!prepared.has(port)) {
      prepared.add(port);
      waitForStartAfterOpening(port);
      restartFirmwareBeforeClosing(port);
      port.addEventListener("disconnect", () => explainLoss(port));
    }
    return port;
  };
}

/**
 * The dialog sends an Improv request as soon as it has opened the port, when the board has just
 * been reset. Each request holds the byte of Ctrl-C, which would stop a MicroPython that is starting.
 * @param {Port} port
 */
function waitForStartAfterOpening(port) {
  const open = port.open.bind(port);
  port.open = async (options) => {
    await open(options);
    if (!options.bufferSize) return; // This is the flasher, which talks to the bootloader.
    show("waiting", true);
    await new Promise((resolve) => setTimeout(resolve, START_MS));
    show("waiting", false);
  };
}

/**
 * A board that has an owner took those requests for Ctrl-C, and waits at MicroPython's prompt.
 * Ctrl-D starts it again. Any other board ignores it.
 * @param {Port} port
 */
function restartFirmwareBeforeClosing(port) {
  const close = port.close.bind(port);
  port.close = async () => {
    if (port.writable && !port.writable.locked) {
      const writer = port.writable.getWriter();
      await writer.write(new TextEncoder().encode("\r\x04")).catch(() => {});
      writer.releaseLock();
    }
    await close();
  };
}

/**
 * A chip that is its own USB device returns as another port. The dialog would wait for ever.
 * @param {Port} port
 */
function explainLoss(port) {
  const dialog = /** @type {(Element & {port: Port}) | null} */ (
    document.querySelector("ewt-install-dialog")
  );
  if (dialog?.port !== port) return;
  dialog.remove();
  document.body.style.overflow = "";
  show("port-gone", true);
}

/**
 * @param {string} id
 * @param {boolean} visible
 */
function show(id, visible) {
  document.getElementById(id)?.toggleAttribute("hidden", !visible);
}
