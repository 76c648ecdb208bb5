# The sentences for Ws28xxSetEffect. sentences.py adds the two lists of names and installs them.
#
# Assist prefers custom sentences to its own. A sentence that could also be about a colour or a
# level therefore takes only the names in ws28xx_plain_effect, never free text.
language: en

lists:
  ws28xx_any_effect:
    wildcard: true

expansion_rules:
  ws28xx_set: "(set|change|switch|turn)"
  ws28xx_the: "(the|my|our)"
  ws28xx_kind: "(effect|look)"
  ws28xx_lights: "[all] [<ws28xx_the>] (light[s]|strip[s]|leds)"
  ws28xx_name: "[<ws28xx_the>] {name}"
  ws28xx_area: >-
    ([<ws28xx_the>] {area} [light[s]|strip[s]|leds]|<ws28xx_lights> in [<ws28xx_the>] {area})
  ws28xx_floor: >-
    ([<ws28xx_the>] {floor} [light[s]|strip[s]|leds]|<ws28xx_lights> [on] [<ws28xx_the>] {floor})
  ws28xx_here: "<ws28xx_lights> [[in] here]"
  ws28xx_to_effect: >-
    (to {ws28xx_plain_effect:effect}|to [the] {ws28xx_effect:effect} <ws28xx_kind>|<ws28xx_kind>
    to {ws28xx_any_effect:effect})
  ws28xx_show: >-
    (show|start|run|play)
    ({ws28xx_plain_effect:effect}|[the] {ws28xx_effect:effect} <ws28xx_kind>)
  ws28xx_stop: "(stop|end|turn off) [the] effect[s]"

intents:
  Ws28xxSetEffect:
    data:
      - sentences:
          - "<ws28xx_set> <ws28xx_name> <ws28xx_to_effect>"
          - "<ws28xx_show> on <ws28xx_name>"
        requires_context: &a_light
          domain: light
      - sentences:
          - "<ws28xx_set> (<ws28xx_area>|<ws28xx_floor>) <ws28xx_to_effect>"
          - "<ws28xx_show> on (<ws28xx_area>|<ws28xx_floor>)"
          # Not "play": in an area, that is for music.
          - >-
            (show|start|run)
            ({ws28xx_plain_effect:effect}|[the] {ws28xx_effect:effect} <ws28xx_kind>)
            in [<ws28xx_the>] {area}
      - sentences:
          - "<ws28xx_set> <ws28xx_here> <ws28xx_to_effect>"
          - "<ws28xx_show> on <ws28xx_here>"
        requires_context: &the_speakers_area
          area:
            slot: true
      - sentences:
          - "<ws28xx_stop> on <ws28xx_name>"
          - "stop <ws28xx_name> effect"
        requires_context: *a_light
        slots: &no_effect
          effect: "off"
      - sentences:
          - "<ws28xx_stop> (in|on) (<ws28xx_area>|<ws28xx_floor>)"
        slots: *no_effect
      - sentences:
          - "<ws28xx_stop> [[in] here]"
        requires_context: *the_speakers_area
        slots: *no_effect
