/** The shapes that Home Assistant and the integration's commands hand to the card. */

type Rgb = [number, number, number];

interface EntityState {
  entity_id: string;
  state: string;
  attributes: {
    friendly_name?: string;
    icon?: string;
    brightness?: number | null;
    rgb_color?: Rgb | null;
    hs_color?: [number, number] | null;
    color_temp_kelvin?: number | null;
    min_color_temp_kelvin?: number;
    max_color_temp_kelvin?: number;
    effect?: string | null;
    options?: string[];
  };
}

interface Message {
  type: string;
  [field: string]: unknown;
}

interface Hass {
  states: Record<string, EntityState | undefined>;
  entities: Record<string, { platform?: string } | undefined>;
  services: Record<string, Record<string, unknown> | undefined>;
  user?: { is_admin: boolean };
  connection: {
    subscribeMessage<T>(
      listener: (event: T) => void,
      message: Message,
      options: { resubscribe: boolean },
    ): Promise<() => Promise<void>>;
    addEventListener(event: "disconnected", listener: () => void): void;
    removeEventListener(event: "disconnected", listener: () => void): void;
  };
  callWS<T>(message: Message): Promise<T>;
  formatEntityState(state: EntityState): string;
}

/** A stretch of pixels. Positions count from 0 along the card's light. */
interface Stretch {
  start: number;
  length: number;
}

interface Segment extends Stretch {
  id?: number;
  name: string;
  reverse: boolean;
}

/** A strip or a segment, with those of its entities that the user may read. */
interface Part extends Segment {
  id: number;
  entities: { light?: string; speed?: string; intensity?: string; palette?: string };
  may_control: boolean;
}

interface Layout {
  whole: Part;
  segments: Part[];
  is_strip: boolean;
  is_live: boolean;
  effects: string[];
  looks: string[];
  /** Null where the firmware keeps none. */
  own_palettes: Record<string, Rgb[]> | null;
  limits: { segments: number; looks: number; name_length: number };
}

/** Three bytes a pixel as if its light were at full, and one byte a pixel for that light's level. */
interface Picture {
  colors: Uint8Array;
  levels: Uint8Array;
}

/** What a light is set to, in the words of a saved look. */
interface Setting {
  on: boolean;
  brightness: number;
  rgb: Rgb;
  effect: string;
  palette: string;
}

interface Look {
  light: number;
  state: Setting;
  segments: Record<string, Setting | undefined>;
  paint: string;
}

/** All that a panel needs to draw itself. `part` is the light that is being controlled. */
interface View {
  hass: Hass;
  layout: Layout;
  part: Part;
  light: EntityState;
  remote: import("./remote.js").Remote;
}

interface Panel extends HTMLElement {
  update(view: View): void;
  showPicture?(picture: Picture): void;
}

interface CardConfig {
  entity: string;
  name?: string;
  hide?: string[];
}

interface Window {
  customCards?: object[];
  customCardFeatures?: object[];
}
