/** Sends what the user does to Home Assistant, and reports what fails. */

import { reasonOf } from "./subscription.js";

export class Remote {
  /** @type {Map<string, (() => Promise<unknown>) | undefined>} */
  #waiting = new Map();
  #hass;
  #report;

  /**
   * @param {() => Hass | undefined} hass
   * @param {(reason: string) => void} report Is given an empty text after a success.
   */
  constructor(hass, report) {
    this.#hass = hass;
    this.#report = report;
  }

  /**
   * Run a WebSocket command, and give whether it worked.
   * @param {Message} message
   */
  async send(message) {
    try {
      await this.#hass()?.callWS(message);
    } catch (error) {
      this.#report(reasonOf(error));
      return false;
    }
    this.#report("");
    return true;
  }

  /**
   * Perform an action such as `light.turn_on`, and give whether it worked.
   * @param {string} action
   * @param {object} data
   */
  call(action, data) {
    const [domain, service] = action.split(".");
    return this.send({ type: "call_service", domain, service, service_data: data });
  }

  /**
   * Run jobs of one kind in turn, skipping all but the newest: a finger is faster than a board.
   * @param {string} kind
   * @param {() => Promise<unknown>} job
   */
  async latest(kind, job) {
    const isBusy = this.#waiting.has(kind);
    this.#waiting.set(kind, job);
    if (isBusy) return;
    for (let next = this.#waiting.get(kind); next; next = this.#waiting.get(kind)) {
      this.#waiting.set(kind, undefined);
      await next();
    }
    this.#waiting.delete(kind);
  }

  /**
   * Perform an action for a slider that is being dragged.
   * @param {string} action
   * @param {{entity_id: string | undefined} & Record<string, unknown>} data
   */
  slide(action, data) {
    this.latest(`${data.entity_id} ${Object.keys(data)}`, () => this.call(action, data));
  }
}
