/** A subscription that outlasts restarts of Home Assistant and reloads of the integration. */

const RETRY_MS = 2000;

/**
 * @template {object} Event
 * @param {Hass["connection"]} connection
 * @param {Message} message
 * @param {(event: Event) => void} onEvent
 * @param {(reason: string) => void} [onRefusal]
 * @returns {() => void} Ends it.
 */
export function keepSubscribed(connection, message, onEvent, onRefusal) {
  /** @type {(() => Promise<void>) | undefined} */
  let unsubscribe;
  let timer = 0;
  let attempt = 0;

  function drop() {
    attempt++;
    clearTimeout(timer);
    // It fails only if the connection is gone, which has ended the subscription too.
    unsubscribe?.().catch(() => {});
    unsubscribe = undefined;
  }

  function retry() {
    drop();
    timer = setTimeout(subscribe, RETRY_MS);
  }

  function onDisconnected() {
    unsubscribe = undefined;
    retry();
  }

  async function subscribe() {
    const mine = ++attempt;
    /** @param {Event} event */
    const listener = (event) => {
      if (mine !== attempt) return;
      if ("ended" in event) retry();
      else onEvent(event);
    };
    try {
      const end = await connection.subscribeMessage(
        listener,
        { ...message },
        { resubscribe: false },
      );
      if (mine === attempt) unsubscribe = end;
      else await end();
    } catch (error) {
      if (mine !== attempt) return;
      onRefusal?.(reasonOf(error));
      retry();
    }
  }

  connection.addEventListener("disconnected", onDisconnected);
  subscribe();
  return () => {
    connection.removeEventListener("disconnected", onDisconnected);
    drop();
  };
}

/** @param {unknown} error */
export function reasonOf(error) {
  const { code, message } = /** @type {{code?: string, message?: string}} */ (error ?? {});
  if (code === "unauthorized" || message === "Unauthorized") return "You may not do that.";
  if (code === "unknown_command") return "The ws28xx integration is not running.";
  return message ?? "Home Assistant is not answering.";
}
