blueprint:
  name: Sensor as a progress bar (ws28xx)
  description: >-
    Shows a number as a bar along a strip or a segment: a battery, a print job, a water tank.
    While the sensor has no value, the bar stays as it is.
  domain: automation
  source_url: https://github.com/OWNER/ws28xx/blob/main/blueprints/automation/ws28xx/sensor_progress_bar.yaml
  input:
    sensor:
      name: Sensor
      selector:
        entity:
          filter:
            domain: [sensor, number, input_number, counter]
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ws28xx, domain: light}
    empty:
      name: Value of an empty bar
      description: It may be the larger of the two, as for the minutes that remain.
      default: 0
      selector: &any_number
        number: {mode: box, step: any}
    full:
      name: Value of a full bar
      default: 100
      selector: *any_number
    color:
      name: Bar
      default: [0, 255, 0]
      selector:
        color_rgb:
    background:
      name: Background
      default: [0, 0, 0]
      selector:
        color_rgb:
    only_while_on:
      name: Only while the light is on
      description: Otherwise every new value turns the light on.
      default: false
      selector:
        boolean:

mode: restart

triggers:
  - trigger: state
    entity_id: !input sensor
    to: null
  - alias: Catch up when the board comes back
    trigger: state
    entity_id: !input light
    from: unavailable
    to: "on"
  - alias: Show the bar when the light is turned on
    trigger: state
    entity_id: !input light
    from: "off"
    to: "on"
    enabled: !input only_while_on
  - alias: Show the bar when this automation is saved
    id: saved
    trigger: event
    event_type: automation_reloaded

variables:
  sensor: !input sensor
  light: !input light
  empty: !input empty
  full: !input full
  only_while_on: !input only_while_on

conditions:
  - alias: Not when another automation was saved
    condition: template
    value_template: >-
      {{ trigger.id != 'saved' or as_timestamp(now()) - as_timestamp(this.last_changed) < 3 }}
  - "{{ is_number(states(sensor)) and has_value(light) }}"
  - "{{ is_state(light, 'on') or not only_while_on }}"

actions:
  - if: "{{ full == empty }}"
    then:
      - stop: The values of an empty and a full bar must differ
        error: true
  - action: ws28xx.progress
    target:
      entity_id: !input light
    data:
      percent: "{{ ((states(sensor) | float - empty) / (full - empty) * 100) | round(2) }}"
      color: !input color
      background: !input background
