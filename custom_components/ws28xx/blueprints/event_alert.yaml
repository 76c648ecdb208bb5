blueprint:
  name: Alert on an event (ws28xx)
  description: >-
    Flashes lights when something happens, such as the doorbell. Afterwards each light shows what
    it showed before, or is off again.
  domain: automation
  source_url: https://github.com/OWNER/ws28xx/blob/main/blueprints/automation/ws28xx/event_alert.yaml
  input:
    event:
      name: When
      description: Any triggers, as in other automations.
      selector:
        trigger:
    only_if:
      name: Only if
      default: []
      selector:
        condition:
    lights:
      name: Lights
      selector:
        target:
          entity: {integration: ws28xx, domain: light}
    color:
      name: Color
      default: [255, 0, 0]
      selector:
        color_rgb:
    pattern:
      name: Pattern
      default: blink
      selector:
        select:
          options:
            - {value: blink, label: Blink}
            - {value: pulse, label: Pulse}
            - {value: solid, label: Solid}
    duration:
      name: Duration
      default: 5
      selector:
        number: {min: 1, max: 3600, mode: box, unit_of_measurement: s}
    brightness:
      name: Brightness
      default: 100
      selector:
        number: {min: 1, max: 100, unit_of_measurement: "%"}

mode: restart

triggers: !input event

conditions: !input only_if

actions:
  - action: ws28xx.alert
    target: !input lights
    data:
      color: !input color
      pattern: !input pattern
      duration: !input duration
      brightness_pct: !input brightness
