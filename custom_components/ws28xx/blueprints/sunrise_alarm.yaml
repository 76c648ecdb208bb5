blueprint:
  name: Sunrise alarm (ws28xx)
  description: >-
    Wakes you with light that grows from a faint red through amber to white. A light that is
    already on is left alone, and turning a light off ends its sunrise.
  domain: automation
  source_url: https://github.com/OWNER/ws28xx/blob/main/blueprints/automation/ws28xx/sunrise_alarm.yaml
  input:
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter: {integration: ws28xx, domain: light}
    start:
      name: First light
      description: When the sunrise begins. Set it earlier than you want to be up.
      default: "06:30:00"
      selector:
        time:
    days:
      name: Days
      default: [mon, tue, wed, thu, fri]
      selector:
        select:
          multiple: true
          mode: list
          options:
            - {value: mon, label: Monday}
            - {value: tue, label: Tuesday}
            - {value: wed, label: Wednesday}
            - {value: thu, label: Thursday}
            - {value: fri, label: Friday}
            - {value: sat, label: Saturday}
            - {value: sun, label: Sunday}
    duration:
      name: Length of the sunrise
      default: {minutes: 30}
      selector:
        duration:
    brightness:
      name: Final brightness
      default: 100
      selector:
        number: {min: 1, max: 100, unit_of_measurement: "%"}
    kelvin:
      name: Final white
      default: 4000
      selector:
        color_temp: {unit: kelvin, min: 2000, max: 6500}

mode: restart

triggers:
  - trigger: time
    at: !input start

conditions:
  - condition: time
    weekday: !input days

variables:
  lights: !input lights
  duration: !input duration
  brightness: !input brightness
  half_s: "{{ timedelta(**duration).total_seconds() / 2 }}"
  dark_lights: "{{ lights | select('is_state', 'off') | list }}"

actions:
  - condition: template
    value_template: "{{ dark_lights | count > 0 }}"
  - alias: First light
    action: ws28xx.set_light
    target:
      entity_id: "{{ dark_lights }}"
    data: {effect: "off", color: [255, 30, 0], brightness: 1, transition: 0}
  - alias: Grow to amber
    action: ws28xx.set_light
    target:
      entity_id: "{{ dark_lights }}"
    data:
      color: [255, 120, 20]
      brightness_pct: "{{ brightness * 0.4 }}"
      transition: "{{ half_s }}"
  - delay: "{{ half_s }}"
  - variables:
      # Not the lights that someone has turned off or given another colour or an effect since.
      rising_lights: >-
        {{ dark_lights | select('is_state_attr', 'rgb_color', (255, 120, 20))
           | select('is_state_attr', 'effect', 'off') | list }}
  - condition: template
    value_template: "{{ rising_lights | count > 0 }}"
  - alias: Grow to white
    action: ws28xx.set_light
    target:
      entity_id: "{{ rising_lights }}"
    data:
      color_temp_kelvin: !input kelvin
      brightness_pct: "{{ brightness }}"
      transition: "{{ half_s }}"
