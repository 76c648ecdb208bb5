# The sentences for Ws28xxSetEffect. grammar.py repeats each block for every target, and those under
# for_each_* for every name too, with <ws28xx_word> spelt out. <ws28xx_bare> is the same name where
# a device could be meant: if one has such a name, it needs "effect" or "palette" after it.
#
# A list or a wildcard in the name's place would be shorter. But Assist prefers a custom sentence to
# its own even when a slot does not fit, and "set the hall lights to red" would stop working.
language: en

lists:
  ws28xx_any: {wildcard: true}
  ws28xx_level:
    range: {from: 0, to: 100}
  ws28xx_pace:
    values:
      - {in: "very slow[ly]", out: 15}
      - {in: "(slow[ly]|gentle)", out: 30}
      - {in: "(normal|default|medium)", out: 50}
      - {in: "(fast|quick[ly])", out: 70}
      - {in: "very (fast|quick[ly])", out: 85}

expansion_rules:
  ws28xx_set: "(set|change|switch|turn)"
  ws28xx_make: "(<ws28xx_set>|make)"
  ws28xx_on: "(turn|switch|put|flip|flick|power) on"
  ws28xx_show: "([let's|lets] (show [me]|start|run|do|have|use|try|put|set|activate|enable)|give (me|us)|[i] (get|have)|can (i|we) (get|have)|<ws28xx_on>)"
  ws28xx_stop: "(stop|end|cancel|disable|turn off|switch off)"
  ws28xx_kind: "(effect|look|mode|animation|pattern)"
  ws28xx_colors: "([color|colour] (palette|theme|scheme)|colors|colours)"
  ws28xx_the: "(the|my|our)"
  ws28xx_a: "(the|a|an|some|my|our)"
  ws28xx_leds: "(light[s]|[led|light] strip[s]|leds)"
  ws28xx_lights: "[all] [<ws28xx_the>] <ws28xx_leds>"
  ws28xx_name: "[<ws28xx_the>] {name} [<ws28xx_leds>]"
  ws28xx_place: "[<ws28xx_the>] ({area}|{floor})"
  ws28xx_there: "(<ws28xx_place> [<ws28xx_leds>]|<ws28xx_lights> [in|on] <ws28xx_place>)"
  ws28xx_here: "<ws28xx_lights> [[in] here]"
  ws28xx_percent: "[[ ]%| percent]"
  ws28xx_before: "[<ws28xx_a>] [{ws28xx_pace:speed}] [{color}]"
  ws28xx_after: >-
    [lights] [[in] {color}]
    [[and] (in|with|using) [<ws28xx_a>] {ws28xx_palette:palette} [<ws28xx_colors>]]
    [[at] {ws28xx_pace:speed} [speed]]
    [[and] (at|to) {brightness}<ws28xx_percent> [brightness]] [now|again|instead]
  ws28xx_effect: "<ws28xx_before> <ws28xx_word>"
  ws28xx_bare_effect: "<ws28xx_before> <ws28xx_bare>"
  ws28xx_palette: "[<ws28xx_a>] {ws28xx_palette:palette} <ws28xx_colors>"
  ws28xx_much: "[a [little] bit|a little|slightly|even]"
  ws28xx_moving: "([the] (effect|animation)[s] (on|in) <ws28xx_target>|<ws28xx_target> [effect|animation])"
  ws28xx_something: "[{ws28xx_any:other}]"
  # Not "light", for "candle light" is a white.
  ws28xx_mention: "({name:light}|lights|strip[s]|leds|lamp[s]|lighting)"
  ws28xx_opening: "(<ws28xx_make>|flip|flick|power|activate|dim|brighten) <ws28xx_something>"
  # Not a wildcard, which would take "... in five minutes" from Assist's timers.
  ws28xx_closing: "[<ws28xx_kind>|<ws28xx_colors>|lights|scene|preset|style|show|thing] [on] [[in] <ws28xx_place>] [[at] {brightness}<ws28xx_percent>] [[right] now|again|instead|tonight|too|thanks]"

targets:
  name:
    expansion_rules: {ws28xx_target: <ws28xx_name>}
    requires_context: {domain: light}
  there:
    expansion_rules: {ws28xx_target: <ws28xx_there>}
  here:
    expansion_rules: {ws28xx_target: <ws28xx_here>}
    requires_context: {area: {slot: true}}
  unsaid:
    requires_context: {area: {slot: true}}
  # Wherever the effect plays.
  none: {}

for_each_effect:
  - targets: [name, there, here]
    slot: effect
    sentences:
      - "<ws28xx_make> <ws28xx_target> [on] (to|into|in|with) <ws28xx_effect> <ws28xx_after>"
      - "<ws28xx_on> <ws28xx_target> (to|in|with|using|as|and (set it to|make it|show|play)) <ws28xx_effect> <ws28xx_after>"
      - "put <ws28xx_target> (on|in|into) <ws28xx_effect> <ws28xx_after>"
      - "(make|have|let) <ws28xx_target> (do|show|play|run|look like) <ws28xx_effect> <ws28xx_after>"
      - "[<ws28xx_make>|<ws28xx_on>] <ws28xx_target> [to] <ws28xx_bare_effect> <ws28xx_after>"
      - "[<ws28xx_show>|switch to|change to] <ws28xx_bare_effect> <ws28xx_after> (on|in|for) <ws28xx_target> <ws28xx_after>"
      - "(turn|switch) <ws28xx_bare_effect> on [in|on|for] <ws28xx_target>"
      - "(show|start|run) <ws28xx_effect> (in|on) <ws28xx_target>"
  # In an area, "play" is for music.
  - targets: [name]
    slot: effect
    sentences:
      - "(<ws28xx_show>|play) <ws28xx_effect> <ws28xx_after> on <ws28xx_target> <ws28xx_after>"
  - targets: [unsaid]
    slot: effect
    sentences:
      - "(<ws28xx_show>|switch to) <ws28xx_bare_effect> <ws28xx_after> [[in] here]"
  - targets: [name, there, here]
    slot: playing
    slots: &stopped {effect: "off"}
    sentences: ["<ws28xx_stop> [the] <ws28xx_bare> (on|in) <ws28xx_target>"]
  - targets: [none]
    slot: playing
    slots: *stopped
    sentences: ["<ws28xx_stop> [the] <ws28xx_bare>"]
  - targets: [none]
    slot: playing
    slots: &faster {pace: faster}
    sentences:
      - "make [the] <ws28xx_bare> [go|move] <ws28xx_much> faster"
      - "speed (up;[the] <ws28xx_bare>)"
  - targets: [none]
    slot: playing
    slots: &slower {pace: slower}
    sentences:
      - "make [the] <ws28xx_bare> [go|move] <ws28xx_much> slower"
      - "slow (down;[the] <ws28xx_bare>)"

# Of those that share no name with an effect.
for_each_palette:
  - targets: [name, there, here]
    slot: palette
    sentences:
      - "<ws28xx_make> <ws28xx_target> (to|into) <ws28xx_word> [mode]"
      - "[<ws28xx_make>|<ws28xx_on>] <ws28xx_target> [with|in] <ws28xx_bare>"
      - "[<ws28xx_show>] <ws28xx_bare> [mode|lights] (on|in) <ws28xx_target>"

# When no sentence fits, Assist skips a few words that it does not know, turns the light on, and says
# that it is done. These refuse instead. With their wildcards they lose to any other custom sentence.
for_each_word:
  - targets: [none]
    slot: word
    sentences:
      - "[<ws28xx_opening>|<ws28xx_a>] <ws28xx_bare> <ws28xx_something> <ws28xx_mention> [light] <ws28xx_closing>"
      - "[<ws28xx_opening>|<ws28xx_the>] (<ws28xx_mention>|light) <ws28xx_something> <ws28xx_bare> <ws28xx_closing>"

once:
  - targets: [name, there, here]
    sentences:
      - "<ws28xx_set> <ws28xx_target> (effect|look) to {ws28xx_any:effect}"
      - "<ws28xx_set> [the] effect (on|of|in|for) <ws28xx_target> to {ws28xx_any:effect}"
      - "(<ws28xx_set> <ws28xx_target> to|<ws28xx_on> <ws28xx_target> with) [<ws28xx_a>] {ws28xx_any:effect} effect"
      - "<ws28xx_show> [<ws28xx_a>] {ws28xx_any:effect} effect (on|in) <ws28xx_target>"
      - "<ws28xx_set> <ws28xx_target> palette to {ws28xx_any:palette}"
      - "<ws28xx_set> [the] palette (on|of|in|for) <ws28xx_target> to {ws28xx_any:palette}"
      - "(<ws28xx_set> <ws28xx_target> to|<ws28xx_on> <ws28xx_target> with) [<ws28xx_a>] {ws28xx_any:palette} palette"
      - "<ws28xx_set> <ws28xx_moving> speed to ({ws28xx_level:speed}<ws28xx_percent>|{ws28xx_pace:speed})"
      - "<ws28xx_set> <ws28xx_moving> intensity to {ws28xx_level:intensity}<ws28xx_percent>"
      - "<ws28xx_set> [the] [effect] speed (on|of) <ws28xx_target> to ({ws28xx_level:speed}<ws28xx_percent>|{ws28xx_pace:speed})"
  - targets: [name, there, here]
    required_keywords: &colors [palette, theme, scheme, colors, colours]
    sentences:
      - "(<ws28xx_make>|<ws28xx_on>|give|put) <ws28xx_target> [to|into|in|with|use] <ws28xx_palette>"
      - "<ws28xx_set> <ws28xx_target> <ws28xx_colors> to {ws28xx_palette:palette}"
      - "[<ws28xx_show>|switch to|change to] <ws28xx_palette> (on|in|for) <ws28xx_target>"
  - targets: [unsaid]
    required_keywords: *colors
    sentences:
      - "(<ws28xx_show>|switch to|change to) <ws28xx_palette> [[in] here]"
      - "<ws28xx_set> [the] palette to {ws28xx_any:palette}"
  - targets: [name, there, here]
    slots: *faster
    sentences:
      - "[make|run] <ws28xx_moving> [go|move|run] <ws28xx_much> (faster|quicker)"
      - "speed (up;<ws28xx_moving>) <ws28xx_much>"
      - "<ws28xx_much> faster (on|in) <ws28xx_target>"
      - "(increase|raise|turn up) [the] (effect speed (on|in)|speed of) <ws28xx_target>"
  - targets: [name, there, here]
    slots: *slower
    sentences:
      - "[make|run] <ws28xx_moving> [go|move|run] <ws28xx_much> slower"
      - "slow (down;<ws28xx_moving>) <ws28xx_much>"
      - "<ws28xx_much> slower (on|in) <ws28xx_target>"
      - "(decrease|lower|reduce|turn down) [the] (effect speed (on|in)|speed of) <ws28xx_target>"
  - targets: [none]
    slots: *faster
    sentences:
      - "[make (it|the (effect|animation))] [go] <ws28xx_much> faster"
      - "speed (up;(it|the (effect|animation))) <ws28xx_much>"
  - targets: [none]
    slots: *slower
    sentences:
      - "[make (it|the (effect|animation))] [go] <ws28xx_much> slower"
      - "slow (down;(it|the (effect|animation))) <ws28xx_much>"
  - targets: [name, there, here]
    slots: *stopped
    sentences:
      - "<ws28xx_stop> [the] (effect|animation)[s] (in|on) <ws28xx_target>"
      - "<ws28xx_stop> <ws28xx_target> (effect|animation)[s]"
      - "(turn|switch) [the] (effect|animation)[s] off (in|on) <ws28xx_target>"
  - targets: [unsaid]
    slots: *stopped
    sentences: ["<ws28xx_stop> [the] (effect|animation)[s] [[in] here]"]

intents:
  # Assist itself understands a white only after the words "color temperature".
  HassLightSet:
    data:
      - sentences: ["<ws28xx_make> <ws28xx_name> [to] warm white"]
        requires_context: &a_light {domain: light}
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
      # Or the sentences for the Candle effect would stand in its way.
      - sentences: ["<ws28xx_make> <ws28xx_name> [to] candle light"]
        requires_context: *a_light
        slots: &candle {domain: light, temperature: 1900}
        response: temperature
      - sentences: ["<ws28xx_make> <ws28xx_there> [to] candle light"]
        slots: *candle
        response: temperature
