# A board with two strips
name: Salón de Zoë
wifi:
  ssid: Café Müller
  password: 00123456
ddp: false
strips:
  - name: Shelf
    pin: GPIO4
    chip: WS2812B
    pixels: 60
    gamma: 2.2
    power_on: on
    dead_pixels: [3, 17]
    relay: {pin: 13, inverted: yes}
  - name: Stairs
    pin: 18
    chip: WS2815-MINI
    pixels: "120"
    max_current_ma: 2000
    segments:
      - {name: Top, start: 0, length: 030}
