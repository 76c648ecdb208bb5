blueprint:
  name: Staircase (ws28xx)
  description: >-
    Lights a staircase from the end at which a motion sensor fired. When both sensors have been
    clear for a while, the light goes out in the same direction.
  domain: automation
  source_url: https://github.com/OWNER/ws28xx/blob/main/blueprints/automation/ws28xx/staircase.yaml
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ws28xx, domain: light}
    first_sensor:
      name: Sensor at the strip's first pixel
      selector:
        entity:
          filter: {domain: binary_sensor}
    last_sensor:
      name: Sensor at the strip's last pixel
      selector:
        entity:
          filter: {domain: binary_sensor}
    wipe_time:
      name: Time from end to end
      default: 2
      selector:
        number: {min: 0.2, max: 30, step: 0.1, mode: box, unit_of_measurement: s}
    stay_on:
      name: Stay on for
      description: Counted from when both sensors are clear.
      default: 30
      selector:
        number: {min: 0, max: 3600, mode: box, unit_of_measurement: s}
    only_if:
      name: Only turn on if
      description: For example, after sunset.
      default: []
      selector:
        condition:

# A second person restarts the wait, and is met by the light from their own end.
mode: restart

variables:
  light: !input light
  sensors:
    - !input first_sensor
    - !input last_sensor

triggers:
  - {trigger: state, entity_id: !input first_sensor, from: "off", to: "on", id: wipe}
  - {trigger: state, entity_id: !input last_sensor, from: "off", to: "on", id: wipe_back}

conditions:
  - or:
      - "{{ this.attributes.current | default(0) > 0 }}"
      - and: !input only_if

actions:
  - action: ws28xx.wipe
    target: {entity_id: !input light}
    data:
      direction: "{{ trigger.id }}"
      transition: !input wipe_time
  - wait_template: "{{ not is_state(sensors[0], 'on') and not is_state(sensors[1], 'on') }}"
  - delay: {seconds: !input stay_on}
  # A board that is away now would come back lit, and stay so.
  - wait_template: "{{ has_value(light) }}"
  - action: ws28xx.wipe
    target: {entity_id: !input light}
    data:
      turn: "off"
      direction: "{{ trigger.id }}"
      transition: !input wipe_time
