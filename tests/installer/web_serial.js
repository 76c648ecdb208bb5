// A substitute for Web Serial with one port, whose cable is a WebSocket to usb_cable.py.

class Port extends EventTarget {
  readable = null;
  writable = null;
  #signals = { dataTerminalReady: false, requestToSend: false };
  #incoming = null;
  #socket;

  constructor(socket) {
    super();
    this.#socket = socket;
    socket.binaryType = "arraybuffer";
    socket.onmessage = ({ data }) => this.#incoming?.enqueue(new Uint8Array(data));
    socket.onclose = () => this.dispatchEvent(new Event("disconnect"));
  }

  getInfo() {
    return { usbVendorId: 0x10c4, usbProductId: 0xea60 };
  }

  async open() {
    if (this.readable) throw new DOMException("The port is already open", "InvalidStateError");
    this.#newReadable();
    this.writable = new WritableStream({ write: (bytes) => this.#send({ data: [...bytes] }) });
  }

  async close() {
    if (this.readable?.locked || this.writable?.locked) throw new TypeError("A stream is locked");
    this.readable = this.writable = this.#incoming = null;
  }

  async setSignals(signals) {
    this.#send(Object.assign(this.#signals, signals));
  }

  // As in the standard, a stream that was cancelled gives way to a new one.
  #newReadable() {
    this.readable = new ReadableStream({
      start: (controller) => (this.#incoming = controller),
      cancel: () => this.#newReadable(),
    });
  }

  #send(message) {
    this.#socket.send(JSON.stringify({ ...message, timeMs: performance.now() }));
  }
}

let port;
Object.defineProperty(navigator, "serial", {
  configurable: true,
  value: {
    async requestPort() {
      if (!port) {
        const socket = new WebSocket(`ws://${location.host}/cable`);
        await new Promise((resolve) => (socket.onopen = resolve));
        port = new Port(socket);
        port.addEventListener("disconnect", () => (port = null));
      }
      return port;
    },
  },
});
