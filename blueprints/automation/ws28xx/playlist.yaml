blueprint:
  name: Playlist of looks (ws28xx)
  description: >-
    Plays looks or effects in turn. It runs while the light shows one of them: choose any of them to
    start it, and anything else, or off, to end it.
  domain: automation
  source_url: https://github.com/OWNER/ws28xx/blob/main/blueprints/automation/ws28xx/playlist.yaml
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ws28xx, domain: light}
    looks:
      name: Looks and effects
      description: Two or more names from the light's effect list.
      selector:
        text: {multiple: true}
    duration:
      name: Time for each
      default: {minutes: 5}
      selector:
        duration:
    shuffle:
      name: Shuffle
      default: false
      selector:
        boolean:
    transition:
      name: Cross-fade
      default: 2
      selector:
        number: {min: 0, max: 600, step: 0.1, mode: box, unit_of_measurement: s}
    switch:
      name: Play only while this is on
      description: Optional. Turning it on also starts the playlist.
      default: []
      selector:
        entity:
          filter:
            domain: [input_boolean, switch, schedule, binary_sensor]

# A run is one round. The looks that it shows queue the next.
mode: queued
max: 2
max_exceeded: silent

variables:
  light: !input light
  looks: !input looks
  shuffled: !input shuffle
  switch: !input switch

triggers:
  - trigger: state
    entity_id: !input light
    attribute: effect
  - trigger: state
    entity_id: !input switch
    from: "off"
    to: "on"
    id: switched_on
  - trigger: state
    entity_id: !input switch
    from: [unavailable, unknown]
    to: "on"
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded

actions:
  - variables:
      # As the light spells them, and without any that it does not have.
      playlist: >-
        {% set found = namespace(names=[]) %}
        {% for look in looks %}
          {% for name in state_attr(light, 'effect_list') or [] %}
            {% if name | lower == look | trim | lower %}
              {% set found.names = found.names + [name] %}
            {% endif %}
          {% endfor %}
        {% endfor %}
        {{ found.names | unique | list }}
  - if: "{{ trigger.id == 'switched_on' and playlist != [] and state_attr(light, 'effect') not in playlist }}"
    then:
      - action: light.turn_on
        target:
          entity_id: !input light
        data:
          effect: "{{ playlist | random if shuffled else playlist | first }}"
          transition: !input transition
  - condition: template
    value_template: "{{ state_attr(light, 'effect') in playlist }}"
  - repeat:
      for_each: >-
        {% set at = playlist.index(state_attr(light, 'effect')) %}
        {% set others = playlist[at + 1:] + playlist[:at] %}
        {{ others | shuffle if shuffled and others else others }}
      sequence:
        - wait_template: >-
            {{ state_attr(light, 'effect') not in playlist
               or (switch != [] and not is_state(switch, 'on')) }}
          timeout: !input duration
        - if: "{{ wait.completed }}"
          then:
            - stop: The light shows something else, or the switch is off
        - action: light.turn_on
          target:
            entity_id: !input light
          data:
            effect: "{{ repeat.item }}"
            transition: !input transition
