set_light:
  target: &light
    entity:
      integration: ws28xx
      domain: light
  fields:
    effect:
      example: Aurora
      selector:
        state:
          attribute: effect
    palette:
      example: Default
      selector:
        text:
    speed: &percent
      selector:
        number:
          min: 0
          max: 100
    intensity: *percent
    color: &color
      example: orange
      selector:
        color_rgb:
    color_temp_kelvin:
      selector:
        color_temp:
          unit: kelvin
          min: 2000
          max: 6500
    brightness_pct:
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    transition: &transition
      selector:
        number:
          min: 0
          max: 86400
          step: 0.1
          mode: box
          unit_of_measurement: s

set_pixels:
  target: *light
  fields:
    color: *color
    start: &start
      selector:
        number:
          min: 0
          mode: box
    length: &length
      selector:
        number:
          min: 1
          mode: box
    clear:
      default: false
      selector:
        boolean:
    brightness_pct: &brightness
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    transition: *transition
    many_colors:
      collapsed: true
      fields:
        colors:
          example: '["red", "#00ff80", [0, 0, 255]]'
          selector: &colors
            text:
              multiple: true
        ranges:
          example: '[{"start": 0, "length": 10, "color": "red"}]'
          selector:
            object:
              multiple: true
              label_field: start
              description_field: color
              translation_key: ranges
              fields:
                start: *start
                length: *length
                color:
                  required: true
                  selector:
                    text:

gradient:
  target: *light
  fields:
    colors:
      required: true
      example: '["red", "gold", "#0040ff"]'
      selector: *colors
    brightness_pct: *brightness
    transition: *transition

progress:
  target: *light
  fields:
    percent:
      required: true
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    color: *color
    background:
      example: black
      selector:
        color_rgb:
    brightness_pct: *brightness
    transition: *transition

alert:
  target: *light
  fields:
    color: *color
    duration:
      default: 3
      selector:
        number:
          min: 0.1
          max: 3600
          step: 0.1
          mode: box
          unit_of_measurement: s
    pattern:
      default: blink
      selector:
        select:
          translation_key: pattern
          options: [blink, pulse, solid]
    brightness_pct: *brightness

wipe:
  target: *light
  fields:
    turn:
      default: "on"
      selector:
        select:
          translation_key: turn
          options: ["on", "off"]
    direction:
      default: wipe
      selector:
        select:
          translation_key: direction
          options: [wipe, wipe_back, spread, fade]
    transition: *transition
    brightness_pct: *brightness
    color: *color
    effect:
      example: Aurora
      selector:
        text:

save_look:
  target: *light
  fields:
    name: &name
      required: true
      example: Movie night
      selector:
        text:

delete_look:
  target: *light
  fields:
    name: *name

save_palette:
  target: *light
  fields:
    name: &palette
      required: true
      example: Home team
      selector:
        text:
    colors:
      required: true
      example: '["red", "gold", "#0040ff"]'
      selector: *colors

delete_palette:
  target: *light
  fields:
    name: *palette
