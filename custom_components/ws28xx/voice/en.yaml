# The sentences for Ws28xxSetEffect. sentences.py repeats for_each_effect for every name, with
# <ws28xx_effect> spelt out, and installs the result.
#
# A list or a wildcard in that place would be shorter. But Assist prefers a custom sentence to its
# own even when a slot does not fit, and "set the hall lights to red" would stop working.
language: en

lists:
  ws28xx_any_effect:
    wildcard: true

expansion_rules:
  ws28xx_set: "(set|change|switch|turn)"
  ws28xx_make: "(<ws28xx_set>|make)"
  ws28xx_show: "(show|start|run)"
  ws28xx_stop: "(stop|end|turn off) [the] effect[s]"
  ws28xx_kind: "(effect|look)"
  ws28xx_the: "(the|my|our)"
  ws28xx_lights: "[all] [<ws28xx_the>] (light[s]|strip[s]|leds)"
  ws28xx_name: "[<ws28xx_the>] {name}"
  ws28xx_place: "[<ws28xx_the>] ({area}|{floor})"
  ws28xx_there: "(<ws28xx_place> [light[s]|strip[s]|leds]|<ws28xx_lights> [in|on] <ws28xx_place>)"
  ws28xx_here: "<ws28xx_lights> [[in] here]"

for_each_effect:
  - sentences:
      - "<ws28xx_set> <ws28xx_name> to <ws28xx_effect>"
      - "(<ws28xx_show>|play) <ws28xx_effect> on <ws28xx_name>"
    requires_context: &a_light
      domain: light
  - sentences:
      - "<ws28xx_set> <ws28xx_there> to <ws28xx_effect>"
      # Not "play": in an area, that is for music.
      - "<ws28xx_show> <ws28xx_effect> (in|on) <ws28xx_there>"
  - sentences:
      - "<ws28xx_set> <ws28xx_here> to <ws28xx_effect>"
    requires_context: &the_speakers_area
      area:
        slot: true

intents:
  Ws28xxSetEffect:
    data:
      - sentences:
          - "<ws28xx_set> <ws28xx_name> <ws28xx_kind> to {ws28xx_any_effect:effect}"
        requires_context: *a_light
      - sentences:
          - "<ws28xx_set> <ws28xx_there> <ws28xx_kind> to {ws28xx_any_effect:effect}"
      - sentences:
          - "<ws28xx_stop> on <ws28xx_name>"
          - "stop <ws28xx_name> effect"
        requires_context: *a_light
        slots: &no_effect
          effect: "off"
      - sentences:
          - "<ws28xx_stop> (in|on) <ws28xx_there>"
        slots: *no_effect
      - sentences:
          - "<ws28xx_stop> [[in] here]"
        requires_context: *the_speakers_area
        slots: *no_effect

  # Assist itself understands a white only after the words "color temperature".
  HassLightSet:
    data:
      - sentences: ["<ws28xx_make> <ws28xx_name> [to] warm white"]
        requires_context: *a_light
        slots: &warm {domain: light, temperature: 2700}
        response: temperature
      - sentences: ["<ws28xx_make> <ws28xx_there> [to] warm white"]
        slots: *warm
        response: temperature
      - sentences: ["<ws28xx_make> <ws28xx_name> [to] (cool|cold) white"]
        requires_context: *a_light
        slots: &cool {domain: light, temperature: 4000}
        response: temperature
      - sentences: ["<ws28xx_make> <ws28xx_there> [to] (cool|cold) white"]
        slots: *cool
        response: temperature
